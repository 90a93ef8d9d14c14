//! Parses a pattern with `regex-syntax`, and words its errors.

use super::excerpt::excerpt;
use super::flags::Flags;
use super::leaves::Leaves;
use super::look_around::{self, Disguised};
use super::possessive::{Lookalike, find_lookalikes};
use super::translate::Translator;
use crate::error::{Error, Result};
use crate::expr::Text;
use crate::flag_setting::FlagSetting;
use crate::id::Origin;
use crate::intern::Memo;
use crate::limits::{Limit, MAX_NESTING, MAX_PATTERN_BYTES};
use crate::work::Work;
use regex_syntax::ast::{self, Flag};
use regex_syntax::hir::{self, Hir};
use std::ops::Range;

/// A pattern as text, with the flags that it begins under.
pub struct Source {
    pub text: String,
    /// The flags that its kind of literal implies, and those that a `flags` around it sets.
    pub(crate) setting: FlagSetting,
}

pub struct Parsed {
    pub hir: Hir,
    /// Every named group as written, with its number. The `hir` drops those under `{0}`.
    pub names: Vec<(String, u32)>,
    /// Whether the text ends inside a `(?x)` comment, which would swallow anything appended.
    pub(crate) ends_in_comment: bool,
    /// Whether it has syntax that `regex` lacks.
    pub(super) is_extended: bool,
    /// The groups that are inside a look-around: whether each has a name, and where it opens.
    pub(super) unseen_groups: Vec<(bool, Range<usize>)>,
}

/// The groups whose spans a macro reports.
#[derive(Clone, Copy, PartialEq)]
pub enum Reported {
    All,
    Named,
    None,
}

impl Source {
    pub fn new(text: &Text, setting: FlagSetting) -> Self {
        let bytes = match text {
            Text::Str(text) => return Self { text: text.clone(), setting },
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
        Self { text, setting: FlagSetting::WITHOUT_UNICODE.then(setting) }
    }

    /// The pattern of exactly this text. Only its case is open to a flag.
    pub fn of_literal(text: &Text, setting: FlagSetting) -> Self {
        match text {
            Text::Str(text) => {
                Self { text: regex_syntax::escape(text), setting: setting.only("iu") }
            }
            Text::Bytes(bytes) => Self {
                text: bytes.iter().map(|byte| format!("\\x{byte:02X}")).collect(),
                setting: FlagSetting::WITHOUT_UNICODE.then(setting.only("i")),
            },
        }
    }

    /// Parses a pattern that may match invalid UTF-8 only if `bytes`.
    pub fn parse(&self, bytes: bool, origin: Origin, work: &mut Work) -> Result<Parsed> {
        self.parse_sharing(bytes, origin, &mut Memo::default(), work)
    }

    /// Parses one of several patterns, which pay only once for a class that they have in common.
    pub fn parse_sharing(
        &self,
        bytes: bool,
        origin: Origin,
        known: &mut Memo<Hir>,
        work: &mut Work,
    ) -> Result<Parsed> {
        self.parse_nested(bytes, MAX_NESTING, known, work).map_err(|error| error.or_at(origin))
    }

    pub(super) fn parse_nested(
        &self,
        bytes: bool,
        max_nesting: usize,
        known: &mut Memo<Hir>,
        work: &mut Work,
    ) -> Result<Parsed> {
        let Disguised { tree: parsed, extensions } = self.syntax_tree(max_nesting, work)?;
        let describe = |error: hir::Error| {
            self.error(error.kind(), error.span(), meaning_advice(error.kind()))
        };
        let mut translator = Translator {
            leaves: Leaves { text: &self.text, known, work, describe: &describe },
            flags: Flags::new(self.setting, bytes),
            names: Vec::new(),
            extensions: &extensions,
            is_looking: false,
            unseen_groups: Vec::new(),
        };
        let hir = translator.translate(&parsed.ast)?;
        let ends_in_comment =
            parsed.comments.last().is_some_and(|last| last.span.end.offset == self.text.len());
        let Translator { names, unseen_groups, .. } = translator;
        let is_extended = !extensions.is_empty();
        Ok(Parsed { hir, names, ends_in_comment, is_extended, unseen_groups })
    }

    fn syntax_tree(&self, max_nesting: usize, work: &mut Work) -> Result<Disguised> {
        if self.text.len() > MAX_PATTERN_BYTES {
            return Err(Limit::PatternBytes.into());
        }
        work.spend(60 * self.text.len())?;
        let mut parser = ast::parse::ParserBuilder::new();
        (parser.nest_limit(max_nesting as u32))
            .ignore_whitespace(self.setting.get(Flag::IgnoreWhitespace) == Some(true));
        look_around::parse(&parser, &self.text, work)?.map_err(|error| match error.kind() {
            ast::ErrorKind::NestLimitExceeded(_) => Limit::Nesting.into(),
            kind => self.error(kind, error.span(), syntax_advice(kind)),
        })
    }

    /// The repeats that look possessive and are not, since this is a pattern of `regex`. An invalid
    /// pattern has none.
    pub fn lookalikes(&self) -> Vec<Lookalike> {
        // Most patterns are cleared by their text, with no second parse. A comment may precede a `+`.
        let may_mark = |before: &str| {
            let ends_repeat =
                before.trim_end().chars().last().is_none_or(|last| "*?}".contains(last));
            ends_repeat || before.contains('\n')
        };
        let mut parser = ast::parse::ParserBuilder::new();
        parser.ignore_whitespace(self.setting.get(Flag::IgnoreWhitespace) == Some(true));
        let mut found = Vec::new();
        if self.text.len() <= MAX_PATTERN_BYTES
            && self.text.split('+').rev().skip(1).any(may_mark)
            && let Ok(tree) = parser.nest_limit(MAX_NESTING as u32).build().parse(&self.text)
        {
            find_lookalikes(&tree, &mut found);
        }
        found
    }

    /// The line that holds `place`, and carets under it.
    pub fn excerpt(&self, place: Range<usize>) -> String {
        excerpt(&self.text, place)
    }

    /// Refuses a group inside a look-around, if its span would be reported.
    pub(super) fn check_groups(&self, parsed: &Parsed, reported: Reported) -> Result<()> {
        let is_reported = |(has_name, _): &&(bool, _)| {
            reported == Reported::All || (reported == Reported::Named && *has_name)
        };
        let Some((_, opener)) = parsed.unseen_groups.iter().find(is_reported) else {
            return Ok(());
        };
        let message = format!(
            "a group inside a look-around cannot capture\n{}\n\
             write `(?:` for it, or move it out of the look-around if you need its text",
            self.excerpt(opener.clone())
        );
        Err(Error::unplaced(message))
    }

    fn error(&self, what: &dyn std::fmt::Display, span: &ast::Span, advice: &str) -> Error {
        let place = self.excerpt(span.start.offset..span.end.offset);
        Error::unplaced(format!("invalid pattern: {what}\n{place}\n{advice}"))
    }
}

fn syntax_advice(kind: &ast::ErrorKind) -> &'static str {
    use ast::ErrorKind::*;
    match kind {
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
