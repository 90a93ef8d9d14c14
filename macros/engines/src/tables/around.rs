//! The tables that stand for look-around, in a search and in a lexer.

use super::arrays::{cells, transitions};
use super::layout::Layout;
use super::pike_vm;
use crate::arena::Arena;
use crate::long_paths::LongPaths;
use crate::plan::Profile;
use crate::reach::{reach, resets};
use crate::search::around::{self, Phase};
use crate::search::{MarkedNfa, Pattern};
use kleene_automata::around::OracleDfa;
use kleene_automata::dfa::Dfa;
use kleene_automata::id::DfaState;
use kleene_automata::syntax::look_around::Length;
use kleene_format::around::{
    AroundDfa, AroundGroups, AroundVm, Contexts, InnerGroup, Numbers, Oracle,
};
use kleene_format::cells::Width;

pub(super) fn numbers<'a>(values: &[u32], arena: &'a Arena) -> Numbers<'a> {
    let width = Width::holding(values.iter().fold(0, |most, &value| value.max(most)));
    Numbers { bytes: arena.keep(cells(values, width)), width }
}

/// The cells of a DFA whose rows and states keep their numbers.
fn plain<'a>(dfa: &Dfa, columns: &[usize], arena: &'a Arena) -> Numbers<'a> {
    let mut layout = Layout::new(dfa, columns.len(), |_| 0);
    layout.values = (0..dfa.len() as u32).collect();
    numbers(&layout.cells(dfa, columns), arena)
}

pub(super) fn contexts<'a>(dfa: &Dfa, columns: &[usize], arena: &'a Arena) -> Contexts<'a> {
    let mut by_column = vec![0; columns.len()];
    for (reset, &column) in resets(dfa).into_iter().zip(columns) {
        by_column[column] = reset.map_or(0, |state| state.0 + 1);
    }
    Contexts {
        next: plain(dfa, columns, arena),
        resets: numbers(&by_column, arena),
        first: dfa.starts[0].index(),
        reach: reach(dfa).map_or(u32::MAX, |symbols| symbols as u32),
    }
}

/// One that is never asked has no cells.
pub(super) fn oracle<'a>(
    (oracle, is_asked): (&OracleDfa, bool),
    long_paths: Option<&LongPaths>,
    columns: &[usize],
    arena: &'a Arena,
) -> Oracle<'a> {
    Oracle {
        next: if is_asked { plain(&oracle.dfa, columns, arena) } else { numbers(&[], arena) },
        yes: oracle.yes.index(),
        patience: long_paths.map_or(u32::MAX, |paths| paths.patience as u32),
    }
}

pub(super) fn dfa<'a>(
    around: &around::AroundDfa,
    may_skip: bool,
    columns: &[usize],
    arena: &'a Arena,
) -> AroundDfa<'a> {
    let (dfa, stride) = (&around.dfa, columns.len());
    let rank = |state| around.phase(state).number().min(Phase::Matched.number() + 1) as usize;
    let mut layout = Layout::new(dfa, stride, rank);
    let rows = layout.rows.partition_point(|&state| around.phase(state) <= Phase::Matched);
    let asking = layout.rows.split_off(rows);
    for (nth, state) in asking.iter().enumerate() {
        layout.values[state.index()] = (rows * stride + 3 * nth) as u32;
    }
    let value = |state: &DfaState| layout.values[state.index()];
    let mut all = layout.cells(dfa, columns);
    for state in asking {
        if let (Phase::Question(asked), [yes, no, ..]) = (around.phase(state), dfa.row(state)) {
            all.extend([asked.0, value(yes), value(no)]);
        }
    }
    let first = |phase| stride * layout.rows.partition_point(|&state| around.phase(state) < phase);
    let skipped = &around.accelerated[..if may_skip { around.accelerated.len() } else { 0 }];
    AroundDfa {
        table: transitions(&all, &dfa.starts.iter().map(value).collect::<Vec<_>>(), arena),
        first_covering: first(Phase::Covering),
        first_ordinary: first(Phase::Ordinary),
        first_matched: first(Phase::Matched),
        first_question: rows * stride,
        loops: numbers(&skipped.iter().map(|looping| value(&looping.0)).collect::<Vec<_>>(), arena),
        exits: arena.keep(skipped.iter().flat_map(|looping| looping.1).collect()),
    }
}

/// The Pike VM for a pattern that has groups inside look-around.
pub(super) fn groups<'a>(
    pattern: &Pattern,
    marked: &MarkedNfa,
    (columns, profile): (&[usize], Profile),
    arena: &'a Arena,
) -> AroundGroups<'a> {
    let mut nfa = pike_vm::write((pattern, &marked.nfa), (columns, profile), arena);
    // A body gives both ends of its group at once.
    nfa.slots_per_pass = nfa.slots_per_pass.max(2);
    let starts = numbers(&pike_vm::numbers_of(&marked.nfa, &marked.attempts, profile), arena);
    let inner = marked.inner.iter().flat_map(|group| {
        let (bytes, characters) = match group.back {
            Length::Bytes(bytes) => (bytes as usize, 0),
            Length::Characters(characters) => (0, characters as usize),
        };
        let (slot, starts) = (2 * group.number as usize - 2, group.body * marked.contexts.len());
        InnerGroup { slot, starts, bytes, characters }.pack().map(|field| field as u32)
    });
    AroundGroups {
        vm: AroundVm { contexts: contexts(&marked.contexts, columns, arena), nfa, starts },
        inner: numbers(&Vec::from_iter(inner), arena),
    }
}
