//! The subset construction: a DFA state is the list of NFA states that the text so far reaches.
//!
//! Lists are kept as they are before ε-closure. An assertion needs the next symbol, so the closure
//! is taken on the way out of a state, once for each kind of symbol. For the same reason a search
//! learns of a match one symbol late.
//!
//! For `a*ab`, let `p` be the loop, `q` the state before `b`, and `r` the end. The closure of {p}
//! has the steps `a → p` and `a → q`. Each is added to the target of the classes that it reads, so
//! `a` leads to {p,q}. That state has the step `b → r` too, and so `b` leads to {r}.

use super::rules::{Acceptances, Rules};
use super::sparse::{Move, SparseDfa};
use super::targets::{NO_STATE, Targets};
use super::{Dfa, Output};
use crate::alphabet::Kind;
use crate::classes::Alphabet;
use crate::error::Result;
use crate::id::{DfaState, NfaState, RuleId};
use crate::intern::Interner;
use crate::limits::Limit;
use crate::nfa::{Closure, Nfa, Priority};
use crate::sort::sort_distinct;
use crate::work::Work;

/// What the DFA is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    /// Which rule the whole text is a word of. The NFA has no assertions.
    Membership,
    /// Where the leftmost-first match ends: lists are ordered by priority, and cut at a match.
    MatchEnd { anchored: bool },
    /// Where the leftmost-first match from one start ends, with no delay: a state accepts, for its rule, the bit set of the
    /// kinds of symbol before which a match ends in it.
    Attempt,
    /// Where matches start, reading backwards from their end.
    MatchStart,
    /// Which of a lexer's rules accept, before each kind of symbol. See [`Subsets::for_rules`].
    Rules,
}

impl Goal {
    /// Whether lists are ordered by priority.
    #[inline(always)]
    fn is_ordered(self) -> bool {
        matches!(self, Self::MatchEnd { .. } | Self::Attempt)
    }
}

/// How far a construction has come.
#[derive(Clone, Copy)]
pub struct Progress {
    /// The live states found.
    pub states: usize,
    /// Their moves so far, but for those to the dead state.
    pub moves: usize,
    /// The NFA's states that they have led to.
    pub nfa_states: usize,
    pub work: u64,
}

impl Progress {
    pub fn within(self, max_states: usize) -> Result<()> {
        if self.states > max_states { Err(Limit::DfaStates(max_states).into()) } else { Ok(()) }
    }
}

/// A state's key is these fields, and then its NFA states.
const KIND: usize = 0;
const FLAGS: usize = 1;
/// How many of the NFA states are threads of the earliest start: where the search was last idle.
const EARLIEST: usize = 2;
const HEADER: usize = 3;

/// Flag: no match has been seen, so a new thread starts at every position.
const RESTARTS: u32 = 1;
/// Flag: a match ended just before the last symbol.
const MATCHED: u32 = 2;

/// The work for a dead cell of a table, in the passes that will minimise and encode it.
const CELL_WORK: usize = 6;
/// The work of finding the state that a move leads to, and of minimising it.
const MOVE_WORK: usize = 34;

pub struct Subsets<'a> {
    nfa: &'a Nfa,
    alphabet: &'a Alphabet,
    goal: Goal,
    keys: Interner,
    closure: Closure<'a>,
    /// The columns, grouped by the kind that they show before they are read.
    by_kind: Vec<(Kind, Vec<u32>)>,
    /// The kind of each column once it has been read.
    once_read: Vec<Kind>,
    targets: Targets,
    rules: Rules,
    /// The moves of the state being expanded.
    moves: Vec<Move>,
    /// Whether every match so far starts where the search was last idle.
    pub starts_when_idle: bool,
}

