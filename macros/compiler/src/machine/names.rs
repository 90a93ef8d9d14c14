//! Numbers the names in a machine or a grammar, and guesses what a misspelt one meant.

use crate::expr::Name;
use std::collections::BTreeMap;

pub(crate) struct Names<'a> {
    /// Each name's number, in order of first mention, and how often it is mentioned.
    entries: BTreeMap<&'a str, (u32, usize)>,
}

impl<'a> Names<'a> {
    pub(super) fn new(mentions: impl IntoIterator<Item = &'a Name>) -> Self {
        let mut entries = BTreeMap::new();
        for name in mentions {
            let number = entries.len() as u32;
            entries.entry(name.text.as_str()).or_insert((number, 0)).1 += 1;
        }
        Self { entries }
    }

    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    pub(super) fn number(&self, name: &Name) -> Option<u32> {
        self.entries.get(name.text.as_str()).map(|entry| entry.0)
    }

    pub(super) fn mentions(&self, name: &Name) -> usize {
        self.entries.get(name.text.as_str()).map_or(0, |entry| entry.1)
    }

    /// Advice that offers the nearest other name, or else `remedy` alone.
    pub(super) fn advice(&self, name: &Name, remedy: &str) -> String {
        let others = self.entries.keys().filter(|&&other| other != name.text);
        let mut near: Vec<_> = others.map(|other| (distance(other, &name.text), other)).collect();
        near.sort();
        match near[..] {
            [(best, _), (second, _), ..] if best == second => {
                format!("check its spelling, or {remedy}")
            }
            [(best, other), ..] if best <= name.text.len().div_ceil(3) => {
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
