//! How large each of a search's DFAs may be, given its pattern, the options and the target.

use crate::plan::Profile;
use crate::search::tagged::TaggedDfa;
use crate::search::{Budget, Pattern};
use crate::tuning::budget::{
    AROUND_CELLS, DFA_WORK, GROUP_WORDS, SPARE_TABLE_BYTES, STATES_PER_NFA_STATE, TABLE_BYTES,
};
use crate::tuning::flash::{PIKE_VM_BYTES, PIKE_VM_BYTES_A_STATE, SPARSE_CELL_BYTES};
use kleene_automata::dfa::Dfa;
use kleene_automata::limits::DEFAULT_MAX_STACK;
use kleene_automata::options::Options;
use kleene_format::tagged_dfa::Cell;

/// Bytes that a budget counts for a transition.
const CELL_BYTES: usize = 2;
/// Bytes that a budget counts for a transition of a tagged DFA.
const TAGGED_CELL_BYTES: usize = Cell::SIZE + CELL_BYTES;
/// The most words of the Pike VM's stack for each state of its NFA, when it finds a span: a mark, two words put aside,
/// and a thread of up to two slots in each of two lists. The true size is known only once its tables are written.
const MOST_WORDS_A_STATE: usize = 9;

/// A budget is `None` if the options forbid every DFA.
pub(super) struct Budgets<'a, 'options> {
    pub(super) pattern: &'a Pattern,
    pub(super) options: &'options Options,
    pub(super) profile: Profile,
}

impl Budgets<'_, '_> {
    /// Whether there may be any engine but the Pike VM.
    pub(super) fn allow_tables(&self) -> bool {
        self.options.max_states != Some(0)
    }

    /// Whether there may be tables that only add speed.
    pub(super) fn has_room(&self) -> bool {
        self.allow_tables() && !self.profile.is_compact()
    }

    pub(super) fn usual(&self) -> Option<Budget> {
        self.usual_for(CELL_BYTES)
    }

    /// For a DFA that may have this many cells if it grows only as its pattern does.
    pub(super) fn growing(&self, cells: usize) -> Option<Budget> {
        let may_grow = self.has_room() && self.options.max_states.is_none();
        Some(Budget { grown_cells: if may_grow { cells } else { 0 }, ..self.usual()? })
    }

    /// For a DFA that is seldom read. It may be a few times as large as its pattern is written, whatever that counts.
    pub(super) fn spare(&self) -> Option<Budget> {
        self.spare_for(CELL_BYTES)
    }

    pub(super) fn tagged(&self, is_spare: bool) -> Option<Budget> {
        if is_spare { self.spare_for(TAGGED_CELL_BYTES) } else { self.usual_for(TAGGED_CELL_BYTES) }
    }

    /// With look-around the Pike VM is so much larger and slower that even a small target is given a large DFA.
    pub(super) fn around(&self) -> Option<Budget> {
        let grown_cells = if self.options.max_states.is_none() { AROUND_CELLS } else { 0 };
        Some(Budget { grown_cells, work: self.options.max_work / 4, ..self.usual()? })
    }

    fn usual_for(&self, cell_bytes: usize) -> Option<Budget> {
        let (states, work) = match self.options.max_states {
            Some(0) => return None,
            Some(states) => (states, self.options.max_work / 4),
            None => {
                ((TABLE_BYTES / (cell_bytes * self.pattern.columns())).saturating_sub(1), DFA_WORK)
            }
        };
        Some(Budget { states, work, grown_cells: 0 })
    }

    fn spare_for(&self, cell_bytes: usize) -> Option<Budget> {
        let (usual, row_bytes) = (self.usual_for(cell_bytes)?, cell_bytes * self.pattern.columns());
        let states = (SPARE_TABLE_BYTES / row_bytes).max(self.states_in_proportion());
        Some(Budget { states: states.min(usual.states), ..usual })
    }

    fn states_in_proportion(&self) -> usize {
        STATES_PER_NFA_STATE * self.pattern.written
    }

    /// Whether the pattern is written so briefly that a spare DFA is smaller than a usual one.
    pub(super) fn is_short(&self) -> bool {
        self.usual().is_some_and(|usual| self.states_in_proportion() < usual.states)
    }

    /// Whether a program may stand in for a large DFA: the user has not asked for one, and the Pike VM behind the program is
    /// sure to fit `max_stack`.
    pub(super) fn allow_stand_in(&self) -> bool {
        let words = (MOST_WORDS_A_STATE * (self.pattern.nfa.states.len() + 1)).max(GROUP_WORDS);
        self.options.max_states.is_none()
            && self.pattern.around.is_none()
            && words.saturating_mul(size_of::<u64>()) <= self.options.max_stack
    }

    pub(super) fn is_worth_rows(&self, dfa: &Dfa) -> bool {
        self.is_worth((dfa.next.len() as f32 * SPARSE_CELL_BYTES) as usize)
    }

    pub(super) fn is_worth_tagged(&self, dfa: &TaggedDfa) -> bool {
        self.is_worth(TAGGED_CELL_BYTES * dfa.cells.len())
    }

    /// Whether a table of so many bytes is wanted. For size it must not be far larger than the Pike VM, unless the
    /// options bound one of the two.
    fn is_worth(&self, bytes: usize) -> bool {
        let Options { max_states, max_stack, .. } = *self.options;
        let of_pike_vm = PIKE_VM_BYTES_A_STATE * self.pattern.nfa.states.len();
        !self.profile.is_for_size()
            || max_states.is_some()
            || max_stack < DEFAULT_MAX_STACK
            || bytes <= PIKE_VM_BYTES + of_pike_vm
    }
}
