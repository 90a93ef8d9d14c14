//! The flags in force at a place in a pattern.

use crate::flag_setting::FlagSetting;
use regex_syntax::ast::{self, Ast, Flag, FlagsItemKind};
use regex_syntax::hir::translate::TranslatorBuilder;
use regex_syntax::hir::{self, Hir};

#[derive(Clone, Copy)]
pub(super) struct Flags {
    /// A bit for each flag that is on.
    pub(super) bits: u32,
    /// Whether the pattern may match invalid UTF-8.
    pub(super) bytes: bool,
}

impl Flags {
    pub(super) fn new(setting: FlagSetting, bytes: bool) -> Self {
        let usual = Self { bits: 0, bytes }.with(Flag::Unicode, true);
        setting.changes().fold(usual, |flags, (flag, is_on)| flags.with(flag, is_on))
    }

    #[inline(always)]
    pub(super) fn has(self, flag: Flag) -> bool {
        self.bits & 1 << flag as u32 != 0
    }

    pub(super) fn with(self, flag: Flag, is_on: bool) -> Self {
        Self { bits: self.bits & !(1 << flag as u32) | u32::from(is_on) << flag as u32, ..self }
    }

    /// Obeys a setting such as `i-u`.
    pub(super) fn apply(&mut self, setting: &ast::Flags) {
        let mut is_on = true;
        for item in &setting.items {
            match item.kind {
                FlagsItemKind::Negation => is_on = false,
                FlagsItemKind::Flag(flag) => *self = self.with(flag, is_on),
            }
        }
    }

    /// What `regex-syntax` makes of a leaf under these flags.
    pub(super) fn translate(self, leaf: &Ast) -> Result<Hir, hir::Error> {
        (TranslatorBuilder::new().utf8(!self.bytes))
            .unicode(self.has(Flag::Unicode))
            .case_insensitive(self.has(Flag::CaseInsensitive))
            .multi_line(self.has(Flag::MultiLine))
            .dot_matches_new_line(self.has(Flag::DotMatchesNewLine))
            .crlf(self.has(Flag::CRLF))
            .build()
            // The text would only be copied into an error, and the error's span is enough.
            .translate("", leaf)
    }
}
