//! Patterns with look-around or atomic groups, and their meaning by induction: try each way in turn, as PCRE2 does.

use crate::answers::{self, Answer, Answers};
use proptest::prelude::*;
use proptest::sample::select;
use regex_automata::nfa::thompson::{self, pikevm::PikeVM};
use regex_automata::{Anchored, Input, util::syntax};
use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::fmt;
use std::ops::Range;

pub const OPENERS: [&str; 4] = ["?=", "?!", "?<=", "?<!"];

/// The span of each group, and first that of the match.
pub type Groups = Vec<Option<Range<usize>>>;

#[derive(Clone)]
pub enum Shape {
    /// It matches in one way at most.
    Atom(&'static str),
    Concat(Vec<Self>),
    Union(Vec<Self>),
    Repeat(Box<Self>, Count),
    Atomic(Box<Self>),
    Group(Box<Self>),
    Around(&'static str, Box<Self>),
}

#[derive(Clone, Copy, Debug)]
pub struct Count {
    pub min: u32,
    pub max: Option<u32>,
    pub is_greedy: bool,
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let each = |parts: &[Self]| Vec::from_iter(parts.iter().map(Self::to_string));
        match self {
            Self::Atom(text) => f.write_str(text),
            Self::Concat(parts) => f.write_str(&each(parts).concat()),
            Self::Union(parts) => write!(f, "(?:{})", each(parts).join("|")),
            Self::Repeat(inner, Count { min, max, is_greedy }) => {
                let max = max.map_or(String::new(), |max| max.to_string());
                write!(f, "(?:{inner}){{{min},{max}}}{}", if *is_greedy { "" } else { "?" })
            }
            Self::Atomic(inner) => match &**inner {
                // The empty comment makes sure that the pattern is not one of `regex`.
                Self::Repeat(_, Count { is_greedy: true, min: ..=1, .. }) => {
                    write!(f, "{inner}+(?#)")
                }
                _ => write!(f, "(?>{inner})"),
            },
            Self::Group(inner) => write!(f, "({inner})"),
            Self::Around(opener, body) => {
                write!(f, "({opener}{})", each(body.branches()).join("|"))
            }
        }
    }
}

impl fmt::Debug for Shape {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Shape {
    /// One with a look-around or an atomic group somewhere.
    pub fn strategy(atom: impl Strategy<Value = &'static str> + 'static) -> BoxedStrategy<Self> {
        let counts = [(0, None), (1, None), (0, Some(1)), (2, Some(2)), (0, Some(3)), (2, None)];
        let leaf = atom.prop_map(Self::Atom);
        let shapes = leaf.prop_recursive(5, 16, 2, move |inner| {
            let parts = || prop::collection::vec(inner.clone(), 2..4);
            let count = (select(counts.to_vec()), prop::bool::weighted(0.7))
                .prop_map(|((min, max), is_greedy)| Count { min, max, is_greedy });
            prop_oneof![
                5 => parts().prop_map(Self::Concat),
                2 => parts().prop_map(Self::Union),
                4 => (inner.clone(), count).prop_map(|(inner, count)| Self::Repeat(inner.into(), count)),
                2 => inner.clone().prop_map(|inner| Self::Group(inner.into())),
                3 => inner.clone().prop_map(|inner| Self::Atomic(inner.into())),
                4 => (select(&OPENERS), inner).prop_map(|(opener, body)| Self::around(opener, body)),
            ]
        });
        shapes.prop_filter("has look-around", Self::looks_around).boxed()
    }

    /// A look-behind keeps its groups only if each of its branches has one length.
    pub fn around(opener: &'static str, body: Self) -> Self {
        let may_capture =
            opener != "?<=" || body.branches().iter().all(|branch| branch.characters().is_some());
        Self::Around(opener, if may_capture { body } else { body.without_groups() }.into())
    }

    pub fn looks_around(&self) -> bool {
        self.count(&|part| matches!(part, Self::Around(..) | Self::Atomic(_))) > 0
    }

    fn branches(&self) -> &[Self] {
        if let Self::Union(branches) = self { branches } else { std::slice::from_ref(self) }
    }

    /// How many every match has, if that is plain to see.
    fn characters(&self) -> Option<u32> {
        match self {
            Self::Atom("" | "^" | "$" | r"\b") | Self::Around(..) => Some(0),
            Self::Atom("." | "[ab]" | "[^a]" | r"\w" | r"\d") => Some(1),
            Self::Atom(text) => {
                text.chars().all(char::is_alphanumeric).then(|| text.chars().count() as u32)
            }
            Self::Concat(parts) => parts.iter().map(Self::characters).sum(),
            Self::Union(parts) => parts[0]
                .characters()
                .filter(|&len| parts.iter().all(|part| part.characters() == Some(len))),
            Self::Repeat(inner, count) => {
                Some(inner.characters()? * count.max.filter(|&max| max == count.min)?)
            }
            Self::Group(inner) | Self::Atomic(inner) => inner.characters(),
        }
    }

