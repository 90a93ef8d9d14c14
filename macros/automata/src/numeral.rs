//! Tells when a group looks like a number that is not decimal.

use crate::syntax::look_around::{self, AroundKind};
use regex_syntax::hir::{Class, Hir, HirKind};

/// How a number is spelt.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Numeral {
    /// Hex digits, with letters among them.
    Hex,
    /// So many bytes, each of which may be nearly anything.
    Bytes(usize),
}

impl Numeral {
    /// What the group with this number looks like. Group 0 is the whole pattern.
    pub fn of_group(pattern: &Hir, number: usize) -> Option<Self> {
        let mut pending = vec![pattern];
        while let Some(hir) = pending.pop() {
            match hir.kind() {
                _ if number == 0 => return Self::of(hir),
                HirKind::Capture(group)
                    if group.index as usize == number && look_around::unwrap(group).is_none() =>
                {
                    return Self::of(&group.sub);
                }
                kind => pending.extend(kind.subs()),
            }
        }
        None
    }

    fn of(group: &Hir) -> Option<Self> {
        let (mut ascii, mut is_raw, mut pending) = (0_u128, true, vec![group]);
        let mut add =
            |first: u32, last: u32| (first..=last.min(0x7F)).for_each(|c| ascii |= 1 << c);
        while let Some(hir) = pending.pop() {
            match hir.kind() {
                HirKind::Literal(literal) => {
                    literal.0.iter().for_each(|&byte| add(byte.into(), byte.into()));
                    is_raw = false;
                }
                HirKind::Class(Class::Unicode(class)) => {
                    class.iter().for_each(|range| add(range.start().into(), range.end().into()));
                    is_raw = false;
                }
                HirKind::Class(Class::Bytes(class)) => {
                    class.iter().for_each(|range| add(range.start().into(), range.end().into()));
                    // A `.` leaves out the line ends.
                    is_raw &= class.iter().map(|range| range.len()).sum::<usize>() >= 254;
                }
                HirKind::Capture(inner) => match look_around::unwrap(inner) {
                    Some((AroundKind::Atomic, body)) => pending.push(body),
                    Some(_) => {}
                    None => pending.push(&inner.sub),
                },
                kind => pending.extend(kind.subs()),
            }
        }
        let members = || (0..0x80).filter(|&byte: &u8| ascii >> byte & 1 != 0);
        let is_hex = members().all(|byte| byte.is_ascii_hexdigit() || b"+-".contains(&byte))
            && members().any(|byte| byte.is_ascii_alphabetic());
        match (group.properties().minimum_len(), group.properties().maximum_len()) {
            _ if is_hex => Some(Self::Hex),
            (Some(len @ 1..), most) if is_raw && most == Some(len) => Some(Self::Bytes(len)),
            _ => None,
        }
    }
}
