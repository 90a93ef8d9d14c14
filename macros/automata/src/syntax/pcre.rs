//! Sets aside the syntax of PCRE2 that `regex-syntax` lacks, in one scan.
//!
//! An escape becomes one that it knows. A new kind of group becomes a plain one, and is noted by its place:
//!
//! ```text
//! written     (?<=\e)\d{,3}(?#size)\Z
//! rewritten   (?:\x1B)\d{0,3}(?:)(?:\n?\z)
//! noted       a look-behind at 0, a look-ahead at 19
//! ```
//!
//! The edits are kept, so that a message can point into the text as it was written. The scan judges nothing: what it
//! does not know it leaves for the parser to refuse.

use super::look_around::AroundKind;
use crate::flag_setting::FlagSetting;
use crate::intern::Interner;
use regex_syntax::ast::Flag;
use std::ops::Range;

const OPENERS: [(&str, AroundKind); 5] = [
    ("?=", AroundKind::Ahead),
    ("?!", AroundKind::NotAhead),
    ("?<=", AroundKind::Behind),
    ("?<!", AroundKind::NotBehind),
    ("?>", AroundKind::Atomic),
];

/// What a plain group stands for.
pub(super) enum Extension {
    Around(AroundKind),
    /// A group with this name, which an earlier one has too.
    Namesake(String),
}

/// A pattern in the syntax of `regex`.
#[derive(Default)]
pub(super) struct Rewritten {
    pub(super) text: String,
    /// By the places of their `(` in that text, in order.
    extensions: Vec<(usize, Extension)>,
    edits: Vec<Edit>,
    /// What is between each `\Q` and its `\E`, in the text as it was written.
    pub(super) quotes: Vec<Range<usize>>,
}

struct Edit {
    written: Range<usize>,
    rewritten: Range<usize>,
}

impl Rewritten {
    pub(super) fn new(text: &str, setting: FlagSetting) -> Self {
        let mut scan = Scan {
            text,
            at: 0,
            setting,
            outer: Vec::new(),
            names: Interner::default(),
            made: Self::default(),
        };
        scan.pattern();
        scan.copy_up_to(text.len());
        scan.made
    }

    /// Whether the pattern has any syntax that `regex` lacks.
    pub(super) fn is_extended(&self) -> bool {
        !self.edits.is_empty()
    }

    pub(super) fn extension(&self, opener: usize) -> Option<&Extension> {
        let nth = self.extensions.binary_search_by_key(&opener, |extension| extension.0).ok()?;
        Some(&self.extensions[nth].1)
    }

    /// Where a part of the rewritten text was written. It covers the whole of any edit that it touches.
    pub(super) fn place(&self, Range { start, end }: Range<usize>) -> Range<usize> {
        let last_edit = |before: usize| {
            self.edits[..self.edits.partition_point(|edit| edit.rewritten.start < before)].last()
        };
        let start = match last_edit(start + 1) {
            Some(edit) if start < edit.rewritten.end => edit.written.start,
            Some(edit) => edit.written.end + (start - edit.rewritten.end),
            None => start,
        };
        let end = last_edit(end)
            .map_or(end, |edit| edit.written.end + end.saturating_sub(edit.rewritten.end));
        start..end.max(start)
    }
}

struct Scan<'a> {
    text: &'a str,
    at: usize,
    /// The flags in force, and those outside each group that is open.
    setting: FlagSetting,
    outer: Vec<FlagSetting>,
    names: Interner,
    made: Rewritten,
}

