//! Parses a pattern with `regex-syntax`, and words its errors.

use super::excerpt::excerpt;
use crate::error::{Error, Result};
use crate::expr::Text;
use crate::id::Origin;
use crate::limits::{Limit, MAX_NESTING, MAX_PATTERN_BYTES};
use crate::work::Work;
use regex_syntax::ast::{self, Ast, ClassSetItem, Flag, GroupKind};
use regex_syntax::hir::{self, Hir};

/// A pattern as text, with the setting that its kind of literal implies.
pub(crate) struct Source {
    pub(crate) text: String,
    pub(crate) unicode: bool,
}

pub(crate) struct Parsed {
    pub(crate) hir: Hir,
    /// Every named group as written, with its number. The `hir` drops those under `{0}`.
    pub(crate) names: Vec<(String, u32)>,
    /// Whether the text ends inside a `(?x)` comment, which would swallow anything appended.
    pub(crate) ends_in_comment: bool,
}

impl Source {
    pub(crate) fn new(text: &Text) -> Self {
        let bytes = match text {
            Text::Str(text) => return Self { text: text.clone(), unicode: true },
            Text::Bytes(bytes) => bytes,
        };
        let (mut text, mut is_escaped) = (String::new(), false);
        for &byte in bytes {
            if byte.is_ascii() {
                text.push(byte.into());
            } else {
                text.push_str(&format!("{}x{byte:02X}", if is_escaped { "" } else { "\\" }));
            }
            is_escaped = byte == b'\\' && !is_escaped;
        }
        Self { text, unicode: false }
    }

    /// Parses a pattern that may match invalid UTF-8 only if `bytes`.
    pub(crate) fn parse(&self, bytes: bool, origin: Origin, work: &mut Work) -> Result<Parsed> {
        self.parse_nested(bytes, MAX_NESTING, work).map_err(|error| error.or_at(origin))
    }

    pub(super) fn parse_nested(
        &self,
        bytes: bool,
        max_nesting: usize,
        work: &mut Work,
    ) -> Result<Parsed> {
        if self.text.len() > MAX_PATTERN_BYTES {
            return Err(Limit::PatternBytes.into());
        }
        work.spend(60 * self.text.len())?;
        let parsed = (ast::parse::ParserBuilder::new().nest_limit(max_nesting as u32).build())
            .parse_with_comments(&self.text)
            .map_err(|error| match error.kind() {
                ast::ErrorKind::NestLimitExceeded(_) => Limit::Nesting.into(),
                kind => self.error(kind, error.span(), syntax_advice(kind)),
            })?;
        let Ok(survey) = ast::visit(&parsed.ast, Survey::default());
        work.spend(survey.work + if survey.folds_case { survey.folding_work } else { 0 })?;
        let hir = (hir::translate::TranslatorBuilder::new()
            .unicode(self.unicode)
            .utf8(!bytes)
            .build())
        .translate(&self.text, &parsed.ast)
        .map_err(|error| self.error(error.kind(), error.span(), meaning_advice(error.kind())))?;
        let ends_in_comment =
            parsed.comments.last().is_some_and(|last| last.span.end.offset == self.text.len());
        Ok(Parsed { hir, names: survey.names, ends_in_comment })
    }

    fn error(&self, what: &dyn std::fmt::Display, span: &ast::Span, advice: &str) -> Error {
        let place = excerpt(&self.text, span.start.offset..span.end.offset);
        Error {
            message: format!("invalid pattern: {what}\n{place}\n{advice}"),
            origin: None,
            limit: None,
        }
    }
}

