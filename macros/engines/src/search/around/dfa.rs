//! The DFA of a pattern with look-around. It follows one start, and learns of a match one symbol late.
//!
//! Where that symbol does not settle the match's condition, the move is a *question* for the oracle,
//! with a move for each answer. A yes cuts off the threads of lower priority, and a no does not.
//!
//! An attempt is *covering* while each later start would only have joined its threads. If it then
//! fails, so would they have. So `\w+(?=\()` reads each word once, and never leaves its loop.

use crate::cycles::near_cycles;
use crate::long_paths::LongPaths;
use crate::search::acceleration::accelerated_states;
use crate::search::{AroundPattern, Budget, Pattern};
use kleene_automata::alphabet::Kind;
use kleene_automata::dfa::{DEAD, Dfa, Output, minimize};
use kleene_automata::error::Result;
use kleene_automata::id::{DfaState, NfaState, RuleId};
use kleene_automata::intern::Interner;
use kleene_automata::limits::Limit;
use kleene_automata::nfa::{Closure, Priority};
use kleene_automata::work::Work;
use kleene_format::prefilter::NibbleSet;

/// What a state means to a search. They are in the order of the table's rows.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(crate) enum Phase {
    Dead,
    /// No attempt is under way.
    Idle,
    Covering,
    /// It has matched, and has covered each start since. So the next search reads this text only once
    /// more. To a search it is ordinary.
    Trailing,
    Ordinary,
    /// A match ended one symbol ago.
    Matched,
    /// It is no state, but asks the oracle. Its first column is for a yes, and its second for a no.
    Question(DfaState),
}

impl Phase {
    const STATES: [Self; 6] =
        [Self::Dead, Self::Idle, Self::Covering, Self::Trailing, Self::Ordinary, Self::Matched];

    pub(crate) fn number(self) -> u32 {
        match self {
            Self::Question(asked) => Self::STATES.len() as u32 + asked.0,
            _ => Self::STATES.iter().take_while(|&&phase| phase != self).count() as u32,
        }
    }

    fn numbered(number: u32) -> Self {
        let question = || Self::Question(DfaState(number - Self::STATES.len() as u32));
        Self::STATES.get(number as usize).copied().unwrap_or_else(question)
    }
}

pub(crate) struct AroundDfa {
    /// It has a start for each context.
    pub(crate) dfa: Dfa,
    /// The loops that vectors can skip through.
    pub(crate) accelerated: Vec<(DfaState, NibbleSet)>,
    /// How the oracle's paths behave, if they can be of any length.
    pub(crate) long_paths: Option<LongPaths>,
    /// Whether there is a bound on what is read again after an attempt, and the oracle can remember all
    /// its long paths.
    pub(crate) is_linear: bool,
}

impl AroundDfa {
    pub(crate) fn new(
        pattern: &Pattern,
        around: &AroundPattern,
        budget: Budget,
        work: &mut Work,
    ) -> Result<Self> {
        let (columns, contexts) = (pattern.columns(), &around.unfolded.contexts);
        let mut builder = AroundSubsets {
            pattern,
            around,
            closure: Closure::new(&around.unfolded.nfa, Priority::Ignored),
            keys: Interner::default(),
            takers: vec![Vec::new(); columns],
        };
        builder.keys.intern(&[Phase::Dead.number(), DEAD.0]);
        let starts = contexts.states().map(|context| builder.idle(context)).collect::<Vec<_>>();
        let mut dfa = Dfa { columns, next: Vec::new(), outputs: Vec::new(), starts };
        while dfa.len() < builder.keys.len() {
            if builder.keys.len() - 1 > budget.states.max(budget.grown_cells / columns) {
                return Err(Limit::DfaStates(budget.states).into());
            }
            let key = builder.keys.get(dfa.len()).to_vec();
            work.spend(30 * columns)?;
            let phase = Phase::numbered(key[0]);
            match phase {
                Phase::Dead => {}
                Phase::Question(_) => {
                    dfa.next.extend(key[1..].iter().map(|&outcome| DfaState(outcome)))
                }
                _ => builder.expand(phase, &key, &mut dfa.next, work)?,
            }
            dfa.outputs.push(match phase {
                Phase::Dead | Phase::Trailing | Phase::Ordinary => Output::None,
                _ => Output::Accept(RuleId(key[0])),
            });
            dfa.next.resize(dfa.len() * columns, DEAD);
        }
        let phases = dfa.states().map(|state| Phase::numbered(builder.keys.get(state.index())[0]));
        let (can_wander, dfa) = (can_wander(&dfa, &phases.collect::<Vec<_>>()), minimize(&dfa));
        let accelerated = accelerated_states(&dfa, pattern);
        let mut built = Self { dfa, accelerated, long_paths: None, is_linear: false };
        built.long_paths = LongPaths::of_oracle(&around.oracle, built.questions());
        built.is_linear = (pattern.is_anchored || !can_wander)
            && built.long_paths.as_ref().is_none_or(|paths| paths.excess.is_none());
        Ok(built)
    }

    pub(crate) fn phase(&self, state: DfaState) -> Phase {
        match self.dfa.rule(state) {
            Some(number) => Phase::numbered(number.0),
            None if state == DEAD => Phase::Dead,
            None => Phase::Ordinary,
        }
    }

    /// The states in which the oracle may be asked to start.
    pub(crate) fn questions(&self) -> Vec<DfaState> {
        let asked =
            |state| if let Phase::Question(asked) = self.phase(state) { Some(asked) } else { None };
        self.dfa.states().filter_map(asked).collect()
    }
}

