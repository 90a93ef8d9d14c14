//! Reads a pattern as a sequence of repeated classes, or finds one that every match begins with.
//!
//! ```text
//! pattern                 sequence                              is the pattern
//! \b[A-Z]\w+\b            [A-Z] \w+, with no \w on either side    yes
//! \w+ing                  \w+ i n g                             no: `\w+` must give letters back
//! (?:[A-Z][a-z]+ ?){9,}   [A-Z] [a-z]+ ␣? [A-Z] [a-z]+ ..        no: it is cut short
//! (?:19|20)\d\d           [0129]{2} \d{2}                       no: it allows more
//! ```

use crate::search::extent::Extents;
use crate::search::pattern::Pattern;
use crate::tuning::sequences::{ENDLESS, MAX_RUNS};
use kleene_automata::alphabet::{Domain, Kind, STRAY, holds};
use kleene_automata::classes::Alphabet;
use kleene_automata::tree::Node;
use kleene_format::sequence::{MAX_CLASSES, Step};
use regex_syntax::hir::Look;

/// The most nodes of a pattern that are looked at.
const MAX_NODES: usize = 200;

/// For each class of the alphabet, whether it is a part of this one.
pub(crate) type Members = Vec<bool>;

pub(super) struct Run {
    pub(super) members: Members,
    pub(super) min: usize,
    /// `usize::MAX` if there is no bound.
    pub(super) max: usize,
    /// The share of a haystack's symbols that are members.
    pub(super) frequency: f32,
    /// Whether few symbols would end it.
    pub(super) is_endless: bool,
}

pub(super) struct Chain {
    pub(super) runs: Vec<Run>,
    /// The classes that no match comes after, and those that none comes before.
    pub(super) guards: [Option<Members>; 2],
    /// Whether a match ends where the last run does.
    pub(super) is_complete: bool,
    /// Whether the match at a start is what each run in turn can take.
    pub(super) is_pattern: bool,
}

struct Reading<'a, 'cx> {
    alphabet: &'a Alphabet,
    extents: Extents<'cx>,
    nodes_left: usize,
    runs: Vec<Run>,
    /// The assertions before the first run, and after the last so far.
    looks: [Option<Look>; 2],
    /// Whether the runs allow no more than the pattern does, and prefer what it prefers.
    is_exact: bool,
}

impl Chain {
    pub(super) fn of(pattern: &Pattern, extents: Extents) -> Option<Self> {
        let alphabet =
            Some(&pattern.alphabet).filter(|alphabet| alphabet.domain != Domain::AnnotatedBytes)?;
        let mut reading = Reading {
            alphabet,
            extents,
            nodes_left: MAX_NODES,
            runs: Vec::new(),
            looks: [None; 2],
            is_exact: true,
        };
        let is_complete = reading.add(&pattern.tree).is_some();
        let Reading { runs, looks: [before, after], mut is_exact, .. } = reading;
        let mut guard = |look: Option<Look>, run, is_before| {
            let (ruled_out, is_all) = ruled_out(alphabet, look?, run, is_before);
            is_exact &= is_all;
            Some(ruled_out)
        };
        let after = after.filter(|_| is_complete);
        let guards = [guard(before, runs.first()?, true), guard(after, runs.last()?, false)];
        // With look-around, the tree is that of a looser pattern.
        let is_pattern = is_exact
            && is_complete
            && pattern.around.is_none()
            && never_gives_back(&runs, guards[1].as_ref());
        Some(Self { runs, guards, is_complete, is_pattern })
    }
}

impl Run {
    pub(super) fn step(&self, classes: &mut Vec<Members>) -> Option<Step> {
        let count = |count: usize| count.min(Step::MANY.into()) as u8;
        let class = number(classes, &self.members)?;
        Some(Step { class, required: count(self.min), optional: count(self.max - self.min) })
    }
}

/// The place of `members` among `classes`, to which it is added if it is new and there is room.
pub(super) fn number(classes: &mut Vec<Members>, members: &Members) -> Option<u8> {
    let number = classes.iter().take_while(|known| *known != members).count();
    if number == classes.len() && number < MAX_CLASSES {
        classes.push(members.clone());
    }
    (number < MAX_CLASSES).then_some(number as u8)
}

/// Whether each run can only end where its class does, or its count.
fn never_gives_back(runs: &[Run], not_before: Option<&Members>) -> bool {
    let overlaps =
        |a: &Members, b: &Members, wanted| (0..a.len()).any(|at| a[at] && b[at] == wanted);
    (0..runs.len()).all(|nth| {
        let (run, later) = (&runs[nth], &runs[nth + 1..]);
        let overlaps_run = |next: &Run| overlaps(&run.members, &next.members, true);
        match later.iter().position(|next| next.min > 0) {
            _ if run.min == run.max => true,
            Some(last) => !later[..=last].iter().any(overlaps_run),
            None => not_before.is_none_or(|guard| {
                !overlaps(&run.members, guard, false) && !later.iter().any(overlaps_run)
            }),
        }
    })
}

