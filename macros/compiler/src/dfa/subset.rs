//! The subset construction: a DFA state is the list of NFA states that the text so far reaches.
//!
//! Lists are kept as they are before ε-closure. An assertion needs the next symbol, so the closure
//! is taken on the way out of a state, once for each kind of symbol. For the same reason a search
//! learns of a match one symbol late.

use super::{DEAD, Dfa, Output};
use crate::alphabet::Kind;
use crate::classes::Alphabet;
use crate::error::Result;
use crate::id::{DfaState, NfaState, RuleId};
use crate::intern::Interner;
use crate::limits::Limit;
use crate::nfa::{Closure, Nfa, Priority};
use crate::work::Work;

/// What the DFA is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    /// Which rule the whole text is a word of. The NFA has no assertions.
    Membership,
    /// Where the leftmost-first match ends: lists are ordered by priority, and cut at a match.
    MatchEnd { anchored: bool },
    /// Where matches start, reading backwards from their end.
    MatchStart,
}

/// A state's key is these fields, and then its NFA states.
const KIND: usize = 0;
const FLAGS: usize = 1;
/// How many of the NFA states belong to the attempt that began when the search was last idle.
const ELDERS: usize = 2;
const HEADER: usize = 3;

/// Flag: no match has been seen, so a new attempt begins at every position.
const SEEKING: u32 = 1;
/// Flag: a match ended just before the last symbol.
const MATCHED: u32 = 2;

pub(crate) struct Subsets<'a> {
    nfa: &'a Nfa,
    alphabet: &'a Alphabet,
    goal: Goal,
    keys: Interner,
    closure: Closure<'a>,
    /// The columns, grouped by the kind that they show before they are read.
    by_kind: Vec<(Kind, Vec<usize>)>,
    /// The kind of each column once it has been read.
    once_read: Vec<Kind>,
    /// For each column, the key of the successor being gathered.
    targets: Vec<Vec<u32>>,
    /// Whether every match so far starts where the search was last idle.
    pub(crate) starts_when_idle: bool,
}

impl<'a> Subsets<'a> {
    pub(crate) fn new(nfa: &'a Nfa, alphabet: &'a Alphabet, goal: Goal) -> Self {
        let (mut unread, mut once_read) = (alphabet.ahead.clone(), alphabet.behind.clone());
        if goal == Goal::MatchStart {
            std::mem::swap(&mut unread, &mut once_read);
        }
        if goal != Goal::Membership {
            unread.push(Kind::Edge);
            once_read.push(Kind::Edge);
        }
        if nfa.looks.is_empty() {
            unread.fill(Kind::Other);
            once_read.fill(Kind::Other);
        }
        let columns_of = |kind| {
            (kind, (0..unread.len()).filter(|&column| unread[column] == kind).collect::<Vec<_>>())
        };
        let by_kind = Kind::ALL
            .into_iter()
            .map(columns_of)
            .filter(|(_, columns)| !columns.is_empty())
            .collect();
        let priority = if matches!(goal, Goal::MatchEnd { .. }) {
            Priority::LeftmostFirst
        } else {
            Priority::Ignored
        };
        let mut keys = Interner::default();
        keys.intern(&[0; HEADER]);
        Self {
            nfa,
            alphabet,
            goal,
            keys,
            closure: Closure::new(nfa, priority),
            by_kind,
            targets: vec![vec![0; HEADER]; once_read.len()],
            once_read,
            starts_when_idle: true,
        }
    }

    /// The state in which to start after a symbol of column `behind`.
    pub(crate) fn start(&mut self, behind: usize) -> DfaState {
        let kind = self.once_read[behind] as u32;
        DfaState::new(match self.goal {
            Goal::MatchEnd { anchored: false } => self.keys.intern(&[kind, SEEKING, 0]),
            _ => self.keys.intern(&[kind, 0, 0, self.nfa.start.0]),
        })
    }

    pub(super) fn columns(&self) -> usize {
        self.targets.len()
    }

    /// A state's NFA states, which are sorted unless their order is a priority.
    pub(crate) fn members(&self, state: DfaState) -> &[u32] {
        &self.keys.get(state.index())[HEADER..]
    }

    /// Whether a search that is in `state` saw a match end just before the last symbol.
    pub(crate) fn has_matched(&self, state: DfaState) -> bool {
        self.keys.get(state.index())[FLAGS] & MATCHED != 0
    }

    /// Builds every reachable state, or stops at more than `max_states` beside the dead one.
    pub(crate) fn determinize(&mut self, max_states: usize, work: &mut Work) -> Result<Dfa> {
        let columns = self.columns();
        let contexts = if self.goal == Goal::Membership { 1 } else { columns };
        let starts = (0..contexts).map(|column| self.start(column)).collect();
        let mut dfa = Dfa { columns, next: Vec::new(), outputs: Vec::new(), starts };
        let mut row = vec![DEAD; columns];
        while dfa.len() < self.keys.len() {
            if self.keys.len() - 1 > max_states {
                return Err(Limit::DfaStates(max_states).into());
            }
            dfa.outputs.push(self.expand(DfaState::new(dfa.len()), &mut row, work)?);
            dfa.next.extend_from_slice(&row);
        }
        Ok(dfa)
    }

