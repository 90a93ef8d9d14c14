//! The speed tables of a `dfa!`.

use super::dfa::Compact;
use crate::arena::Arena;
use crate::engine::Engine;
use crate::kernel::Positions;
use crate::plan::{ByTarget, DfaPlan, KernelPlan, LongPlan, SteppingPlan, WalkPlan};
use kleene_format::dfa::Dfa;
use kleene_format::kernel::{
    Kernel, LongInput, Maps, Positional, Runs, SHIFT_BITS, Stepping, Walk,
};

/// What `dfa!` emits for one kind of target.
#[derive(Clone, Copy)]
pub struct DfaTables<'a> {
    /// The compact table.
    pub dfa: Dfa<'a>,
    /// A small target has none.
    pub kernel: Option<Kernel<'a>>,
}

impl<'a> DfaTables<'a> {
    pub(crate) fn write(plan: &DfaPlan, arena: &'a Arena) -> ByTarget<Self> {
        let compact = Compact::new(&plan.dfa, arena);
        let kernel = match &plan.kernel {
            KernelPlan::Positional(positions) => Kernel::Positional(positional(positions, arena)),
            KernelPlan::Runs { runs, is_forced, otherwise } => Kernel::Runs(Runs {
                class_bits: arena.keep_array(runs.class_bits),
                steps: arena.keep(runs.steps.iter().flat_map(|step| step.pack()).collect()),
                is_forced: *is_forced,
                otherwise: walk(&compact, *otherwise, arena),
            }),
            KernelPlan::Walk(plan) => Kernel::Walk(walk(&compact, *plan, arena)),
        };
        ByTarget {
            large: Self { dfa: compact.beside(&kernel), kernel: Some(kernel) },
            small: Self { dfa: compact.header, kernel: None },
        }
    }

    /// The kernel, and what it does about long inputs.
    pub fn engines(&self) -> Vec<Engine> {
        let (kernel, walk) = match self.kernel {
            None => return Vec::new(),
            Some(Kernel::Positional(_)) => return vec![Engine::Positional],
            Some(Kernel::Runs(runs)) => (Engine::Runs, runs.otherwise),
            Some(Kernel::Walk(walk)) => match walk.stepping {
                Stepping::Table => (Engine::Table, walk),
                Stepping::Decode => (Engine::Decode, walk),
                Stepping::Shift(_) => (Engine::Shift, walk),
            },
        };
        let long_input = match (walk.long_input, walk.stepping) {
            (LongInput::Maps(_), _) => Engine::Maps,
            (LongInput::Steps, _) | (_, Stepping::Shift(_)) => Engine::Steps,
            (LongInput::Streams, _) => Engine::Streams,
        };
        vec![kernel, long_input]
    }
}

fn positional<'a>(Positions(sets): &Positions, arena: &'a Arena) -> Positional<'a> {
    let (len, ranges) = (sets.len(), sets.iter().fold(0, |most, set| set.ranges().len().max(most)));
    let mut addends = Vec::new();
    for word in 0..len.div_ceil(8) {
        for nth in 0..ranges {
            // A position with fewer ranges has some of them twice.
            let lanes: [[u8; 2]; 8] = std::array::from_fn(|lane| {
                let own = sets[Positional::position(len, word, lane)].ranges();
                Positional::addends(own[nth % own.len()].map(|end| end as u8))
            });
            addends.extend([0, 1].map(|end| lanes.map(|lane| lane[end])).as_flattened());
        }
    }
    Positional { addends: arena.keep(addends), len, ranges }
}

fn walk<'a>(compact: &Compact, plan: WalkPlan, arena: &'a Arena) -> Walk<'a> {
    let stepping = match plan.stepping {
        SteppingPlan::Table => Stepping::Table,
        SteppingPlan::Decode => Stepping::Decode,
        SteppingPlan::Shift => Stepping::Shift(arena.keep_array(shifts(compact))),
    };
    let long_input = match plan.long_input {
        LongPlan::Steps => LongInput::Steps,
        LongPlan::Streams => LongInput::Streams,
        LongPlan::Maps { size, in_pairs } => {
            let functions = arena.keep(functions(compact, size.bytes(), in_pairs));
            LongInput::Maps(Maps { functions, size, in_pairs })
        }
    };
    Walk { stepping, long_input }
}

/// For each byte, the bit offset of every state's successor, at that state's own bit offset.
fn shifts(compact: &Compact) -> [u8; 8 * 256] {
    let packed = |column| -> u64 {
        (0..compact.layout.rows.len())
            .map(|row| ((compact.next_row(row, column) * SHIFT_BITS) as u64) << (row * SHIFT_BITS))
            .sum()
    };
    let columns: Vec<u64> = (0..compact.layout.stride).map(packed).collect();
    let mut shifts = [0; 8 * 256];
    for (bytes, &column) in shifts.as_chunks_mut().0.iter_mut().zip(&compact.classes.map) {
        *bytes = columns[usize::from(column)].to_le_bytes();
    }
    shifts
}

/// The function from rows to rows of each pair of columns, or of each column.
fn functions(compact: &Compact, size: usize, in_pairs: bool) -> Vec<u8> {
    let rows = compact.layout.rows.len();
    let function = |column| {
        (0..size).map(move |row| if row < rows { compact.next_row(row, column) as u8 } else { 0 })
    };
    let singles: Vec<Vec<u8>> =
        (0..compact.layout.stride).map(|column| function(column).collect()).collect();
    if !in_pairs {
        return singles.concat();
    }
    let mut pairs = Vec::new();
    for first in &singles {
        for second in &singles {
            pairs.extend(first.iter().map(|&row| second[usize::from(row)]));
        }
    }
    pairs
}
