//! Lays the rows of a sparse DFA over each other.
//!
//! Rows of several moves go first, each at the next place where it fits. Those of one move then fill
//! the gaps, a chain at a time, so that the end of a word lies together.

use super::overlay::Overlay;
use crate::arena::Arena;
use kleene_automata::alphabet::Kind;
use kleene_automata::classes::Alphabet;
use kleene_automata::dfa::{Output, SparseDfa};
use kleene_automata::id::DfaState;
use kleene_format::looks::KINDS;
use kleene_format::packed_dfa::{Move, PackedDfa};

pub(super) fn write<'a>(
    dfa: &SparseDfa,
    alphabet: &Alphabet,
    columns: &[usize],
    arena: &'a Arena,
) -> PackedDfa<'a> {
    let (places, len) = places(dfa, columns);
    let to = |state: DfaState, column: usize| {
        let accepts =
            if let Output::Accept(kinds) = dfa.outputs[state.index()] { kinds.0 as u8 } else { 0 };
        Move { column: column as u16, accepts, to: places[state.index()] as u32 }.pack()
    };
    let mut moves = [Move::NONE.pack()].repeat(len);
    for (state, place) in places.iter().enumerate() {
        for live in dfa.moves_from(DfaState::new(state)) {
            let column = columns[live.column as usize];
            moves[place + column] = to(live.to, column);
        }
    }
    // With no assertions every start is the same, and is looked for as that of the first kind.
    let mut starts = [to(dfa.starts[0], 0); KINDS];
    for (&start, &kind) in dfa.starts.iter().zip(alphabet.behind.iter().chain([&Kind::Edge])) {
        starts[kind as usize] = to(start, 0);
    }
    let starts = arena.keep_array(std::array::from_fn(|at| starts.as_flattened()[at]));
    PackedDfa { moves: arena.keep(moves.into_flattened()), starts, states: dfa.len() - 1 }
}

/// The place of each state's row, and the cells that they cover. Those with no moves are at 0.
fn places(dfa: &SparseDfa, columns: &[usize]) -> (Vec<usize>, usize) {
    let (mut places, mut overlay, mut cells) = (vec![0; dfa.len()], Overlay::new(), Vec::new());
    let mut put = |state: DfaState, place: usize| {
        cells.clear();
        for live in dfa.moves_from(state) {
            cells.push(columns[live.column as usize]);
        }
        overlay.put((&cells, columns.len()), place)
    };
    let mut place = 0;
    for state in (0..dfa.len()).map(DfaState::new).filter(|&state| dfa.moves_from(state).len() > 1)
    {
        place = put(state, place);
        places[state.index()] = place;
    }
    place = 0;
    for mut state in (0..dfa.len()).map(DfaState::new) {
        while let ([only], 0) = (dfa.moves_from(state), places[state.index()]) {
            place = put(state, place);
            (places[state.index()], state) = (place, only.to);
        }
    }
    (places, overlay.len)
}