    /// Writes a state's successors to `row`, and returns its output.
    pub(super) fn expand(
        &mut self,
        state: DfaState,
        row: &mut [DfaState],
        work: &mut Work,
    ) -> Result<Output> {
        let key = self.keys.get(state.index()).to_vec();
        for group in 0..self.by_kind.len() {
            let elder_steps = self.close(&key, self.by_kind[group].0);
            let moves = self.distribute(self.by_kind[group].0, elder_steps);
            // A cell is charged for the passes that will minimise and encode it too.
            work.spend(40 + 2 * self.closure.visits + 4 * moves + 6 * self.by_kind[group].1.len())?;
            self.number_targets(group, key[FLAGS], row, work)?;
        }
        Ok(match (self.goal, self.closure.accepted) {
            (Goal::Membership, Some(rule)) => Output::Accept(rule),
            _ if key[FLAGS] & MATCHED != 0 => Output::Accept(RuleId(0)),
            _ if key[FLAGS] & SEEKING != 0 && key.len() == HEADER => Output::Idle,
            _ => Output::None,
        })
    }

    /// Takes the closure of `key` before a symbol of kind `unread`. Returns the elders' share of
    /// it.
    fn close(&mut self, key: &[u32], unread: Kind) -> usize {
        let read = Kind::ALL[key[KIND] as usize];
        match self.goal {
            Goal::MatchStart => self.closure.begin(unread, read),
            _ => self.closure.begin(read, unread),
        }
        let (members, seeking) = (&key[HEADER..], key[FLAGS] & SEEKING != 0);
        let elders = if members.is_empty() { 1 } else { key[ELDERS] as usize };
        let (mut at, mut elder_steps, mut elder_accepts) = (0, 0, false);
        while at < members.len() + seeking as usize {
            self.closure.add(if at < members.len() {
                NfaState(members[at])
            } else {
                self.nfa.start
            });
            at += 1;
            if at == elders {
                (elder_steps, elder_accepts) =
                    (self.closure.steps.len(), self.closure.accepted.is_some());
            }
        }
        if !matches!(self.goal, Goal::MatchEnd { .. }) {
            self.closure.sort_steps();
        }
        self.starts_when_idle &= elder_accepts || self.closure.accepted.is_none();
        // Once it is no use, the count would only multiply the states.
        if self.starts_when_idle { elder_steps } else { 0 }
    }

    /// Adds each step's next state to the target of each class of kind `unread` that it reads.
    fn distribute(&mut self, unread: Kind, elder_steps: usize) -> usize {
        let kinds = if matches!(self.goal, Goal::MatchStart) {
            &self.alphabet.behind
        } else {
            &self.alphabet.ahead
        };
        let (kinds, is_only_kind) = (kinds.as_slice(), self.by_kind.len() == 1);
        let (steps, targets) = (self.closure.steps.as_slice(), self.targets.as_mut_slice());
        let (mut step, mut moves) = (0, 0);
        while step < steps.len() {
            let (classes, next) = (self.alphabet.members(steps[step].set), steps[step].next.0);
            let mut at = 0;
            while at < classes.len() {
                let class = classes[at].index();
                at += 1;
                // Only a repeat in a row is dropped. In a sorted list that is every repeat, and in
                // an ordered one the next closure ignores the rest.
                let is_repeat =
                    matches!(targets[class].as_slice(), [_, _, _, .., last] if *last == next);
                if (is_only_kind || kinds[class] as u8 == unread as u8) && !is_repeat {
                    targets[class].push(next);
                    if step < elder_steps {
                        targets[class][ELDERS] += 1;
                    }
                }
            }
            (step, moves) = (step + 1, moves + classes.len());
        }
        moves
    }

    /// Turns the gathered targets of one group of columns into states.
    fn number_targets(
        &mut self,
        group: usize,
        flags: u32,
        row: &mut [DfaState],
        work: &mut Work,
    ) -> Result<()> {
        let matched = self.goal != Goal::Membership && self.closure.accepted.is_some();
        let flags = if matched { MATCHED } else { flags & SEEKING };
        let (columns, targets) = (self.by_kind[group].1.as_slice(), self.targets.as_mut_slice());
        let (once_read, end_of_text) = (self.once_read.as_slice(), self.alphabet.len());
        let mut at = 0;
        while at < columns.len() {
            let column = columns[at];
            at += 1;
            let key = targets[column].as_mut_slice();
            let goes_on = key.len() > HEADER || (flags == SEEKING && column != end_of_text);
            if !goes_on && !matched {
                row[column] = DEAD;
                continue;
            }
            key[KIND] = if goes_on { once_read[column] as u32 } else { 0 };
            key[FLAGS] = flags;
            work.spend(30 + key.len())?;
            row[column] = DfaState::new(self.keys.intern(key));
            key[ELDERS] = 0;
            targets[column].truncate(HEADER);
        }
        Ok(())
    }
}