    fn without_groups(self) -> Self {
        let each = |parts: Vec<Self>| parts.into_iter().map(Self::without_groups).collect();
        match self {
            Self::Concat(parts) => Self::Concat(each(parts)),
            Self::Union(parts) => Self::Union(each(parts)),
            Self::Repeat(inner, count) => Self::Repeat(inner.without_groups().into(), count),
            Self::Group(inner) => inner.without_groups(),
            Self::Atomic(inner) => Self::Atomic(inner.without_groups().into()),
            Self::Around(opener, body) => Self::Around(opener, body.without_groups().into()),
            Self::Atom(_) => self,
        }
    }

    /// The parts, itself included, that pass a test.
    pub fn count(&self, test: &dyn Fn(&Self) -> bool) -> usize {
        usize::from(test(self))
            + match self {
                Self::Atom(_) => 0,
                Self::Concat(parts) | Self::Union(parts) => {
                    parts.iter().map(|part| part.count(test)).sum()
                }
                Self::Repeat(inner, _)
                | Self::Group(inner)
                | Self::Atomic(inner)
                | Self::Around(_, inner) => inner.count(test),
            }
    }

    fn groups(&self) -> usize {
        self.count(&|shape| matches!(shape, Self::Group(_)))
    }
}

/// The steps after which a trial is given up, since it can take exponential time.
const FUEL: usize = 200_000;
/// The same for steps within steps: nested counts of nothing would overflow the stack.
const DEPTH: usize = 2_000;

/// Tries shapes on one text.
pub struct Trial<'t> {
    text: &'t [u8],
    /// Whether a match may start inside a character.
    bytes: bool,
    steps: Cell<usize>,
    depth: Cell<usize>,
    groups: RefCell<Groups>,
    /// Each atom that has been tried.
    ends: RefCell<Vec<(&'static str, Ends)>>,
}

/// Where an atom ends, from each offset.
type Ends = Vec<Option<usize>>;

type Rest<'a> = &'a dyn Fn(usize) -> bool;

impl<'t> Trial<'t> {
    pub fn new(text: &'t [u8], bytes: bool) -> Self {
        let (groups, ends) = Default::default();
        Self { text, bytes, steps: Cell::new(0), depth: Cell::new(0), groups, ends }
    }

    /// If so, its answers mean nothing.
    pub fn gave_up(&self) -> bool {
        self.steps.get() > FUEL
    }

    fn end_of(&self, atom: &'static str, at: usize) -> Option<usize> {
        let mut ends = self.ends.borrow_mut();
        let known = ends.iter().position(|&(known, _)| known == atom).unwrap_or_else(|| {
            ends.push((atom, ends_of(atom, self.text)));
            ends.len() - 1
        });
        ends[known].1[at]
    }

    fn positions(&self, range: Range<usize>) -> impl Iterator<Item = usize> {
        range.filter(|&at| self.bytes || self.text.get(at).is_none_or(|byte| byte & 0xC0 != 0x80))
    }

    /// The first way to match at `start` whose end passes a test.
    pub fn attempt(&self, shape: &Shape, start: usize, test: Rest) -> Option<Groups> {
        self.groups.replace(vec![None; 1 + shape.groups()]);
        let finish = |end| {
            self.groups.borrow_mut()[0] = Some(start..end);
            test(end)
        };
        self.shape(shape, 1, start, &finish).then(|| self.groups.take())
    }

    pub fn search(&self, shape: &Shape, from: usize) -> Option<Groups> {
        self.positions(from..self.text.len() + 1).find_map(|at| self.attempt(shape, at, &|_| true))
    }

    /// The matches, without an empty one that touches the one before.
    pub fn all(&self, shape: &Shape) -> Vec<Groups> {
        let (mut all, mut at, mut last_end) = (Vec::new(), 0, None);
        while let Some(groups) = self.search(shape, at) {
            let end = groups[0].as_ref().unwrap().end;
            if last_end.replace(end) == Some(end) {
                at = end + 1;
            } else {
                all.push(groups);
                at = end;
            }
        }
        all
    }

    /// The least end of a match that begins at `start`.
    fn least_end(&self, shape: &Shape, start: usize) -> Option<usize> {
        let least = Cell::new(None::<usize>);
        self.attempt(shape, start, &|end| {
            least.set(Some(least.get().map_or(end, |least| least.min(end))));
            false
        });
        least.get()
    }

    pub fn answers(&self, shape: &Shape) -> Answers {
        let answer = |start| {
            let first = self.search(shape, start);
            // Trying every path takes far longer than finding the first, so it has fuel of its own.
            let steps = self.steps.take();
            let least =
                first.as_ref().and_then(|groups| self.least_end(shape, groups[0].as_ref()?.start));
            let shortest = least.filter(|_| !self.gave_up());
            self.steps.set(steps);
            Answer { start, first, shortest }
        };
        let from = answers::starts(self.text.len()).into_iter().map(answer).collect();
        Answers { all: self.all(shape), from }
    }