impl<'a> Subsets<'a> {
    pub fn new(nfa: &'a Nfa, alphabet: &'a Alphabet, goal: Goal) -> Self {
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
            (
                kind,
                (0..unread.len() as u32)
                    .filter(|&column| unread[column as usize] == kind)
                    .collect::<Vec<_>>(),
            )
        };
        let by_kind = Kind::ALL
            .into_iter()
            .map(columns_of)
            .filter(|(_, columns)| !columns.is_empty())
            .collect::<Vec<_>>();
        let closure = match goal.is_ordered() {
            true => Closure::new(nfa, Priority::LeftmostFirst).pruning_copies(),
            false => Closure::new(nfa, Priority::Ignored),
        };
        let mut keys = Interner::default();
        keys.intern(&[0; HEADER]);
        Self {
            nfa,
            alphabet,
            goal,
            keys,
            closure,
            by_kind,
            targets: Targets::new(once_read.len(), HEADER),
            rules: Rules::default(),
            moves: Vec::new(),
            once_read,
            starts_when_idle: true,
        }
    }

    /// For the NFA of a lexer's rules. A state accepts, for its rule, the number of a list among the
    /// [`acceptances`](Self::acceptances).
    pub fn for_rules(nfa: &'a Nfa, alphabet: &'a Alphabet, is_lazy: &[bool]) -> Self {
        Self { rules: Rules::new(nfa, is_lazy), ..Self::new(nfa, alphabet, Goal::Rules) }
    }

    pub fn acceptances(self) -> Acceptances {
        self.rules.acceptances
    }

    /// The state in which to start after a symbol of column `behind`.
    pub fn start(&mut self, behind: usize) -> DfaState {
        let kind = self.once_read[behind] as u32;
        DfaState::new(match self.goal {
            Goal::MatchEnd { anchored: false } => self.keys.intern(&[kind, RESTARTS, 0]),
            _ => self.keys.intern(&[kind, 0, 0, self.nfa.start.0]),
        })
    }

    /// A state's NFA states, which are sorted unless their order is a priority.
    pub fn members(&self, state: DfaState) -> &[u32] {
        &self.keys.get(state.index())[HEADER..]
    }

    /// Whether a search that is in `state` saw a match end just before the last symbol.
    pub fn has_matched(&self, state: DfaState) -> bool {
        self.keys.get(state.index())[FLAGS] & MATCHED != 0
    }

    /// Builds every reachable state, unless `may_go_on` stops it.
    pub fn determinize(
        &mut self,
        may_go_on: &mut dyn FnMut(Progress) -> Result<()>,
        work: &mut Work,
    ) -> Result<Dfa> {
        Ok(self.explore(may_go_on, CELL_WORK, work)?.to_table())
    }

    /// Builds every reachable state as its live moves, so that those to the dead state cost nothing.
    pub fn determinize_sparse(
        &mut self,
        may_go_on: &mut dyn FnMut(Progress) -> Result<()>,
        work: &mut Work,
    ) -> Result<SparseDfa> {
        self.explore(may_go_on, 0, work)
    }

    fn explore(
        &mut self,
        may_go_on: &mut dyn FnMut(Progress) -> Result<()>,
        dead_cell_work: usize,
        work: &mut Work,
    ) -> Result<SparseDfa> {
        let columns = self.once_read.len();
        let contexts = if self.goal == Goal::Membership { 1 } else { columns };
        let starts = (0..contexts).map(|column| self.start(column)).collect::<Vec<_>>();
        let mut dfa = SparseDfa::new(columns, starts);
        while dfa.len() < self.keys.len() {
            may_go_on(Progress {
                states: self.keys.len() - 1,
                moves: dfa.moves.len(),
                nfa_states: self.closure.seen,
                work: work.spent(),
            })?;
            let (output, moves) = self.expand(DfaState::new(dfa.len()), work)?;
            work.spend(dead_cell_work * (columns - moves.len()))?;
            dfa.push(output, moves);
        }
        Ok(dfa)
    }

    /// A state's output, and its moves in the order of their columns.
    pub(super) fn expand(&mut self, state: DfaState, work: &mut Work) -> Result<(Output, &[Move])> {
        let key = self.keys.get(state.index()).to_vec();
        self.moves.clear();
        let mut accepting_kinds = 0;
        for group in 0..self.by_kind.len() {
            let earliest_steps = self.close(&key, self.by_kind[group].0);
            accepting_kinds |=
                (self.closure.accepted.is_some() as u32) << self.by_kind[group].0 as u32;
            work.spend(40 + 2 * self.closure.visits)?;
            self.distribute(self.by_kind[group].0, earliest_steps, work)?;
            self.number_targets(group, key[FLAGS], work)?;
        }
        if self.by_kind.len() > 1 {
            self.targets.sort_moves(&mut self.moves);
        }
        let output = match (self.goal, self.closure.accepted) {
            (Goal::Membership, Some(rule)) => Output::Accept(rule),
            (Goal::Rules, _) => self.rules.take_list().map_or(Output::None, Output::Accept),
            (Goal::Attempt, _) if accepting_kinds != 0 => Output::Accept(RuleId(accepting_kinds)),
            _ if key[FLAGS] & MATCHED != 0 => Output::Accept(RuleId(0)),
            _ if key[FLAGS] & RESTARTS != 0 && key.len() == HEADER => Output::Idle,
            _ => Output::None,
        };
        Ok((output, &self.moves))
    }

    /// Takes the closure of `key` before a symbol of kind `unread`. Returns how many of its
    /// steps are of the earliest start.
    fn close(&mut self, key: &[u32], unread: Kind) -> usize {
        let read = Kind::ALL[key[KIND] as usize];
        match self.goal {
            Goal::MatchStart => self.closure.begin(unread, read),
            _ => self.closure.begin(read, unread),
        }
        let (members, restarts) = (&key[HEADER..], key[FLAGS] & RESTARTS != 0);
        let earliest = if members.is_empty() { 1 } else { key[EARLIEST] as usize };
        let (mut at, mut earliest_steps, mut earliest_accepts) = (0, 0, false);
        while at < members.len() + restarts as usize {
            self.closure.add(if at < members.len() {
                NfaState(members[at])
            } else {
                self.nfa.start
            });
            at += 1;
            if at == earliest {
                (earliest_steps, earliest_accepts) =
                    (self.closure.steps.len(), self.closure.accepted.is_some());
            }
        }
        if matches!(self.goal, Goal::Rules) {
            self.rules.settle(&mut self.closure, unread);
        } else if !self.goal.is_ordered() {
            self.closure.sort_steps();
        }
        self.starts_when_idle &= earliest_accepts || self.closure.accepted.is_none();
        // Once it is no use, the count would only multiply the states.
        if self.starts_when_idle { earliest_steps } else { 0 }
    }

    /// Adds each step's next state to the target of each class of kind `unread` that it reads.
    fn distribute(&mut self, unread: Kind, earliest_steps: usize, work: &mut Work) -> Result<()> {
        let kinds = if matches!(self.goal, Goal::MatchStart) {
            &self.alphabet.behind
        } else {
            &self.alphabet.ahead
        };
        let (kinds, is_only_kind) = (kinds.as_slice(), self.by_kind.len() == 1);
        let (steps, targets) = (self.closure.steps.as_slice(), self.targets.keys.as_mut_slice());
        let mut step = 0;
        while step < steps.len() {
            let (classes, next) = (self.alphabet.members(steps[step].set), steps[step].next.0);
            work.spend(4 * classes.len())?;
            let mut at = 0;
            while at < classes.len() {
                let class = classes[at].0;
                let target = &mut targets[class as usize];
                at += 1;
                // Only a repeat in a row is dropped. In a sorted list that is every repeat, and in
                // an ordered one the next closure ignores the rest.
                if target.last == next
                    || !(is_only_kind || kinds[class as usize] as u8 == unread as u8)
                {
                    continue;
                }
                if target.last == NO_STATE {
                    self.targets.reached.push(class);
                }
                target.key.push(next);
                target.last = next;
                target.earliest += (step < earliest_steps) as u32;
            }
            step += 1;
        }
        Ok(())
    }

    /// Turns the gathered targets of one group of columns into states.
    fn number_targets(&mut self, group: usize, flags: u32, work: &mut Work) -> Result<()> {
        let matched = matches!(self.goal, Goal::MatchEnd { .. } | Goal::MatchStart)
            && self.closure.accepted.is_some();
        let flags = if matched { MATCHED } else { flags & RESTARTS };
        let (targets, reached) = (self.targets.keys.as_mut_slice(), &mut self.targets.reached);
        // With either flag, a column that no step reads still leads to a live state.
        let columns = if flags == 0 {
            sort_distinct(reached, targets.len());
            reached.as_slice()
        } else {
            self.by_kind[group].1.as_slice()
        };
        let (once_read, end_of_text) = (self.once_read.as_slice(), self.alphabet.len() as u32);
        let (mut at, mut units) = (0, 0);
        while at < columns.len() {
            let (column, target) = (columns[at], &mut targets[columns[at] as usize]);
            at += 1;
            let goes_on = target.last != NO_STATE || (flags == RESTARTS && column != end_of_text);
            if !goes_on && !matched {
                continue;
            }
            let key = target.key.as_mut_slice();
            key[KIND] = if goes_on { once_read[column as usize] as u32 } else { 0 };
            (key[FLAGS], key[EARLIEST]) = (flags, target.earliest);
            units += MOVE_WORK + key.len();
            self.moves.push(Move { column, to: DfaState::new(self.keys.intern(key)) });
            (target.last, target.earliest) = (NO_STATE, 0);
            target.key.truncate(HEADER);
        }
        reached.clear();
        work.spend(units)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::context::Context;
    use crate::nfa::thompson;
    use crate::options::Options;
    use crate::tree::{GroupMode, Lowering};

    /// The DFA, and whether its matches start where it was last idle.
    fn determinized(pattern: &str, goal: Goal) -> (Dfa, bool) {
        let options = Options::default();
        let cx = &mut Context::new(&options);
        let hir = regex_syntax::parse(pattern).unwrap();
        let node = Lowering::new(cx, cx.domain(), GroupMode::Drop).pattern(&hir).unwrap();
        let nfa = thompson::build(&node, &mut cx.work).unwrap();
        let alphabet = Alphabet::new(cx, cx.domain(), &[&nfa]).unwrap();
        let mut subsets = Subsets::new(&nfa, &alphabet, goal);
        (
            subsets.determinize(&mut |progress| progress.within(100), &mut cx.work).unwrap(),
            subsets.starts_when_idle,
        )
    }

    #[test]
    fn the_example_has_three_live_states() {
        let (dfa, _) = determinized("a*ab", Goal::Membership);
        let cells: Vec<u32> = dfa.next.iter().map(|state| state.0).collect();
        // The columns are anything else, `a` and `b`.
        assert_eq!(cells, [[0, 0, 0], [0, 2, 0], [0, 2, 3], [0, 0, 0]].concat());
        assert_eq!(
            dfa.states().filter(|&state| dfa.accepts(state)).collect::<Vec<_>>(),
            [DfaState(3)]
        );
    }

    #[test]
    fn a_preferred_count_stands_for_all_greater_ones() {
        // Without that there would be a state for each of the 465 ranges of counts.
        let (dfa, _) = determinized("(?:a+){0,30}b", Goal::Attempt);
        assert!(dfa.states().count() < 40);
    }

    #[test]
    fn a_match_of_a_later_start_is_noticed() {
        let goal = Goal::MatchEnd { anchored: false };
        assert!(determinized("a+", goal).1);
        // In `aab`, the search is last idle at 0, and the match starts at 1.
        assert!(!determinized("ab", goal).1);
    }
}
