//! The speed tables of a `dfa!`.

use super::arrays::size;
use super::decoder;
use super::dfa::{Compact, for_profile};
use crate::arena::Arena;
use crate::engine::Engine;
use crate::kernel::{Functions, Positions};
use crate::plan::{DfaPlan, KernelPlan, LongPlan, MapsPlan, Profile, SteppingPlan, WalkPlan};
use kleene_format::dfa::Dfa;
use kleene_format::kernel::{
    Kernel, LongInput, Maps, Pairs, Positional, Quads, SHIFT_BITS, Stepping, Walk,
};
use kleene_format::vectors::Vectors;

/// What `dfa!` emits for one kind of target.
#[derive(Clone, Copy)]
pub struct DfaTables<'a> {
    /// The compact table.
    pub dfa: Dfa<'a>,
    /// Only speed on a large target calls for one.
    pub kernel: Option<Kernel<'a>>,
    /// The states over the user's symbols, the dead one not counted.
    pub state_count: usize,
}

impl<'a> DfaTables<'a> {
    pub(crate) fn write(plan: &DfaPlan, profile: Profile, arena: &'a Arena) -> Self {
        let compact = Compact::new(&plan.dfa, profile, arena);
        Self {
            dfa: for_profile(compact.header, None, profile, arena),
            kernel: (!profile.is_compact()).then(|| Self::kernel(plan, &compact, arena)),
            state_count: plan.dfa.state_count,
        }
    }

    fn kernel(plan: &DfaPlan, compact: &Compact<'a>, arena: &'a Arena) -> Kernel<'a> {
        let walk = |plan| walk(compact, plan, arena);
        match &plan.kernel {
            KernelPlan::Positional(positions) => Kernel::Positional(positional(positions, arena)),
            KernelPlan::Quads { is_forced, otherwise } => {
                let singles = functions(compact, compact.layout.rows.len());
                let (distinct, numbers) = singles.in_pairs().distinct();
                Kernel::Quads(Quads {
                    pairs: arena
                        .keep_array(std::array::from_fn(|at| *numbers.get(at).unwrap_or(&0))),
                    distinct: distinct.len() as u8,
                    functions: padded(distinct.in_pairs(), arena),
                    is_forced: *is_forced,
                    otherwise: walk(*otherwise),
                })
            }
            KernelPlan::Walk(plan) => Kernel::Walk(walk(*plan)),
        }
    }

    /// The bytes in all the arrays that are of use with these vectors.
    pub fn table_bytes(&self, vectors: Vectors) -> usize {
        size(&self.dfa) + size(&self.kernel.map(|kernel| kernel.usable_by(vectors)))
    }

    /// The kernel, and what it does about long inputs.
    pub fn engines(&self) -> Vec<Engine> {
        let (kernel, walk) = match self.kernel {
            None => return Vec::new(),
            Some(Kernel::Positional(_)) => return vec![Engine::Positional],
            Some(Kernel::Quads(quads)) => (Engine::Quads, quads.otherwise),
            Some(Kernel::Walk(walk @ Walk { pairs: Some(_), .. })) => (Engine::Pairs, walk),
            Some(Kernel::Walk(walk)) => match walk.stepping {
                Stepping::Table => (Engine::Table, walk),
                Stepping::Decode(_) => (Engine::Decode, walk),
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
                let ranges = sets[Positional::position(len, word, lane)].ranges();
                Positional::addends(ranges[nth % ranges.len()].map(|end| end as u8))
            });
            addends.extend_from_slice([0, 1].map(|end| lanes.map(|lane| lane[end])).as_flattened());
        }
    }
    Positional { addends: arena.keep(addends), len, ranges }
}

fn walk<'a>(compact: &Compact<'a>, plan: WalkPlan, arena: &'a Arena) -> Walk<'a> {
    let stepping = match plan.stepping {
        SteppingPlan::Table => Stepping::Table,
        SteppingPlan::Decode { by_vectors } => Stepping::Decode(by_vectors.then(|| {
            let (classes, columns) = (&compact.header.classes, compact.header.columns as u8);
            let of_columns = (0..columns).collect::<Vec<_>>();
            decoder::write(classes, &compact.classes.wide, of_columns, columns, arena)
        })),
        SteppingPlan::Shift => Stepping::Shift(arena.keep_array(shifts(compact))),
    };
    let long_input = match plan.long_input {
        LongPlan::Steps => LongInput::Steps,
        LongPlan::Streams => LongInput::Streams,
        LongPlan::Maps(maps_plan) => LongInput::Maps(maps(compact, maps_plan, arena)),
    };
    let pairs = plan.pairs.map(|maps_plan| {
        let place = |byte: usize| match plan.stepping {
            SteppingPlan::Decode { .. } if byte >= 0x80 => u16::MAX,
            _ => u16::from(compact.classes.map[byte]) * maps_plan.stride as u16,
        };
        Pairs {
            places: arena.keep_array(std::array::from_fn(|at| place(at / 2).to_le_bytes()[at % 2])),
            maps: match long_input {
                LongInput::Maps(shared) => shared,
                LongInput::Steps | LongInput::Streams => maps(compact, maps_plan, arena),
            },
        }
    });
    Walk { stepping, pairs, long_input }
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

fn maps<'a>(compact: &Compact, plan: MapsPlan, arena: &'a Arena) -> Maps<'a> {
    let (MapsPlan { stride, in_pairs }, singles) = (plan, functions(compact, plan.stride));
    let (rows, columns) = (singles.rows, singles.len());
    let functions = padded(if in_pairs { singles.in_pairs() } else { singles }, arena);
    Maps { functions, stride, rows, columns, in_pairs }
}

/// The function from rows to rows of each column, and a last that changes no state.
fn functions(compact: &Compact, stride: usize) -> Functions {
    let (rows, columns) = (compact.layout.rows.len(), compact.layout.stride);
    let mut entries = vec![0; (columns + 1) * stride];
    for (column, function) in entries.chunks_mut(stride).enumerate() {
        for (row, next) in function[..rows].iter_mut().enumerate() {
            *next = if column < columns { compact.next_row(row, column) } else { row } as u8;
        }
    }
    Functions { entries, rows, stride }
}

fn padded(Functions { mut entries, .. }: Functions, arena: &Arena) -> &[u8] {
    entries.resize(entries.len() + Maps::PADDING, 0);
    arena.keep(entries)
}
