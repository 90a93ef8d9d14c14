//! Numbers the names in a machine or a grammar, and guesses what a misspelt one meant.

use crate::expr::Name;
use crate::intern::Interner;
use crate::sort::sort_by;

/// Names are numbered in order of first mention.
pub struct Names<'a> {
    numbers: Interner,
    /// Each name, and how often it is mentioned.
    entries: Vec<(&'a str, usize)>,
}

impl<'a> Names<'a> {
    pub fn new(mentions: impl IntoIterator<Item = &'a Name>) -> Self {
        let mut names = Self { numbers: Interner::default(), entries: Vec::new() };
        for name in mentions {
            let number = names.numbers.intern_bytes(name.text.as_bytes());
            names.entries.resize(names.numbers.len(), (&name.text, 0));
            names.entries[number].1 += 1;
        }
        names
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn number(&self, name: &Name) -> Option<u32> {
        self.numbers.find_bytes(name.text.as_bytes()).map(|number| number as u32)
    }

    pub fn text(&self, number: u32) -> &'a str {
        self.entries[number as usize].0
    }

    pub(super) fn mentions(&self, name: &Name) -> usize {
        self.number(name).map_or(0, |number| self.entries[number as usize].1)
    }

    /// Advice that offers the nearest other name, or else `remedy` alone.
    pub(super) fn advice(&self, name: &Name, remedy: &str) -> String {
        let others = self.entries.iter().filter(|entry| entry.0 != name.text);
        let mut near =
            others.map(|&(other, _)| (distance(other, &name.text), other)).collect::<Vec<_>>();
        sort_by(&mut near, |entry| entry.0 as u64);
        match near[..] {
            [(best, other), ..]
                if best <= name.text.len().div_ceil(3)
                    && near.get(1).is_none_or(|second| second.0 > best) =>
            {
                format!("did you mean `{other}`? If not, {remedy}")
            }
            _ => format!("check its spelling, or {remedy}"),
        }
    }
}

/// The characters in which two names differ, once a shared beginning and end are set aside.
fn distance(left: &str, right: &str) -> usize {
    let [left, right] = [left, right].map(|name| name.to_lowercase().chars().collect::<Vec<_>>());
    let prefix = left.iter().zip(&right).take_while(|(a, b)| a == b).count();
    let suffix = left[prefix..]
        .iter()
        .rev()
        .zip(right[prefix..].iter().rev())
        .take_while(|(a, b)| a == b)
        .count();
    left.len().max(right.len()) - prefix - suffix
}
