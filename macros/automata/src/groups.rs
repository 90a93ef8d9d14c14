//! A pattern's capture groups: how many, their names, and which take part in every match.

use crate::alphabet::named_class;
use crate::expr::{Expr, Form};
use crate::id::Origin;
use crate::intern::Interner;
use crate::limits::DEFAULT_MAX_WORK;
use crate::syntax::pattern::{Parsed, Source};
use crate::syntax::{look_around, namesakes};
use crate::work::Work;
use regex_syntax::hir::{Hir, HirKind};

/// What a `Regex` and `captures!` know of the groups.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct GroupInfo {
    /// One entry for each group, group 0 included. As in `regex`, one under `{0}` has no name, and
    /// is counted only if a later one is.
    pub names: Vec<Option<String>>,
    /// How many take part in a match, if that is always the same.
    pub static_len: Option<usize>,
    /// Every name, in the order in which they were written.
    pub fields: Vec<Field>,
}

/// A name, and the groups that have it. No match sets two of them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Field {
    /// Its name.
    pub name: String,
    /// Their numbers, in order.
    pub numbers: Vec<usize>,
    /// Whether one of them takes part in every match.
    pub is_certain: bool,
}

impl Field {
    /// Its numbers for an engine that knows only the groups that are `kept`, which ascend.
    pub fn numbers_among(&self, kept: &[u32]) -> Vec<usize> {
        let place = |&number: &usize| kept.partition_point(|&other| other as usize <= number);
        self.numbers.iter().map(place).collect()
    }

    /// Whether the name can be that of a field in Rust, as a raw identifier if need be.
    pub fn is_identifier(&self) -> bool {
        let is_in =
            |class, c: char| named_class(class, true).is_some_and(|set| set.contains(c.into()));
        let fits = |(at, c): (usize, char)| match c {
            _ if c.is_ascii() => c.is_ascii_alphanumeric() || c == '_',
            _ => is_in(if at == 0 { r"\p{XID_Start}" } else { r"\p{XID_Continue}" }, c),
        };
        !["_", "self", "Self", "super", "crate"].contains(&self.name.as_str())
            && self.name.char_indices().all(fits)
    }

    /// Whether rustc will accept the name without a warning.
    pub fn is_snake_case(&self) -> bool {
        !self.name.contains(char::is_uppercase) && !self.name.trim_matches('_').contains("__")
    }
}

/// The name of each group in an expression, and where it was written. An invalid pattern has none.
pub fn named_groups(expr: &Expr) -> Vec<(String, Origin)> {
    let mut names = Vec::new();
    for (part, setting) in expr.walk_with_flags() {
        match &part.form {
            Form::Group(Some(name), _) => names.push((name.text.clone(), name.origin)),
            Form::Pattern(text) if text.as_bytes().iter().any(|byte| b"<'".contains(byte)) => {
                let parsed = Source::new(text, setting).parse(
                    true,
                    part.origin,
                    &mut Work::new(DEFAULT_MAX_WORK),
                );
                names.extend(
                    parsed
                        .into_iter()
                        .flat_map(|parsed| parsed.names)
                        .map(|name| (name.text, part.origin)),
                );
            }
            _ => {}
        }
    }
    names
}

impl GroupInfo {
    pub fn new(parsed: &Parsed) -> Self {
        let (mut names, mut certain) = (vec![None], vec![true]);
        let mut pending: Vec<(&Hir, bool)> = vec![(&parsed.hir, true)];
        while let Some((hir, is_certain)) = pending.pop() {
            match hir.kind() {
                HirKind::Capture(group) if look_around::unwrap(group).is_some() => {
                    let parts = look_around::unwrap(group).into_iter();
                    pending
                        .extend(parts.map(|(kind, body)| (body, is_certain && !kind.is_negated())))
                }
                HirKind::Capture(group) => {
                    let number = group.index as usize;
                    names.resize(names.len().max(number + 1), None);
                    certain.resize(names.len(), false);
                    (names[number], certain[number]) =
                        (group.name.as_deref().map(str::to_owned), is_certain);
                    pending.push((&group.sub, is_certain));
                }
                HirKind::Repetition(repeat) => {
                    pending.push((&repeat.sub, is_certain && repeat.min > 0))
                }
                HirKind::Concat(parts) => {
                    pending.extend(parts.iter().map(|part| (part, is_certain)))
                }
                HirKind::Alternation(alternatives) => {
                    pending.extend(alternatives.iter().map(|hir| (hir, false)))
                }
                _ => {}
            }
        }
        let (mut fields, mut places) = (Vec::<Field>::new(), Interner::default());
        for name in &parsed.names {
            let number = name.number as usize;
            match fields.get_mut(places.intern_bytes(name.text.as_bytes())) {
                Some(field) => field.numbers.push(number),
                None => {
                    let is_certain = certain.get(number) == Some(&true);
                    fields.push(Field {
                        name: name.text.clone(),
                        numbers: vec![number],
                        is_certain,
                    });
                }
            }
        }
        for field in fields.iter_mut().filter(|field| field.numbers.len() > 1) {
            field.is_certain = namesakes::is_certain(&parsed.hir, &field.name);
        }
        let static_len = look_around::static_groups(&parsed.hir).map(|len| len + 1);
        Self { names, static_len, fields }
    }
}
