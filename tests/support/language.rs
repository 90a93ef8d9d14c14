//! Random language expressions, with their meaning written straight from the definitions.

use super::{oracle, random};
use kleene_automata::expr::{Expr, Form, Operator};
use kleene_automata::id::Origin;
use proptest::prelude::*;
use proptest::sample::select;

#[derive(Clone, Debug)]
pub enum Language {
    Pattern(String, regex::bytes::Regex),
    Binary(Operator, Box<Self>, Box<Self>),
    Complement(Box<Self>),
    Reverse(Box<Self>),
    Repeat(Box<Self>, u32, Option<u32>),
}

impl Language {
    pub fn strategy() -> BoxedStrategy<Self> {
        use Operator::*;
        let pattern = random::small_pattern().prop_map(|pattern| {
            let regex = oracle::whole(&pattern);
            Self::Pattern(pattern, regex)
        });
        let languages = pattern.prop_recursive(3, 8, 2, |inner| {
            let operators = select(&[Concat, Union, Intersection, Difference, SymmetricDifference][..]);
            let counts = select(&[(0, None), (1, None), (0, Some(1)), (2, Some(3))][..]);
            prop_oneof![
                6 => (operators, inner.clone(), inner.clone()).prop_map(|(operator, a, b)| Self::Binary(operator, a.into(), b.into())),
                2 => inner.clone().prop_map(|inner| Self::Complement(inner.into())),
                1 => inner.clone().prop_map(|inner| Self::Reverse(inner.into())),
                1 => (inner, counts).prop_map(|(inner, (min, max))| Self::Repeat(inner.into(), min, max)),
            ]
        });
        languages.boxed()
    }

    pub fn expr(&self) -> Expr {
        // `+` and `repeat` let anchors see past their operands. `x & x` is `x` with its anchors
        // shut in.
        let shut = |inner: &Self| {
            Form::Chain(Operator::Intersection, vec![inner.expr(), inner.expr()]).at(Origin(0))
        };
        match self {
            Self::Pattern(pattern, _) => return Expr::pattern(pattern),
            Self::Binary(Operator::Concat, a, b) => {
                Form::Chain(Operator::Concat, vec![shut(a), shut(b)])
            }
            Self::Binary(operator, a, b) => Form::Chain(*operator, vec![a.expr(), b.expr()]),
            Self::Complement(inner) => Form::Complement(inner.expr().into()),
            Self::Reverse(inner) => Form::Reverse(inner.expr().into()),
            Self::Repeat(inner, min, max) => {
                Form::Repeat { inner: shut(inner).into(), min: *min, max: *max }
            }
        }
        .at(Origin(0))
    }

    pub fn contains(&self, word: &str) -> bool {
        match self {
            Self::Pattern(_, regex) => regex.is_match(word.as_bytes()),
            Self::Binary(operator, a, b) => match operator {
                Operator::Concat => {
                    cuts(word).any(|(head, tail)| a.contains(head) && b.contains(tail))
                }
                Operator::Union => a.contains(word) || b.contains(word),
                Operator::Intersection => a.contains(word) && b.contains(word),
                Operator::Difference => a.contains(word) && !b.contains(word),
                Operator::SymmetricDifference => a.contains(word) != b.contains(word),
            },
            Self::Complement(inner) => !inner.contains(word),
            Self::Reverse(inner) => inner.contains(&word.chars().rev().collect::<String>()),
            Self::Repeat(inner, min, max) => inner.repeats_to(word, *min, *max),
        }
    }

    fn repeats_to(&self, word: &str, min: u32, max: Option<u32>) -> bool {
        let once_more = |(head, tail): (&str, &str)| {
            (min > 0 || !head.is_empty())
                && self.contains(head)
                && self.repeats_to(tail, min.saturating_sub(1), max.map(|max| max - 1))
        };
        (min == 0 && word.is_empty()) || (max != Some(0) && cuts(word).any(once_more))
    }
}

fn cuts(word: &str) -> impl Iterator<Item = (&str, &str)> {
    (0..=word.len()).filter_map(|at| word.split_at_checked(at))
}

/// The bytes of the first Rust string literal in a message, and the text after it.
pub fn first_literal(message: &str) -> (Vec<u8>, &str) {
    let (mut rest, mut bytes) = (message.split_once('"').expect("a literal").1, Vec::new());
    loop {
        let (c, len) = match rest.as_bytes() {
            [b'"', ..] => return (bytes, &rest[1..]),
            [b'\\', b'x', ..] => {
                bytes.push(u8::from_str_radix(&rest[2..4], 16).unwrap());
                rest = &rest[4..];
                continue;
            }
            [b'\\', b'u', ..] => {
                let end = rest.find('}').unwrap();
                (char::from_u32(u32::from_str_radix(&rest[3..end], 16).unwrap()).unwrap(), end + 1)
            }
            [b'\\', code, ..] => (
                "nrt0"
                    .find(char::from(*code))
                    .map_or(char::from(*code), |at| ['\n', '\r', '\t', '\0'][at]),
                2,
            ),
            _ => rest.chars().next().map(|c| (c, c.len_utf8())).unwrap(),
        };
        bytes.extend(c.to_string().bytes());
        rest = &rest[len..];
    }
}
