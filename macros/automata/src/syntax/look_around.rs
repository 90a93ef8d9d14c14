//! Carries look-around and atomic groups in a `Hir`, which has neither. Each is a group whose number no true
//! group can have.

use regex_syntax::hir::{Capture, Class, Hir, HirKind, Repetition};

/// A group whose body is matched by itself, with no regard to what follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AroundKind {
    Ahead,
    NotAhead,
    Behind,
    NotBehind,
    /// A look-ahead that goes on from the end of its body's first match.
    Atomic,
}

impl AroundKind {
    const ALL: [Self; 5] =
        [Self::Ahead, Self::NotAhead, Self::Behind, Self::NotBehind, Self::Atomic];

    pub fn is_behind(self) -> bool {
        matches!(self, Self::Behind | Self::NotBehind)
    }

    pub fn is_negated(self) -> bool {
        matches!(self, Self::NotAhead | Self::NotBehind)
    }
}

/// A look-around's body is optional, so that the lengths and anchors that the `Hir` claims for a match stay true.
pub(super) fn wrap(kind: AroundKind, body: Hir) -> Hir {
    let mut sub = Box::new(body);
    if kind != AroundKind::Atomic {
        sub = Hir::repetition(Repetition { min: 0, max: Some(1), greedy: true, sub }).into();
    }
    Hir::capture(Capture { index: u32::MAX - kind as u32, name: None, sub })
}

/// What a group stands for, and its body, unless it is a true group.
pub fn unwrap(group: &Capture) -> Option<(AroundKind, &Hir)> {
    Some(match *AroundKind::ALL.get((u32::MAX - group.index) as usize)? {
        AroundKind::Atomic => (AroundKind::Atomic, &group.sub),
        kind => (kind, &group.sub.kind().subs()[0]),
    })
}

/// Whether there is a look-around or an atomic group anywhere in `hir`.
pub fn occurs_in(hir: &Hir) -> bool {
    hir.properties().explicit_captures_len() > 0
        && (matches!(hir.kind(), HirKind::Capture(group) if unwrap(group).is_some())
            || hir.kind().subs().iter().any(occurs_in))
}

/// The parts of `hir` whose groups can take part in a match.
pub(crate) fn capturing_parts(hir: &Hir) -> &[Hir] {
    match hir.kind() {
        HirKind::Capture(group) => match unwrap(group) {
            Some((kind, _)) if kind.is_negated() => &[],
            Some((_, body)) => std::slice::from_ref(body),
            None => hir.kind().subs(),
        },
        other => other.subs(),
    }
}

/// The groups that take part in a match, if their number is always the same.
pub(crate) fn static_groups(hir: &Hir) -> Option<usize> {
    let counts = capturing_parts(hir).iter().map(static_groups).collect::<Option<Vec<_>>>()?;
    let sum = counts.iter().sum();
    match hir.kind() {
        HirKind::Capture(group) if unwrap(group).is_none() => Some(1 + sum),
        HirKind::Repetition(repeat) => (sum == 0 || repeat.min > 0).then_some(sum),
        HirKind::Alternation(_) => {
            counts.iter().all(|&count| count == counts[0]).then(|| counts[0])
        }
        _ => Some(sum),
    }
}

/// The length that all the matches of a pattern have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Length {
    Bytes(u32),
    Characters(u32),
}

impl Length {
    pub fn of(hir: &Hir) -> Option<Self> {
        let bytes = |leaf: &Hir| {
            let properties = leaf.properties();
            properties.minimum_len().filter(|&len| properties.maximum_len() == Some(len))
        };
        let characters = |leaf: &Hir| match leaf.kind() {
            HirKind::Literal(literal) => Some(str::from_utf8(&literal.0).ok()?.chars().count()),
            HirKind::Class(Class::Bytes(class)) if !class.is_ascii() => None,
            _ => Some(1),
        };
        (length(hir, &bytes).map(Self::Bytes))
            .or_else(|| length(hir, &characters).map(Self::Characters))
    }
}

/// In the unit in which `of_leaf` measures a literal or a class.
fn length(hir: &Hir, of_leaf: &dyn Fn(&Hir) -> Option<usize>) -> Option<u32> {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => Some(0),
        HirKind::Literal(_) | HirKind::Class(_) => of_leaf(hir)?.try_into().ok(),
        HirKind::Capture(group) => match unwrap(group) {
            Some((AroundKind::Atomic, _)) | None => length(&group.sub, of_leaf),
            Some(_) => Some(0),
        },
        HirKind::Repetition(repeat) => length(&repeat.sub, of_leaf)
            .filter(|&len| len == 0 || repeat.max == Some(repeat.min))?
            .checked_mul(repeat.min),
        HirKind::Concat(parts) => {
            parts.iter().try_fold(0_u32, |sum, part| sum.checked_add(length(part, of_leaf)?))
        }
        HirKind::Alternation(branches) => {
            let first = length(&branches[0], of_leaf)?;
            branches[1..].iter().all(|other| length(other, of_leaf) == Some(first)).then_some(first)
        }
    }
}