/// Whether it can read any distance past where any number of later attempts will start.
fn can_wander(dfa: &Dfa, phases: &[Phase]) -> bool {
    let is_unsettled =
        |state: &DfaState| matches!(phases[state.index()], Phase::Ordinary | Phase::Question(_));
    let mut edges = Vec::new();
    for from in dfa.states().filter(is_unsettled) {
        let row = dfa.row(from).chunk_by(|a, b| a == b).map(|alike| alike[0]);
        edges.extend(row.filter(is_unsettled).map(|to| [from.0, to.0]));
    }
    near_cycles(dfa.len(), &edges).contains(&true)
}

/// A key is the phase's number, the context if later starts are still covered, and the threads.
struct AroundSubsets<'a> {
    pattern: &'a Pattern,
    around: &'a AroundPattern,
    closure: Closure<'a>,
    keys: Interner,
    /// For each column, the places of the closure's steps that read it.
    takers: Vec<Vec<usize>>,
}

/// How much of a closure is the attempt's own. The rest is what a start here would add.
#[derive(Clone, Copy)]
struct Share {
    steps: usize,
    accepts: usize,
}

impl AroundSubsets<'_> {
    fn idle(&mut self, context: DfaState) -> DfaState {
        match context {
            DEAD => DEAD,
            _ => DfaState::new(self.keys.intern(&[Phase::Idle.number(), context.0])),
        }
    }

    fn expand(
        &mut self,
        phase: Phase,
        key: &[u32],
        row: &mut Vec<DfaState>,
        work: &mut Work,
    ) -> Result<()> {
        let (context, closure) = (DfaState(key[1]), &mut self.closure);
        let entry = self.around.unfolded.entry(context);
        closure.begin(Kind::Other, Kind::Other);
        key[2..].iter().for_each(|&thread| closure.add(NfaState(thread)));
        entry.filter(|_| phase == Phase::Idle).into_iter().for_each(|entry| closure.add(entry));
        let share = Share { steps: closure.steps.len(), accepts: closure.accepts.len() };
        entry.into_iter().for_each(|entry| closure.add(entry));

        work.spend(4 * closure.visits)?;
        self.takers.iter_mut().for_each(Vec::clear);
        for (place, step) in closure.steps.iter().enumerate() {
            for class in self.pattern.alphabet.members(step.set) {
                self.takers[class.index()].push(place);
            }
        }
        for column in 0..self.takers.len() {
            let (threads, accepts) = (self.takers[column].len(), self.closure.accepts.len());
            work.spend((60 + threads * (16 + threads / 8)) * (1 + accepts))?;
            row.push(self.cell((phase, context), share, column));
        }
        Ok(())
    }

    /// The states that the first `steps` of the closure lead to.
    fn threads(&self, steps: usize, column: usize) -> Vec<u32> {
        let mut threads = Vec::new();
        for &place in self.takers[column].iter().take_while(|&&place| place < steps) {
            let next = self.closure.steps[place].next.0;
            if !threads.contains(&next) {
                threads.push(next);
            }
        }
        threads
    }

    fn state(&mut self, phase: Phase, context: DfaState, threads: &[u32]) -> DfaState {
        DfaState::new(self.keys.intern(&[&[phase.number(), context.0], threads].concat()))
    }

    fn cell(
        &mut self,
        (phase, context): (Phase, DfaState),
        share: Share,
        column: usize,
    ) -> DfaState {
        let (oracle, contexts) = (&self.around.oracle, &self.around.unfolded.contexts);
        let ask = |&(conclusion, steps): &(RuleId, usize)| {
            (oracle.dfa.row(oracle.question(conclusion))[column], steps)
        };
        let mut asked = self.closure.accepts.iter().map(ask).collect::<Vec<_>>();
        let may_match_here = asked.drain(share.accepts..).any(|(question, _)| question != DEAD);
        let next = contexts.row(context).get(column).copied().unwrap_or(DEAD);
        // Where no later match can start, an attempt covers them all.
        let was_covering = context != DEAD || phase == Phase::Covering;
        let is_past_match = matches!(phase, Phase::Matched | Phase::Trailing);
        let all = self.threads(usize::MAX, column).len();
        let mut keeping = |steps, has_matched| {
            let threads = self.threads(steps, column);
            let covers = was_covering && !may_match_here && threads.len() == all;
            let context = if covers && !threads.is_empty() { next } else { DEAD };
            match (covers, &threads[..]) {
                _ if has_matched => self.state(Phase::Matched, context, &threads),
                (true, []) if !is_past_match => self.idle(next),
                (_, []) => DEAD,
                (false, _) => self.state(Phase::Ordinary, DEAD, &threads),
                _ if is_past_match => self.state(Phase::Trailing, context, &threads),
                _ => self.state(Phase::Covering, context, &threads),
            }
        };
        let sure = asked.iter().position(|&(question, _)| question == oracle.yes);
        let mut cell = keeping(sure.map_or(share.steps, |place| asked[place].1), sure.is_some());
        let open = asked[..sure.unwrap_or(asked.len())].iter().filter(|pending| pending.0 != DEAD);
        let open =
            open.map(|&(question, steps)| (question, keeping(steps, true))).collect::<Vec<_>>();
        for &(question, yes) in open.iter().rev() {
            if yes != cell {
                cell = self.state(Phase::Question(question), yes, &[cell.0]);
            }
        }
        cell
    }
}
