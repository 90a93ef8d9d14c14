//! A language's canonical form: fewest states, and fewest classes.

use super::minimize::minimize_sparse;
use super::sparse::{Move, SparseDfa};
use super::subset::{Goal, Subsets};
use super::{DEAD, Dfa};
use crate::alphabet::{Symbol, SymbolSet};
use crate::classes::Alphabet;
use crate::context::Context;
use crate::error::Result;
use crate::id::DfaState;
use crate::intern::Interner;
use crate::limits::{DEFAULT_MAX_STATES, Limit};
use crate::nfa::Nfa;
use crate::work::Work;

/// The work of clearing a cell of the table. It also keeps the table below 600 MB by default.
const CLEARING_WORK: usize = 2;

pub struct MinimalDfa {
    pub dfa: Dfa,
    /// The symbols of each column, in the order of their lowest members.
    pub classes: Vec<SymbolSet>,
    /// The live moves of `dfa`, for walks that would otherwise wade through dead cells.
    pub(super) sparse: SparseDfa,
}

impl MinimalDfa {
    /// The minimal DFA of an NFA without assertions, within the option `max_states`.
    pub fn new(cx: &mut Context, nfa: &Nfa) -> Result<Self> {
        let alphabet = Alphabet::new(cx, cx.domain(), &[nfa])?;
        let minimal = with_room(cx, |room, work| Self::within(nfa, &alphabet, room, work))?;
        check_states(cx, minimal.state_count())?;
        Ok(minimal)
    }

    /// The minimal DFA, if the subset construction stays within `max_states`.
    pub fn within(
        nfa: &Nfa,
        alphabet: &Alphabet,
        max_states: usize,
        work: &mut Work,
    ) -> Result<Self> {
        let subsets = Subsets::new(nfa, alphabet, Goal::Membership)
            .determinize_sparse(&mut |progress| progress.within(max_states), work)?;
        let (sparse, classes) = merge_columns(minimize_sparse(&subsets), &alphabet.classes);
        work.spend(CLEARING_WORK.saturating_mul(sparse.len()).saturating_mul(sparse.columns))?;
        Ok(Self { dfa: sparse.to_table(), classes, sparse })
    }

    pub fn start(&self) -> DfaState {
        self.dfa.starts[0]
    }

    /// The number of states, the dead one not counted.
    pub fn state_count(&self) -> usize {
        self.dfa.len() - 1
    }

    /// Where `word` leads from `state`.
    pub fn run(&self, state: DfaState, word: &[Symbol]) -> DfaState {
        word.iter().fold(state, |state, &symbol| {
            let class = self.classes.iter().position(|class| class.contains(symbol));
            class.map_or(DEAD, |class| self.dfa.row(state)[class])
        })
    }
}

/// Gives a subset construction its most states. The option `max_states` is a limit on the minimal DFA,
/// so that is some way above it.
pub fn with_room<T>(
    cx: &mut Context,
    build: impl FnOnce(usize, &mut Work) -> Result<T>,
) -> Result<T> {
    let limit = cx.options.max_states.unwrap_or(DEFAULT_MAX_STATES);
    let room = limit.max(DEFAULT_MAX_STATES).saturating_add(DEFAULT_MAX_STATES / 4);
    build(room, &mut cx.work).map_err(|error| match error.limit {
        Some(Limit::DfaStates(_)) => Limit::DfaStates(limit).into(),
        _ => error,
    })
}

/// Holds a minimal DFA's live states to the option `max_states`.
pub fn check_states(cx: &Context, states: usize) -> Result<()> {
    let limit = cx.options.max_states.unwrap_or(DEFAULT_MAX_STATES);
    if states > limit { Err(Limit::DfaStates(limit).into()) } else { Ok(()) }
}

/// Makes one column of those that have the same moves, and one class of their symbols.
fn merge_columns(dfa: SparseDfa, classes: &[SymbolSet]) -> (SparseDfa, Vec<SymbolSet>) {
    let mut contents = vec![Vec::new(); dfa.columns];
    let columns = contents.as_mut_slice();
    for state in 0..dfa.len() as u32 {
        let (moves, mut at) = (dfa.moves_from(DfaState(state)), 0);
        while at < moves.len() {
            let column = &mut columns[moves[at].column as usize];
            column.push(state);
            column.push(moves[at].to.0);
            at += 1;
        }
    }
    let (mut distinct, mut alike) = (Interner::default(), Vec::<Vec<&SymbolSet>>::new());
    // Only the first of several alike columns has a number in the result.
    let mut numbers = Vec::new();
    for (column, class) in contents.into_iter().zip(classes) {
        let number = distinct.intern(&column);
        numbers.push((number == alike.len()).then_some(number as u32));
        alike.resize(distinct.len(), Vec::new());
        alike[number].push(class);
    }
    let classes: Vec<SymbolSet> = alike.into_iter().map(SymbolSet::union_of).collect();
    if classes.len() == dfa.columns {
        return (dfa, classes);
    }
    let (mut merged, mut kept) = (SparseDfa::new(classes.len(), dfa.starts.clone()), Vec::new());
    let numbers = numbers.as_slice();
    for (state, &output) in dfa.outputs.iter().enumerate() {
        let (moves, mut at) = (dfa.moves_from(DfaState::new(state)), 0);
        while at < moves.len() {
            if let Some(column) = numbers[moves[at].column as usize] {
                kept.push(Move { column, to: moves[at].to });
            }
            at += 1;
        }
        merged.push(output, &kept);
        kept.clear();
    }
    (merged, classes)
}
