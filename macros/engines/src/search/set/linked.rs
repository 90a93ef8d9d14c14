//! The DFA that finds every rule from every start: Aho and Corasick's, for any patterns.
//!
//! First comes the DFA of the rules from one start. A state of the search is then a set of its states,
//! one for each start that is still alive. Take away the oldest, and what is left is a state too: its
//! *link*. The two differ only on what the oldest can read, so only those moves are made and kept.
//!
//! For `she` and `hex`, the state after `sh` is {sh, h, start}, and its link is {h, start}. It has one
//! move, on `e`, to {she, he, start}. So a list of words costs its length, and not that times its letters.

use crate::search::pattern::Pattern;
use crate::tuning::sets::{CELLS, MOVES_EACH, STATES_EACH};
use kleene_automata::context::Context;
use kleene_automata::dfa::{
    Acceptances, DEAD, Move, Output, Progress, SparseDfa, Subsets, minimize_sparse,
};
use kleene_automata::error::Result;
use kleene_automata::id::{DfaState, ReportId, RuleId};
use kleene_automata::intern::{Interner, Memo};
use kleene_automata::limits::Limit;
use kleene_automata::sort::sort_by;
use kleene_automata::work::Work;

/// The work of following links and finding a state.
const MOVE_WORK: usize = 60;

pub(crate) struct LinkedDfa {
    /// A link comes before the states that have it.
    pub(crate) states: Vec<LinkedState>,
    /// One for each column that can come before the start.
    pub(crate) starts: Vec<DfaState>,
    pub(crate) reports: Vec<Report>,
    moves: Vec<Move>,
}

pub(crate) struct LinkedState {
    pub(crate) link: DfaState,
    /// Whether no match is under way.
    pub(crate) is_idle: bool,
    pub(crate) report: Option<ReportId>,
    oldest: DfaState,
    moves: [usize; 2],
}

/// A match of `rule` ends here, before a symbol of one of these kinds. The lists share their tails.
#[derive(Clone, Copy)]
pub(crate) struct Report {
    pub(crate) rule: RuleId,
    pub(crate) kinds: u8,
    pub(crate) next: Option<ReportId>,
}

impl LinkedDfa {
    pub(super) fn new(cx: &mut Context, union: &Pattern, rules: usize) -> Result<Self> {
        let most = cx.options.max_states;
        let check = |states: usize, moves: usize, covered: usize| {
            let is_within = match most {
                Some(most) => states <= most,
                None => {
                    states <= CELLS / union.columns() + STATES_EACH * covered
                        && moves <= CELLS + 8 * union.columns() + MOVES_EACH * covered
                }
            };
            if is_within { Ok(()) } else { Err(Limit::DfaStates(states).into()) }
        };
        let mut subsets = Subsets::for_rules(&union.nfa, &union.alphabet, &vec![false; rules]);
        let mut may_go_on =
            |progress: Progress| check(progress.states, progress.moves, progress.nfa_states);
        let anchored = minimize_sparse(&subsets.determinize_sparse(&mut may_go_on, &mut cx.work)?);
        let mut linker = Linker {
            dfa: Self {
                states: Vec::new(),
                starts: Vec::new(),
                reports: Vec::new(),
                moves: Vec::new(),
            },
            anchored: &anchored,
            acceptances: subsets.acceptances(),
            sets: Interner::default(),
            lists: Memo::default(),
            is_covered: vec![false; anchored.len()],
            covered: 0,
        };
        linker.begin();
        let mut state = 1;
        while state < linker.dfa.states.len() {
            linker.expand(DfaState::new(state), &mut cx.work)?;
            check(linker.dfa.states.len(), linker.dfa.moves.len(), linker.covered)?;
            state += 1;
        }
        Ok(linker.dfa)
    }

    /// Those in which it differs from its link, in the order of their columns.
    pub(crate) fn moves_from(&self, state: DfaState) -> &[Move] {
        let [first, end] = self.states[state.index()].moves;
        &self.moves[first..end]
    }

    fn next(&self, mut state: DfaState, column: u32) -> DfaState {
        while state.0 != DEAD.0 {
            let moves = self.moves_from(state);
            let (mut low, mut high) = (0, moves.len());
            while low < high {
                let middle = (low + high) / 2;
                match moves[middle].column {
                    listed if listed == column => return moves[middle].to,
                    listed if listed < column => low = middle + 1,
                    _ => high = middle,
                }
            }
            state = self.states[state.index()].link;
        }
        DEAD
    }
}