impl<'a> Scan<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn next(&mut self) -> Option<char> {
        self.rest().chars().next().inspect(|next| self.at += next.len_utf8())
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let is_next = self.rest().starts_with(prefix);
        self.at += if is_next { prefix.len() } else { 0 };
        is_next
    }

    /// Passes what `(?x)` ignores, if that is on.
    fn skip_space(&mut self) {
        self.at = self.text.len() - self.past_space(self.rest()).len();
    }

    fn past_space(&self, mut text: &'a str) -> &'a str {
        while text.starts_with(|next: char| next == '#' || next.is_whitespace())
            && self.setting.get(Flag::IgnoreWhitespace) == Some(true)
        {
            text = match text.strip_prefix('#') {
                Some(comment) => comment.split_once('\n').map_or("", |(_, rest)| rest),
                None => text.trim_start(),
            };
        }
        text
    }

    fn copy_up_to(&mut self, end: usize) {
        let copied = self.made.edits.last().map_or(0, |edit| edit.written.end);
        self.made.text.push_str(&self.text[copied..end]);
    }

    /// Replaces what has been read since `start`, and gives the place of the replacement.
    fn replace(&mut self, start: usize, replacement: &str) -> usize {
        self.copy_up_to(start);
        let place = self.made.text.len();
        self.made.text.push_str(replacement);
        let (written, rewritten) = (start..self.at, place..self.made.text.len());
        self.made.edits.push(Edit { written, rewritten });
        place
    }

    fn replace_by_group(&mut self, start: usize, replacement: &str, extension: Extension) {
        let place = self.replace(start, replacement);
        self.made.extensions.push((place, extension));
    }

    fn pattern(&mut self) {
        loop {
            self.skip_space();
            let start = self.at;
            if self.skip_nothings() {
                // A repeat reaches back over a comment. Anything else must not be joined to what is before it.
                let is_repeat = self.rest().starts_with(['*', '+', '?', '{']);
                self.replace(start, if is_repeat { "" } else { "(?:)" });
                continue;
            }
            match self.next() {
                None => return,
                Some('\\') => self.escape(start),
                Some('[') => self.class(),
                Some('(') => self.group(start),
                Some(')') => self.setting = self.outer.pop().unwrap_or(self.setting),
                Some('{') => self.count(),
                Some(_) => {}
            }
        }
    }

    /// Passes comments, empty quotes and any `\E` that ends no quote, and returns whether there were any.
    fn skip_nothings(&mut self) -> bool {
        let start = self.at;
        loop {
            match self.rest().strip_prefix("(?#").and_then(|comment| comment.find(')')) {
                Some(len) => self.at += "(?#)".len() + len,
                None if self.eat(r"\Q\E") || self.eat(r"\E") => {}
                None => return self.at > start,
            }
            // A comment to the end of the text must stay, so that it is known to be open.
            if !self.past_space(self.rest()).is_empty() {
                self.skip_space();
            }
        }
    }

    fn count(&mut self) {
        let most = self.past_space(self.rest()).strip_prefix(',').map(|rest| self.past_space(rest));
        if most.is_some_and(|most| most.starts_with(|next: char| next.is_ascii_digit())) {
            self.replace(self.at, "0");
        }
    }

    fn group(&mut self, start: usize) {
        self.skip_space();
        if let Some(&(_, kind)) = OPENERS.iter().find(|opener| self.eat(opener.0)) {
            self.replace_by_group(start, "(?:", Extension::Around(kind));
        } else if let Some((name, is_quoted)) = self.name() {
            if self.names.len() != self.names.intern_bytes(name.as_bytes()) {
                self.replace_by_group(start, "(", Extension::Namesake(name.to_owned()));
            } else if is_quoted {
                self.replace(start, &format!("(?P<{name}>"));
            }
        } else if let Some((setting, rest)) = FlagSetting::after_bracket(self.rest()) {
            self.at = self.text.len() - rest.len();
            let opens = self.next() == Some(':');
            self.outer.extend(opens.then_some(self.setting));
            return self.setting = self.setting.then(setting);
        }
        self.outer.push(self.setting);
    }

    /// Reads the name of a group, and tells whether it is in quotes.
    fn name(&mut self) -> Option<(&'a str, bool)> {
        let forms = [("?<", '>'), ("?P<", '>'), ("?'", '\'')];
        let (opener, closer) = forms.into_iter().find(|form| self.rest().starts_with(form.0))?;
        let rest = &self.rest()[opener.len()..];
        let (name, after) = rest.split_at(rest.find([closer, '>', '('])?);
        after.starts_with(closer).then(|| {
            self.at += opener.len() + name.len() + 1;
            (name, closer != '>')
        })
    }

    /// Reads a class as `regex-syntax` does, to find where it ends.
    fn class(&mut self) {
        let mut depth = 1;
        self.skip_first_members();
        while depth > 0 && !self.rest().is_empty() {
            if self.eat("[") {
                depth += 1;
                self.skip_first_members();
            } else if self.eat("]") {
                depth -= 1;
                continue;
            } else if !(self.eat("&&") || self.eat("--") || self.eat("~~")) {
                self.member();
                let last = self.rest().strip_prefix('-').map(|last| self.past_space(last));
                if let Some(last) = last.filter(|last| !last.starts_with([']', '-'])) {
                    self.at = self.text.len() - last.len();
                    self.member();
                }
            }
            self.skip_space();
        }
    }

    /// At the start of a class, hyphens are members, or else a `]` is.
    fn skip_first_members(&mut self) {
        self.skip_space();
        self.eat("^");
        self.skip_space();
        if !self.eat("]") {
            while self.eat("-") {
                self.skip_space();
            }
        }
        self.skip_space();
    }

    fn member(&mut self) {
        let start = self.at;
        if self.eat(r"\E") {
            self.replace(start, "");
        } else if self.next() == Some('\\') {
            self.characters(start);
        }
        self.skip_space();
    }

    fn escape(&mut self, start: usize) {
        if self.eat("Z") {
            self.replace_by_group(start, r"(?:\n?\z)", Extension::Around(AroundKind::Ahead));
        } else if self.eat("R") {
            let is_unicode = self.setting.get(Flag::Unicode) != Some(false);
            let wide = if is_unicode { r"\x{2028}\x{2029}" } else { "" };
            let any = format!(r"(?:\r\n|[\n-\r\x85{wide}])");
            self.replace_by_group(start, &any, Extension::Around(AroundKind::Atomic));
        } else if !names_a_character(self.rest()) && self.eat("N") {
            self.replace(start, r"[^\n]");
        } else {
            self.characters(start);
        }
    }

    /// Reads an escape that a class can have too.
    fn characters(&mut self, start: usize) {
        let rest = self.rest();
        if let Some((code, len)) = character_code(rest) {
            self.at += len;
            self.replace(start, &spelt(code));
        } else if let Some(rest) = rest.strip_prefix('Q') {
            let quote = rest.split_once(r"\E").map_or(rest, |(quote, _)| quote);
            self.made.quotes.push(self.at + 1..self.at + 1 + quote.len());
            self.at += 1 + quote.len();
            self.eat(r"\E");
            let plain = |next: char| match next {
                _ if next.is_ascii() || next.is_whitespace() => spelt(next.into()),
                _ => next.to_string(),
            };
            self.replace(start, &String::from_iter(quote.chars().map(plain)));
        } else {
            self.next();
        }
    }
}