/// The classes beside which `look` fails at one end of `run`, and whether it holds beside all others.
fn ruled_out(alphabet: &Alphabet, look: Look, run: &Run, is_before: bool) -> (Members, bool) {
    let (outer, inner) = match is_before {
        true => (&alphabet.behind, &alphabet.ahead),
        false => (&alphabet.ahead, &alphabet.behind),
    };
    // Whether it can hold beside a kind, and whether it can fail.
    let outcomes = |beside: Kind| {
        let mut outcomes = [false; 2];
        // If the run can be empty, anything can stand in its place.
        let kinds = inner.iter().zip(&run.members).filter(|member| *member.1 || run.min == 0);
        for kind in kinds.map(|member| *member.0).chain((run.min == 0).then_some(Kind::Edge)) {
            let holds =
                if is_before { holds(look, beside, kind) } else { holds(look, kind, beside) };
            outcomes[usize::from(!holds)] = true;
        }
        outcomes
    };
    let (mut members, mut is_all) = (Vec::new(), !outcomes(Kind::Edge)[1]);
    for (&beside, class) in outer.iter().zip(&alphabet.classes) {
        // The engine takes the text that is not UTF-8.
        let [can_hold, can_fail] =
            if class.first() < Some(STRAY) { outcomes(beside) } else { [true, false] };
        members.push(!can_hold);
        is_all &= !(can_hold && can_fail);
    }
    (members, is_all)
}

/// Its methods give `None` where the sequence is cut short.
impl Reading<'_, '_> {
    fn add(&mut self, node: &Node) -> Option<()> {
        self.nodes_left = self.nodes_left.checked_sub(1)?;
        match node {
            Node::Empty => {}
            Node::Around(_) | Node::Atomic(_) => return None,
            &Node::Look(look) => {
                self.is_exact &=
                    self.looks[usize::from(!self.runs.is_empty())].replace(look).is_none();
            }
            Node::Concat(parts) => {
                for part in parts.iter() {
                    self.add(part)?;
                }
            }
            Node::Group(_, inner) => self.add(inner)?,
            Node::Repeat(repeat) if !matches!(repeat.inner, Node::Set(_)) => {
                for _ in 0..repeat.min {
                    self.add(&repeat.inner)?;
                }
                if repeat.max != Some(repeat.min) {
                    self.is_exact = false;
                    self.push(&repeat.inner, 0, repeat.max.map(|max| max - repeat.min))?;
                }
            }
            Node::Repeat(repeat) => {
                self.is_exact &= repeat.greedy || repeat.max == Some(repeat.min);
                self.push(&repeat.inner, repeat.min, repeat.max)?;
            }
            Node::Set(_) | Node::Union(_) | Node::Graph(_) => {
                self.is_exact &= matches!(node, Node::Set(_));
                self.push(node, 1, Some(1))?;
            }
        }
        Some(())
    }

    /// Adds one run for all that so many repeats of `node` can read.
    fn push(&mut self, node: &Node, min: u32, max: Option<u32>) -> Option<()> {
        let mut members = vec![false; self.alphabet.len()];
        let fewest = self.gather(node, &mut members)?;
        let size = self.extents.of(node);
        let min = fewest.saturating_mul(min as usize);
        let max = size.symbols.saturating_mul(max.map_or(usize::MAX, |max| max as usize)).max(min);
        self.is_exact &= self.looks[1].take().is_none();
        match self.runs.last_mut() {
            Some(last) if last.members == members => {
                (last.min, last.max) = (last.min.saturating_add(min), last.max.saturating_add(max));
            }
            _ => {
                let frequency = size.bytes.frequency(self.extents.expects_non_ascii);
                let is_endless = size.bytes.frequency(false) > ENDLESS;
                self.runs.push(Run { members, min, max, frequency, is_endless });
            }
        }
        (self.runs.len() <= MAX_RUNS).then_some(())
    }

    /// Marks the classes that `node` can read, and returns the fewest symbols that it does.
    fn gather(&mut self, node: &Node, members: &mut Members) -> Option<usize> {
        self.nodes_left = self.nodes_left.checked_sub(1)?;
        Some(match node {
            Node::Empty | Node::Look(_) => 0,
            &Node::Set(set) => {
                for class in self.alphabet.members(set) {
                    members[class.index()] = true;
                }
                1
            }
            Node::Concat(parts) | Node::Union(parts) => {
                let is_union = matches!(node, Node::Union(_));
                let mut fewest = if is_union { usize::MAX } else { 0 };
                for part in parts.iter() {
                    let least = self.gather(part, members)?;
                    fewest =
                        if is_union { fewest.min(least) } else { fewest.saturating_add(least) };
                }
                fewest
            }
            Node::Repeat(repeat) => {
                self.gather(&repeat.inner, members)?.saturating_mul(repeat.min as usize)
            }
            Node::Group(_, inner) => self.gather(inner, members)?,
            Node::Graph(_) | Node::Around(_) | Node::Atomic(_) => return None,
        })
    }
}
