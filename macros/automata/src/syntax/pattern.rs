//! Parses a pattern with `regex-syntax`, and words its errors.

use super::excerpt::excerpt;
use super::flags::Flags;
use super::leaves::Leaves;
use super::namesakes::clash;
use super::pcre::Rewritten;
use super::possessive::{Lookalike, find_lookalikes};
use super::refused::{Refusal, refusal};
use super::translate::{NamedGroup, Opener, Translator};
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

/// The work of parsing a byte.
const PARSING_WORK: usize = 60;

pub(super) const ONE_NAME: &str = "give each a name of its own: groups may share one only in different branches, outside any repeat";

/// A pattern as text, with the flags that it begins under.
pub struct Source {
    pub text: String,
    /// The flags that its kind of literal implies, and those that a `flags` around it sets.
    pub(crate) setting: FlagSetting,
}

pub struct Parsed {
    pub hir: Hir,
    /// Every named group as written. The `hir` drops those under `{0}`.
    pub names: Vec<NamedGroup>,
    /// What ends a `(?x)` comment or a `\Q` that the text ends in, and that would swallow anything appended.
    pub(super) closer: &'static str,
    /// Whether it has syntax that `regex` lacks.
    pub(super) is_extended: bool,
    /// The groups in a look-behind whose start cannot be told.
    unplaced: Vec<Opener>,
}

impl Parsed {
    /// The place among the names of a group that one match could set together with an earlier one of that name.
    pub(super) fn clash(&self) -> Option<usize> {
        let number = self.is_extended.then(|| clash(&self.hir))??;
        self.names.iter().position(|name| name.number == number)
    }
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
        let setting = FlagSetting::WITHOUT_UNICODE.then(setting);
        let quotes = match bytes.is_ascii() {
            true => Vec::new(),
            false => {
                let ascii =
                    bytes.iter().map(|&byte| if byte.is_ascii() { byte.into() } else { 'x' });
                Rewritten::new(&String::from_iter(ascii), setting).quotes
            }
        };
        let (mut text, mut is_escaped, mut quotes) =
            (String::new(), false, quotes.iter().peekable());
        for (at, &byte) in bytes.iter().enumerate() {
            quotes.next_if(|quote| quote.end <= at);
            if byte.is_ascii() {
                text.push(byte.into());
            } else if quotes.peek().is_some_and(|quote| quote.contains(&at)) {
                text.push_str(&format!(r"\E\x{byte:02X}\Q"));
            } else {
                text.push_str(&format!("{}x{byte:02X}", if is_escaped { "" } else { "\\" }));
            }
            is_escaped = byte == b'\\' && !is_escaped;
        }
        Self { text, setting }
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
        let parsed = self
            .parse_nested(bytes, MAX_NESTING, known, work)
            .map_err(|error| error.or_at(origin))?;
        let Some(NamedGroup { text, opener, .. }) = parsed.clash().map(|nth| &parsed.names[nth])
        else {
            return Ok(parsed);
        };
        let place = self.excerpt(opener.clone());
        Err(Error::at(
            origin,
            format!("one match could set two groups named `{text}`\n{place}\n{ONE_NAME}"),
        ))
    }

    pub(super) fn parse_nested(
        &self,
        bytes: bool,
        max_nesting: usize,
        known: &mut Memo<Hir>,
        work: &mut Work,
    ) -> Result<Parsed> {
        let (tree, rewritten) = self.syntax_tree(max_nesting, work)?;
        let describe = |error: hir::Error| {
            self.error(
                error.kind(),
                rewritten.place(offsets(error.span())),
                meaning_advice(error.kind()),
            )
        };
        let text = if rewritten.is_extended() { &rewritten.text } else { &self.text };
        let mut translator = Translator {
            leaves: Leaves { text, known, work, describe: &describe },
            flags: Flags::new(self.setting, bytes),
            names: Vec::new(),
            rewritten: &rewritten,
            openers: Vec::new(),
            unplaced: Vec::new(),
        };
        let hir = translator.translate(&tree.ast)?;
        let closer = match (tree.comments.last(), rewritten.quotes.last()) {
            (Some(comment), _) if comment.span.end.offset == text.len() => "\n",
            (_, Some(quote)) if quote.end == self.text.len() => r"\E",
            _ => "",
        };
        let Translator { names, unplaced, .. } = translator;
        Ok(Parsed { hir, names, closer, is_extended: rewritten.is_extended(), unplaced })
    }

    /// Only a pattern that `regex` refuses is rewritten, so no other can change its meaning.
    fn syntax_tree(
        &self,
        max_nesting: usize,
        work: &mut Work,
    ) -> Result<(ast::WithComments, Rewritten)> {
        if self.text.len() > MAX_PATTERN_BYTES {
            return Err(Limit::PatternBytes.into());
        }
        let mut parser = ast::parse::ParserBuilder::new();
        (parser.nest_limit(max_nesting as u32))
            .ignore_whitespace(self.setting.get(Flag::IgnoreWhitespace) == Some(true));
        work.spend(PARSING_WORK * self.text.len())?;
        if let Ok(tree) = parser.build().parse_with_comments(&self.text) {
            return Ok((tree, Rewritten::default()));
        }
        let rewritten = Rewritten::new(&self.text, self.setting);
        work.spend(PARSING_WORK * rewritten.text.len())?;
        match parser.build().parse_with_comments(&rewritten.text) {
            Ok(tree) => Ok((tree, rewritten)),
            Err(error) => Err(match error.kind() {
                ast::ErrorKind::NestLimitExceeded(_) => Limit::Nesting.into(),
                kind => {
                    self.error(kind, rewritten.place(offsets(error.span())), syntax_advice(kind))
                }
            }),
        }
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

    /// Refuses a group in a look-behind of several lengths, if its span would be reported.
    pub(super) fn check_groups(&self, parsed: &Parsed, reported: Reported) -> Result<()> {
        let is_reported = |opener: &&Opener| {
            reported == Reported::All || (reported == Reported::Named && opener.has_name)
        };
        let Some(opener) = parsed.unplaced.iter().find(is_reported) else { return Ok(()) };
        let message = format!(
            "a group can capture in a look-behind only if each of its alternatives has one length\n{}\n\
             write `(?:` for it, or give each length an alternative of its own, as in `(?<=(a)|(bc))`",
            self.excerpt(opener.place.clone())
        );
        Err(Error::unplaced(message))
    }

    fn error(&self, what: &dyn std::fmt::Display, place: Range<usize>, advice: &str) -> Error {
        Error::unplaced(match refusal(&self.text, place.clone()) {
            Some(Refusal { what, advice, place }) => {
                format!("{what} is not supported\n{}\n{advice}", self.excerpt(place))
            }
            None => format!("invalid pattern: {what}\n{}\n{advice}", self.excerpt(place)),
        })
    }
}

fn offsets(span: &ast::Span) -> Range<usize> {
    span.start.offset..span.end.offset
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

/// A pattern for exactly this text, even under the flag `x`.
pub fn escape(text: &str) -> String {
    let mut pattern = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            _ if c.is_whitespace() => pattern += &format!("\\x{{{:X}}}", u32::from(c)),
            _ if regex_syntax::is_meta_character(c) => pattern.extend(['\\', c]),
            _ => pattern.push(c),
        }
    }
    pattern
}
