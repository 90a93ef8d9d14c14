//! For long inputs: treats a stretch of input as a function from states to states.
//!
//! Vectors turn a block of input into the numbers of such functions, one for each pair of bytes
//! where the table stays small. With up to 64 states a function fits a vector, and one shuffle
//! composes two. So the quarters of a block can be worked on side by side, with no guessing.

use super::table::Progress;
use crate::dfa::compact::Table;
use crate::vector::{self, StateMap, Task, Vector};
use kleene_format::cells::{cell, malformed};
use kleene_format::dfa::DEAD;
use kleene_format::kernel::{MapSize, Maps};

const BLOCK: usize = 1024;
const CHAINS: usize = 4;
/// Every vector's width divides this, and so does twice `CHAINS`.
const GRAIN: usize = 64;

/// Composes the functions, if this CPU can and has vectors of `LANES` bytes or more.
#[inline]
pub(super) fn compose<'a, const LANES: usize>(
    table: &Table,
    maps: &Maps,
    progress: Progress<'a>,
) -> Progress<'a> {
    vector::run(Blocks::<true, LANES> { table, maps, progress })
}

/// Follows the one state through the functions, which halves the steps if they are for pairs.
#[inline]
pub(super) fn follow<'a>(table: &Table, maps: &Maps, progress: Progress<'a>) -> Progress<'a> {
    vector::run(Blocks::<false, 16> { table, maps, progress })
}

#[derive(Clone, Copy)]
struct Blocks<'t, 'a, const COMPOSES: bool, const LANES: usize> {
    table: &'t Table,
    maps: &'t Maps<'t>,
    progress: Progress<'a>,
}

impl<'a, const COMPOSES: bool, const LANES: usize> Task for Blocks<'_, 'a, COMPOSES, LANES> {
    type Output = Progress<'a>;
    const FEWEST_LANES: usize = LANES;

    #[inline(always)]
    fn run<V: Vector>(self, cpu: V) -> Self::Output {
        match (self.maps.size, cpu.large_maps()) {
            (MapSize::States16, _) if COMPOSES => {
                self.read(cpu, Composing::<16, _>(cpu.small_maps()))
            }
            (MapSize::States64, Some(maps)) if COMPOSES => self.read(cpu, Composing::<64, _>(maps)),
            (size @ (MapSize::States64 | MapSize::States256), _)
                if !COMPOSES && self.maps.in_pairs =>
            {
                self.read(cpu, Following(size.bytes()))
            }
            _ => self.progress,
        }
    }

    #[inline(always)]
    fn run_portably(self) -> Self::Output {
        self.progress
    }
}

impl<'a, const COMPOSES: bool, const LANES: usize> Blocks<'_, 'a, COMPOSES, LANES> {
    #[inline(always)]
    fn read<V: Vector>(self, cpu: V, way: impl Apply) -> Progress<'a> {
        let Self { table, maps, progress: (state, bytes) } = self;
        let (grains @ [_, ..], rest) = bytes.as_chunks::<GRAIN>() else { return self.progress };
        let (mut row, mut buffer) = (table.row_of(state), Buffer([0; BLOCK]));
        for block in grains.as_flattened().chunks(BLOCK) {
            for (input, output) in
                block.chunks_exact(V::LANES).zip(buffer.0.chunks_exact_mut(V::LANES))
            {
                let mut numbers = cpu.translate(table.classes.map, cpu.load(input));
                if maps.in_pairs {
                    numbers = cpu.pair_up(numbers, table.columns as u8);
                }
                cpu.store(numbers, output);
            }
            let indices = buffer.0.get(..block.len()).unwrap_or_default();
            let next = match maps.in_pairs {
                true => way.apply::<2>(maps.functions, indices.as_chunks().0, row),
                false => way.apply::<1>(maps.functions, indices.as_chunks().0, row),
            };
            row = next.unwrap_or_else(|| malformed(DEAD));
            if row == DEAD {
                return (DEAD, &[]);
            }
        }
        (row * table.columns, rest)
    }
}

#[repr(align(64))]
struct Buffer([u8; BLOCK]);

trait Apply: Copy {
    /// Where the functions that `indices` name take `row`.
    fn apply<const WIDTH: usize>(
        self,
        functions: &[u8],
        indices: &[[u8; WIDTH]],
        row: usize,
    ) -> Option<usize>;
}

#[derive(Clone, Copy)]
struct Following(usize);

impl Apply for Following {
    #[inline(always)]
    fn apply<const WIDTH: usize>(
        self,
        functions: &[u8],
        indices: &[[u8; WIDTH]],
        row: usize,
    ) -> Option<usize> {
        indices.iter().try_fold(row, |row, index| {
            Some(usize::from(*functions.get(cell::<WIDTH>(index, 0) * self.0..)?.get(row)?))
        })
    }
}

#[derive(Clone, Copy)]
struct Composing<const N: usize, M>(M);

impl<const N: usize, M: StateMap<N>> Apply for Composing<N, M> {
    #[inline(always)]
    fn apply<const WIDTH: usize>(
        self,
        functions: &[u8],
        indices: &[[u8; WIDTH]],
        row: usize,
    ) -> Option<usize> {
        let (maps, functions, len) = (self.0, functions.as_chunks::<N>().0, indices.len() / CHAINS);
        let part = |nth: usize| indices.get(nth * len..)?.get(..len);
        let mut chains = [maps.load(&const { identity::<N>() }); CHAINS];
        for (((a, b), c), d) in part(0)?.iter().zip(part(1)?).zip(part(2)?).zip(part(3)?) {
            for (chain, index) in chains.iter_mut().zip([a, b, c, d]) {
                *chain = maps.then(*chain, maps.load(functions.get(cell::<WIDTH>(index, 0))?));
            }
        }
        let [a, b, c, d] = chains;
        Some(maps.store(maps.then(maps.then(a, b), maps.then(c, d)))[row % N].into())
    }
}

const fn identity<const N: usize>() -> [u8; N] {
    let (mut map, mut state) = ([0; N], 0);
    while state < N {
        map[state] = state as u8;
        state += 1;
    }
    map
}