struct Linker<'a> {
    dfa: LinkedDfa,
    anchored: &'a SparseDfa,
    acceptances: Acceptances,
    /// For each state: whether new starts may follow, the newest start, and then the others in order.
    sets: Interner,
    /// The list that some acceptances make in front of another.
    lists: Memo<Option<ReportId>>,
    is_covered: Vec<bool>,
    covered: usize,
}

/// Where the newest start is in a state's set.
const NEWEST: usize = 1;

impl Linker<'_> {
    /// Makes the dead state and the idle ones.
    fn begin(&mut self) {
        let starts = &self.anchored.starts;
        let restarts = starts[..starts.len() - 1].iter().any(|&start| start != DEAD);
        self.add(&[0, DEAD.0], DEAD, DEAD);
        for &start in starts {
            let idle = self.add(&[u32::from(restarts), start.0], start, DEAD);
            self.dfa.states[idle.index()].is_idle = idle != DEAD;
            self.dfa.starts.push(idle);
        }
    }

    fn expand(&mut self, state: DfaState, work: &mut Work) -> Result<()> {
        let LinkedState { link, oldest, is_idle, .. } = self.dfa.states[state.index()];
        let (first, mut moves) = (self.dfa.moves.len(), self.anchored.moves_from(oldest));
        work.spend(MOVE_WORK * if is_idle { self.dfa.starts.len() } else { moves.len() + 1 })?;
        if is_idle {
            for column in 0..self.dfa.starts.len() as u32 - 1 {
                let direct = moves.first().filter(|live| live.column == column).map(|live| live.to);
                moves = &moves[usize::from(direct.is_some())..];
                let to = self.join(direct.unwrap_or(DEAD), self.dfa.starts[column as usize]);
                self.dfa.moves.push(Move { column, to });
            }
        }
        for &Move { column, to } in moves {
            let otherwise = self.dfa.next(link, column);
            let to = self.join(to, otherwise);
            if to.0 != otherwise.0 {
                self.dfa.moves.push(Move { column, to });
            }
        }
        self.dfa.states[state.index()].moves = [first, self.dfa.moves.len()];
        Ok(())
    }

    /// The state that has `oldest` as well as all that `others` has.
    fn join(&mut self, oldest: DfaState, others: DfaState) -> DfaState {
        let known = self.sets.get(others.index());
        let mut place = NEWEST + 1;
        while place < known.len() && known[place] < oldest.0 {
            place += 1;
        }
        if oldest.0 == DEAD.0 || oldest.0 == known[NEWEST] || known.get(place) == Some(&oldest.0) {
            return others;
        }
        let mut set = known.to_vec();
        set.insert(place, oldest.0);
        self.add(&set, oldest, others)
    }

    fn add(&mut self, set: &[u32], oldest: DfaState, link: DfaState) -> DfaState {
        let number = self.sets.intern(set);
        if number == self.dfa.states.len() {
            self.covered +=
                usize::from(!std::mem::replace(&mut self.is_covered[oldest.index()], true));
            let report = self
                .report(oldest, self.dfa.states.get(link.index()).and_then(|linked| linked.report));
            self.dfa.states.push(LinkedState {
                link,
                is_idle: false,
                report,
                oldest,
                moves: [0; 2],
            });
        }
        DfaState::new(number)
    }

    /// The list of what `oldest` accepts, and then of `others`.
    fn report(&mut self, oldest: DfaState, mut others: Option<ReportId>) -> Option<ReportId> {
        let Output::Accept(list) = self.anchored.outputs[oldest.index()] else { return others };
        let key = [list.0, others.map_or(u32::MAX, |report| report.0)];
        if let Some(&known) = self.lists.get(&key) {
            return known;
        }
        let mut accepted = self.acceptances.list(list).collect::<Vec<_>>();
        sort_by(&mut accepted, |acceptance| acceptance.rule.0.into());
        for alike in accepted.chunk_by(|a, b| a.rule == b.rule) {
            let kinds = alike.iter().map(|acceptance| 1 << acceptance.ahead as u8).sum();
            self.dfa.reports.push(Report { rule: alike[0].rule, kinds, next: others });
            others = Some(ReportId::new(self.dfa.reports.len() - 1));
        }
        *self.lists.insert(&key, others)
    }
}