fn syntax_advice(kind: &ast::ErrorKind) -> &'static str {
    use ast::ErrorKind::*;
    match kind {
        UnsupportedLookAround => {
            "match the context too and capture the part you need, or in `dfa!` combine whole patterns with `&` and `!`"
        }
        UnsupportedBackreference => {
            "no finite automaton can match one: capture both parts, and compare them in your code"
        }
        GroupUnclosed => r"close it with `)`, or write `\(` for the character",
        GroupUnopened => r"remove it, or write `\)` for the character",
        ClassUnclosed => r"close it with `]`, or write `\[` for the character",
        ClassRangeInvalid | ClassRangeLiteral => {
            r"write a range as `a-z`, lowest first, or `\-` for a hyphen"
        }
        RepetitionMissing => {
            r"put something before it to repeat, or escape it with `\` for the character"
        }
        RepetitionCountInvalid
        | RepetitionCountUnclosed
        | RepetitionCountDecimalEmpty
        | DecimalEmpty
        | DecimalInvalid => r"write a count as `{3}`, `{3,}` or `{3,5}`, or `\{` for a brace",
        EscapeUnrecognized | EscapeUnexpectedEof | ClassEscapeInvalid => {
            r"remove the backslash, or write `\\` for one"
        }
        EscapeHexEmpty | EscapeHexInvalid | EscapeHexInvalidDigit => {
            r"write a code as `\x7F` or `\x{1F600}`"
        }
        GroupNameDuplicate { .. } => "give each group a name of its own",
        GroupNameEmpty | GroupNameInvalid | GroupNameUnexpectedEof => {
            "write a named group as `(?<name>..)`"
        }
        FlagDanglingNegation
        | FlagDuplicate { .. }
        | FlagRepeatedNegation { .. }
        | FlagUnexpectedEof
        | FlagUnrecognized => {
            "write flags as `(?i)` or `(?i-u:..)`, each of `imsRUux` once at most"
        }
        _ => GENERAL_ADVICE,
    }
}

fn meaning_advice(kind: &hir::ErrorKind) -> &'static str {
    use hir::ErrorKind::*;
    match kind {
        InvalidUtf8 => "match bytes with the macros of `kleene::bytes`, or leave Unicode on",
        UnicodeNotAllowed => {
            "turn Unicode on with `(?u)`: it is off in a byte-string pattern and after `(?-u)`"
        }
        UnicodePropertyNotFound | UnicodePropertyValueNotFound => {
            r"name a general category, a script or a property, such as `\p{Lu}`, `\p{Greek}` or `\p{Alphabetic}`"
        }
        _ => GENERAL_ADVICE,
    }
}

const GENERAL_ADVICE: &str = "write it as the `regex` crate would take it";

/// Collects the groups' names, and estimates what translation will cost before it is paid: a
/// Unicode class takes a few bytes to write and milliseconds to case-fold.
#[derive(Default)]
struct Survey {
    names: Vec<(String, u32)>,
    folds_case: bool,
    work: usize,
    folding_work: usize,
}

impl Survey {
    const CLASS_WORK: usize = 15_000;
    const CLASS_FOLDING_WORK: usize = 1_000_000;
}

impl ast::Visitor for Survey {
    type Output = Self;
    type Err = std::convert::Infallible;

    fn finish(self) -> std::result::Result<Self, Self::Err> {
        Ok(self)
    }

    fn visit_pre(&mut self, ast: &Ast) -> std::result::Result<(), Self::Err> {
        let folds = |flags: &ast::Flags| flags.flag_state(Flag::CaseInsensitive) == Some(true);
        match ast {
            Ast::Flags(set) => self.folds_case |= folds(&set.flags),
            Ast::Group(group) => match &group.kind {
                GroupKind::CaptureName { name, .. } => {
                    self.names.push((name.name.clone(), name.index))
                }
                GroupKind::NonCapturing(flags) => self.folds_case |= folds(flags),
                GroupKind::CaptureIndex(_) => {}
            },
            Ast::ClassPerl(_) => self.work += Self::CLASS_WORK,
            Ast::ClassUnicode(_) => {
                self.work += Self::CLASS_WORK;
                self.folding_work += Self::CLASS_FOLDING_WORK;
            }
            _ => {}
        }
        Ok(())
    }

    fn visit_class_set_item_pre(
        &mut self,
        item: &ClassSetItem,
    ) -> std::result::Result<(), Self::Err> {
        match item {
            ClassSetItem::Perl(_) | ClassSetItem::Unicode(_) => {
                self.work += Self::CLASS_WORK;
                self.folding_work += Self::CLASS_FOLDING_WORK;
            }
            ClassSetItem::Range(range) => {
                self.folding_work += 4 * (range.end.c as usize - range.start.c as usize)
            }
            _ => {}
        }
        Ok(())
    }
}