/// Whether the text after a backslash is like `N{U+41}`, and not `N` with a count.
pub(super) fn names_a_character(escape: &str) -> bool {
    escape.strip_prefix("N{").is_some_and(|name| name.starts_with(char::is_alphabetic))
}

/// The code of the character that the text after a backslash stands for, and the length of that text.
fn character_code(escape: &str) -> Option<(u32, usize)> {
    let octal = |text: &str| text.bytes().take_while(|digit| matches!(digit, b'0'..=b'7')).count();
    match *escape.as_bytes() {
        [b'e', ..] => Some((0x1B, 1)),
        [b'c', control @ b' '..=b'~', ..] => {
            Some(((control.to_ascii_uppercase() ^ 0x40).into(), 2))
        }
        [b'0', ..] => {
            let len = octal(escape).min(3);
            Some((u32::from_str_radix(&escape[..len], 8).ok()?, len))
        }
        [b'o', b'{', ..] => {
            let (digits, rest) = escape[2..].split_at(octal(&escape[2..]));
            let code = u32::from_str_radix(digits, 8).ok().filter(|_| rest.starts_with('}'))?;
            Some((code, "o{}".len() + digits.len()))
        }
        _ => None,
    }
}

/// With Unicode off, only an escape of two digits is a byte.
fn spelt(code: u32) -> String {
    if code <= 0xFF { format!(r"\x{code:02X}") } else { format!(r"\x{{{code:X}}}") }
}
