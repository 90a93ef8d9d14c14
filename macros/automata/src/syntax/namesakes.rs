//! Groups that share a name. That is allowed if they are in different branches, outside any repeat.

use super::look_around::{capturing_parts, unwrap};
use regex_syntax::hir::{Hir, HirKind};
use std::collections::HashMap;

/// The number of a group that one match could set together with an earlier one of its name.
pub(super) fn clash(hir: &Hir) -> Option<u32> {
    named(hir).err()
}

/// For each name, the first and the last group that has it and can take part.
fn named(hir: &Hir) -> Result<HashMap<&str, [u32; 2]>, u32> {
    let mut all = HashMap::new();
    if let HirKind::Capture(group) = hir.kind() {
        all.extend(group.name.as_deref().map(|name| (name, [group.index; 2])));
    }
    let mut clashes = Vec::new();
    for part in capturing_parts(hir) {
        for (name, [first, last]) in named(part)? {
            let known = all.entry(name).or_insert([first, last]);
            match hir.kind() {
                HirKind::Alternation(_) => known[1] = last,
                HirKind::Repetition(repeat) if repeat.max != Some(1) && first != last => {
                    clashes.push(last)
                }
                _ => clashes.extend((known[0] != first).then_some(first)),
            }
        }
    }
    clashes.into_iter().min().map_or(Ok(all), Err)
}

/// Whether every match sets some group with this name.
pub(crate) fn is_certain(hir: &Hir, name: &str) -> bool {
    let mut parts = capturing_parts(hir).iter().map(|part| is_certain(part, name));
    match hir.kind() {
        HirKind::Capture(group)
            if unwrap(group).is_none() && group.name.as_deref() == Some(name) =>
        {
            true
        }
        HirKind::Repetition(repeat) if repeat.min == 0 => false,
        HirKind::Alternation(_) => parts.all(|is_certain| is_certain),
        _ => parts.any(|is_certain| is_certain),
    }
}
