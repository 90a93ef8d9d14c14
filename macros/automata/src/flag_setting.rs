//! What `flags("ix-u", ..)` turns on and off.

use regex_syntax::ast::Flag;
use std::fmt::{self, Write};

const FLAGS: [(char, Flag); 7] = [
    ('i', Flag::CaseInsensitive),
    ('m', Flag::MultiLine),
    ('s', Flag::DotMatchesNewLine),
    ('R', Flag::CRLF),
    ('U', Flag::SwapGreed),
    ('u', Flag::Unicode),
    ('x', Flag::IgnoreWhitespace),
];

/// For each flag, whether it is turned on, turned off, or left as it was.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct FlagSetting([Option<bool>; FLAGS.len()]);

impl FlagSetting {
    /// The setting that a byte string has by default.
    pub(crate) const WITHOUT_UNICODE: Self =
        Self([None, None, None, None, None, Some(false), None]);

    /// Reads what would stand between `(?` and `)`. The error says what is wrong with it.
    pub fn parse(text: &str) -> Result<Self, String> {
        let (mut setting, mut is_on) = (Self::default(), true);
        for letter in text.chars() {
            match FLAGS.iter().position(|flag| flag.0 == letter) {
                Some(nth) if setting.0[nth].replace(is_on).is_none() => {}
                None if letter == '-' && is_on && !text.ends_with('-') => is_on = false,
                Some(_) => return Err(format!("the flag {letter:?} is given twice")),
                None if letter == '-' => {
                    return Err("one `-` comes before the flags to turn off".into());
                }
                None => return Err(format!("{letter:?} is not a flag")),
            }
        }
        Ok(setting)
    }

    /// The setting of `?ix)..` or `?ix:..`, and the text from its last character on.
    pub(crate) fn after_bracket(text: &str) -> Option<(Self, &str)> {
        let text = text.strip_prefix('?')?;
        let (letters, rest) =
            text.split_at(text.find(|c: char| !c.is_ascii_alphabetic() && c != '-')?);
        Some((Self::parse(letters).ok().filter(|_| rest.starts_with([')', ':']))?, rest))
    }

    /// This setting, and then one inside it.
    #[must_use]
    pub fn then(self, inner: Self) -> Self {
        match inner.0 {
            [None, None, None, None, None, None, None] => self,
            _ => Self(std::array::from_fn(|nth| inner.0[nth].or(self.0[nth]))),
        }
    }

    /// What it says of the flags with these letters.
    #[must_use]
    pub(crate) fn only(self, letters: &str) -> Self {
        Self(std::array::from_fn(|nth| self.0[nth].filter(|_| letters.contains(FLAGS[nth].0))))
    }

    pub fn ignores_case(self) -> bool {
        self.get(Flag::CaseInsensitive) == Some(true)
    }

    pub(crate) fn get(self, flag: Flag) -> Option<bool> {
        self.changes().find(|change| change.0 == flag).map(|change| change.1)
    }

    pub(crate) fn changes(self) -> impl Iterator<Item = (Flag, bool)> {
        FLAGS.into_iter().zip(self.0).filter_map(|((_, flag), is_on)| Some((flag, is_on?)))
    }
}

/// Writes what [`parse`](FlagSetting::parse) reads.
impl fmt::Display for FlagSetting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for is_on in [true, false] {
            if !is_on && self.0.contains(&Some(false)) {
                f.write_char('-')?;
            }
            for (flag, _) in FLAGS.iter().zip(self.0).filter(|entry| entry.1 == Some(is_on)) {
                f.write_char(flag.0)?;
            }
        }
        Ok(())
    }
}
