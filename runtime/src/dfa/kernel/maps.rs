//! For long inputs and up to 64 states: runs the DFA from every state at once.
//!
//! A stretch of input is a function from states to states, which fits a vector, and one shuffle
//! composes two of them. So the quarters of a block can be worked on side by side, with no guessing.
//! Where the table stays small, it holds the function of each pair of classes, which halves the steps.

use super::{DEAD, Kernel};
use crate::tables::Section;
use crate::vector::{self, StateMap, Task, Vector};

const BLOCK: usize = 1024;
const CHAINS: usize = 4;
/// Every vector's width divides this, and so does twice `CHAINS`.
const GRAIN: usize = 64;

#[derive(Clone, Copy, Debug)]
pub(super) struct Maps {
    rows: &'static [u8],
    /// Bytes in a row: 16, 64, or 0 if there are none.
    size: usize,
    in_pairs: bool,
}

impl Maps {
    pub(super) const fn read(section: &mut Section) -> Self {
        Self { rows: section.bytes(), size: section.number(), in_pairs: section.flag() }
    }
}

/// Takes `state` over as much of `bytes` as suits this CPU, and returns it with the rest.
pub(super) fn advance<'a>(kernel: &Kernel, state: usize, bytes: &'a [u8]) -> (usize, &'a [u8]) {
    let number = kernel.machine.number(state) as u8;
    match vector::run(Advance { kernel, number, bytes }) {
        Some((number, rest)) => (usize::from(number) * kernel.machine.columns, rest),
        None => (state, bytes),
    }
}

struct Advance<'k, 'a> {
    kernel: &'k Kernel,
    number: u8,
    bytes: &'a [u8],
}

impl<'a> Task for Advance<'_, 'a> {
    type Output = Option<(u8, &'a [u8])>;

    #[inline(always)]
    fn run<V: Vector>(self, cpu: V) -> Self::Output {
        match self.kernel.maps.size {
            16 => Some(self.compose::<16, _>(cpu, cpu.small_maps()?)),
            64 => Some(self.compose::<64, _>(cpu, cpu.large_maps()?)),
            _ => None,
        }
    }
}

impl<'a> Advance<'_, 'a> {
    #[inline(always)]
    fn compose<const N: usize, V: Vector>(self, cpu: V, maps: impl StateMap<N>) -> (u8, &'a [u8]) {
        let Self { kernel, mut number, bytes } = self;
        let Some((whole, rest)) = bytes.split_at_checked(bytes.len() / GRAIN * GRAIN) else {
            return (number, bytes);
        };
        let (rows, in_pairs) = (kernel.maps.rows.as_chunks::<N>().0, kernel.maps.in_pairs);
        let mut buffer = [0; BLOCK];
        for block in whole.chunks(BLOCK) {
            for (input, output) in
                block.chunks_exact(V::LANES).zip(buffer.chunks_exact_mut(V::LANES))
            {
                let classes = cpu.translate(kernel.machine.classes.map, cpu.load(input));
                cpu.store(
                    if in_pairs {
                        cpu.pair_up(classes, kernel.machine.columns as u8)
                    } else {
                        classes
                    },
                    output,
                );
            }
            let indices = buffer.get(..block.len()).unwrap_or_default();
            number = if in_pairs {
                apply::<N, 2>(maps, rows, indices, number)
            } else {
                apply::<N, 1>(maps, rows, indices, number)
            };
            if usize::from(number) == DEAD {
                return (number, &[]);
            }
        }
        (number, rest)
    }
}

/// Where the rows named by `indices`, of `WIDTH` bytes each, take the state `number`.
#[inline(always)]
fn apply<const N: usize, const WIDTH: usize>(
    maps: impl StateMap<N>,
    rows: &[[u8; N]],
    indices: &[u8],
    number: u8,
) -> u8 {
    let indices = indices.as_chunks::<WIDTH>().0;
    let len = indices.len() / CHAINS;
    let part = |nth: usize| indices.get(nth * len..).unwrap_or_default();
    let identity = maps.load(&const { identity::<N>() });
    let mut chains = [identity; CHAINS];
    for (((a, b), c), d) in part(0).iter().zip(part(1)).zip(part(2)).zip(part(3)) {
        for (chain, index) in chains.iter_mut().zip([a, b, c, d]) {
            let Some(row) = rows.get(crate::tables::cell::<WIDTH>(index, 0)) else {
                return DEAD as u8;
            };
            *chain = maps.then(*chain, maps.load(row));
        }
    }
    let mut all = identity;
    for chain in chains {
        all = maps.then(all, chain);
    }
    maps.store(all)[usize::from(number) % N]
}

const fn identity<const N: usize>() -> [u8; N] {
    let (mut map, mut state) = ([0; N], 0);
    while state < N {
        map[state] = state as u8;
        state += 1;
    }
    map
}
