//! Finds how far a DFA can read past a token or a match in vain, and in how many ways at once.
//!
//! A path is *unsure* in a state that need not accept. The paths that have failed are a set of such
//! states, which each symbol moves on and may add to. With the rules `a` and `(?:aaa)*b`, each token of
//! a run of `a` adds one, and the set settles at three. The runtime remembers only those that have looped.

use crate::cycles::longest_walks;
use crate::tuning::loops::LEAST_PATIENCE;
use kleene_automata::around::OracleDfa;
use kleene_automata::dfa::{DEAD, Dfa, minimize};
use kleene_automata::id::DfaState;
use kleene_format::dfa::KNOWN_PATHS;

/// After this much work, every state in a loop or past one is taken to be in one set.
const MAX_WORK: usize = 3_000_000;

#[derive(Clone, Copy)]
pub(crate) struct LongPaths {
    /// A path that reads more bytes than this past its token has been in a loop.
    pub(crate) patience: usize,
    /// The most of them that need remembering at once, up to what there is room for.
    pub(crate) most: usize,
    /// A state of one path too many to remember, if there can be one.
    pub(crate) excess: Option<DfaState>,
}

impl LongPaths {
    /// The long paths of an oracle that is asked `questions`. A path counts whichever answer it ends in.
    pub(crate) fn of_oracle(oracle: &OracleDfa, questions: Vec<DfaState>) -> Option<Self> {
        let asked = minimize(&Dfa { starts: questions, ..oracle.dfa.clone() });
        Self::of(&asked, &asked.states().map(|state| asked.accepts(state)).collect::<Vec<_>>())
    }

    /// The long paths of a search's DFA past a match. In `.*[^A-Z]|[A-Z]` those are in the `.*`.
    pub(crate) fn of_search(dfa: &Dfa) -> Option<Self> {
        let mut pending = Vec::from_iter(dfa.states().filter(|&state| dfa.accepts(state)));
        // Reading on before the first match is not in vain, so those states count as sure.
        let (mut is_sure, mut reads_on) = (vec![true; dfa.len()], false);
        while let Some(state) = pending.pop() {
            let (row, mut column) = (dfa.row(state), 0);
            while column < row.len() {
                let next = row[column];
                if next.0 != DEAD.0 && is_sure[next.0 as usize] && !dfa.accepts(next) {
                    (is_sure[next.index()], reads_on) = (false, true);
                    pending.push(next);
                }
                column += 1;
            }
        }
        reads_on.then(|| Self::of(dfa, &is_sure))?
    }

    /// `None` if a path always fails within a bounded distance.
    pub(crate) fn of(dfa: &Dfa, is_sure: &[bool]) -> Option<Self> {
        let mut edges = Vec::new();
        for state in dfa.states() {
            let (row, mut column, mut last) = (dfa.row(state), 0, DEAD.0);
            while column < row.len() {
                let next = row[column].0;
                if next != DEAD.0 && next != last && !is_sure[next as usize] {
                    edges.push([state.0, next]);
                    last = next;
                }
                column += 1;
            }
        }
        let [into, out_of] = longest_walks(dfa.len(), &edges);
        let is_endless: Vec<bool> = out_of.iter().map(Option::is_none).collect();
        let symbols =
            1 + into.iter().chain(&out_of).flatten().fold(0, |most, &depth| depth.max(most));
        let has_looped: Vec<bool> = into.iter().map(Option::is_none).collect();
        is_endless.contains(&true).then(|| Self {
            patience: LEAST_PATIENCE.max(4 * symbols),
            most: KNOWN_PATHS.min(has_looped.iter().filter(|&&looped| looped).count()),
            excess: excess(dfa, is_sure, &is_endless, &has_looped),
        })
    }
}

/// A bit for each of the unsure states that are on the way into a loop, in one, or past one.
type States = u128;

fn excess(
    dfa: &Dfa,
    is_sure: &[bool],
    is_endless: &[bool],
    has_looped: &[bool],
) -> Option<DfaState> {
    let at_worst = dfa.states().filter(|state| has_looped[state.index()]).nth(KNOWN_PATHS)?;
    let counts = |at: usize| !is_sure[at] && (is_endless[at] || has_looped[at]);
    let members: Vec<DfaState> = dfa.states().filter(|state| counts(state.index())).collect();
    if members.len() > States::BITS as usize {
        return Some(at_worst);
    }
    let mut bits: Vec<States> = vec![0; dfa.len()];
    for (nth, state) in members.iter().enumerate() {
        bits[state.index()] = 1 << nth;
    }
    let in_set = |set: States| {
        members.iter().copied().filter(|member| set & bits[member.index()] != 0).collect()
    };
    let moved = |states: &[DfaState], column: usize| {
        states.iter().fold(0, |set, &state| set | bits[dfa.row(state)[column].index()])
    };
    let ends: Vec<DfaState> =
        dfa.states().filter(|&state| dfa.accepts(state) && is_endless[state.index()]).collect();
    // What a symbol may add: the path of an error, and that of one of the tokens that can end there.
    let additions: Vec<(States, Vec<DfaState>)> = (0..dfa.columns)
        .map(|column| {
            (moved(&dfa.starts, column), [in_set(moved(&ends, column)), vec![DEAD]].concat())
        })
        .collect();

    // A set leads to all that a part of it does, so only the largest are kept.
    let (mut largest, mut pending, mut work) = (vec![0], vec![0], 0);
    while let Some(set) = pending.pop() {
        let states = in_set(set);
        if let Some(&state) =
            states.iter().filter(|state| has_looped[state.index()]).nth(KNOWN_PATHS)
        {
            return Some(state);
        } else if work > MAX_WORK {
            return Some(at_worst);
        }
        for (column, (of_errors, of_tokens)) in additions.iter().enumerate() {
            let next = moved(&states, column) | of_errors;
            for next in of_tokens.iter().map(|state| next | bits[state.index()]) {
                work += states.len() + largest.len();
                if largest.iter().all(|known| next & !known != 0) {
                    for sets in [&mut largest, &mut pending] {
                        sets.retain(|known| known & !next != 0);
                        sets.push(next);
                    }
                }
            }
        }
    }
    None
}