    pub fn is_whole(&self, shape: &Shape) -> bool {
        self.attempt(shape, 0, &|end| end == self.text.len()).is_some()
    }

    /// Whether some way through `shape`, whose first group is `group`, ends where `rest` succeeds.
    fn shape(&self, shape: &Shape, group: usize, at: usize, rest: Rest) -> bool {
        let depth = self.depth.replace(self.depth.get() + 1);
        self.steps.set(self.steps.get() + if depth < DEPTH { 1 } else { FUEL });
        let is_found = match shape {
            _ if self.gave_up() => false,
            Shape::Atom(atom) => self.end_of(atom, at).is_some_and(rest),
            Shape::Concat(parts) => self.concat(parts, group, at, rest),
            Shape::Union(parts) => (0..parts.len()).any(|nth| {
                let before: usize = parts[..nth].iter().map(Shape::groups).sum();
                self.shape(&parts[nth], group + before, at, rest)
            }),
            Shape::Repeat(inner, count) => self.repeat(inner, *count, group, at, rest),
            Shape::Atomic(inner) => self.once(|| {
                let first = Cell::new(at);
                let is_found = self.shape(inner, group, at, &|end| {
                    first.set(end);
                    true
                });
                is_found && rest(first.get())
            }),
            Shape::Group(inner) => self.shape(inner, group + 1, at, &|end| {
                let old = self.groups.borrow_mut()[group].replace(at..end);
                rest(end) || {
                    self.groups.borrow_mut()[group] = old;
                    false
                }
            }),
            Shape::Around(opener, body) if opener.contains('!') => {
                let groups = self.groups.borrow().clone();
                let is_found = self.looks(opener, body, group, at);
                self.groups.replace(groups);
                !is_found && rest(at)
            }
            Shape::Around(opener, body) => {
                self.once(|| self.looks(opener, body, group, at) && rest(at))
            }
        };
        self.depth.set(depth);
        is_found
    }

    /// Makes an attempt that is never gone back into, and so cannot itself undo the groups that it has set.
    fn once(&self, attempt: impl FnOnce() -> bool) -> bool {
        let groups = self.groups.borrow().clone();
        attempt() || {
            self.groups.replace(groups);
            false
        }
    }

    /// Whether the body of a look-around matches. A look-behind tries its branches in turn.
    fn looks(&self, opener: &str, body: &Shape, mut group: usize, at: usize) -> bool {
        if !opener.contains('<') {
            return self.shape(body, group, at, &|_| true);
        }
        body.branches().iter().any(|branch| {
            let first = group;
            group += branch.groups();
            self.positions(0..at + 1).any(|from| self.shape(branch, first, from, &|end| end == at))
        })
    }

    fn concat(&self, parts: &[Shape], group: usize, at: usize, rest: Rest) -> bool {
        let Some((first, others)) = parts.split_first() else { return rest(at) };
        self.shape(first, group, at, &|end| self.concat(others, group + first.groups(), end, rest))
    }

    /// A pass through a loop that reads nothing is its last.
    fn repeat(&self, inner: &Shape, count: Count, group: usize, at: usize, rest: Rest) -> bool {
        let Count { min, max, is_greedy } = count;
        let pass = || {
            let left = Count { min: min.saturating_sub(1), max: max.map(|max| max - 1), is_greedy };
            self.shape(inner, group, at, &|end| match end == at && max.is_none() && min <= 1 {
                true => rest(end),
                false => self.repeat(inner, left, group, end, rest),
            })
        };
        match (min, max) {
            (_, Some(0)) => rest(at),
            (1.., _) => pass(),
            _ if is_greedy => pass() || rest(at),
            _ => rest(at) || pass(),
        }
    }
}

/// The authors of `regex` say what an atom means.
fn ends_of(atom: &'static str, text: &[u8]) -> Ends {
    type Engine = (PikeVM, thompson::pikevm::Cache);
    thread_local!(static ENGINES: RefCell<HashMap<&'static str, Engine>> = RefCell::default());
    ENGINES.with_borrow_mut(|engines| {
        let (engine, cache) = engines.entry(atom).or_insert_with(|| {
            let engine = PikeVM::builder()
                .syntax(syntax::Config::new().utf8(false))
                .thompson(thompson::Config::new().utf8(false))
                .build(atom)
                .unwrap();
            (engine.clone(), engine.create_cache())
        });
        let from = |at| Input::new(text).range(at..).anchored(Anchored::Yes);
        (0..=text.len()).map(|at| Some(engine.find(cache, from(at))?.end())).collect()
    })
}
