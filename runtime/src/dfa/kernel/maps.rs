//! For long inputs: treats a stretch of input as a function from states to states.
//!
//! Vectors turn a block of input into the numbers of such functions, one for each pair of bytes
//! where the table stays small. With up to 64 states a function fits a vector, and one shuffle
//! composes two. So the quarters of a block can be worked on side by side, with no guessing.

use super::{DEAD, Kernel, Progress};
use crate::tables::{Section, cell};
use crate::vector::{self, StateMap, Task, Vector};

const BLOCK: usize = 1024;
const CHAINS: usize = 4;
/// Every vector's width divides this, and so does twice `CHAINS`.
const GRAIN: usize = 64;

#[derive(Clone, Copy, Debug)]
pub(super) struct Maps {
    rows: &'static [u8],
    /// Bytes in a row: 16, 64, 256, or 0 if there are none.
    size: usize,
    in_pairs: bool,
}

impl Maps {
    #[inline]
    pub(super) const fn read(section: &mut Section) -> Self {
        Self { rows: section.bytes(), size: section.number(), in_pairs: section.flag() }
    }
}

/// Composes the functions, if this CPU can.
#[inline]
pub(super) fn compose<'a>(kernel: &Kernel, progress: Progress<'a>) -> Progress<'a> {
    vector::run(Blocks::<true> { kernel, progress }).unwrap_or(progress)
}

/// The same, but only where that is faster than the shift kernel too.
#[inline]
pub(super) fn compose_widest<'a>(kernel: &Kernel, progress: Progress<'a>) -> Progress<'a> {
    vector::run_widest(Blocks::<true> { kernel, progress }).flatten().unwrap_or(progress)
}

/// Follows the one state through the functions, which halves the steps if they are for pairs.
#[inline]
pub(super) fn follow<'a>(kernel: &Kernel, progress: Progress<'a>) -> Progress<'a> {
    vector::run(Blocks::<false> { kernel, progress }).unwrap_or(progress)
}

struct Blocks<'k, 'a, const COMPOSES: bool> {
    kernel: &'k Kernel,
    progress: Progress<'a>,
}

impl<'a, const COMPOSES: bool> Task for Blocks<'_, 'a, COMPOSES> {
    type Output = Option<Progress<'a>>;

    #[inline(always)]
    fn run<V: Vector>(self, cpu: V) -> Self::Output {
        let Maps { size, in_pairs, .. } = self.kernel.maps;
        match size {
            16 if COMPOSES => self.read(cpu, Composing::<16, _>(cpu.small_maps())),
            64 if COMPOSES => self.read(cpu, Composing::<64, _>(cpu.large_maps()?)),

            64.. if !COMPOSES && in_pairs => self.read(cpu, Following(size)),
            _ => None,
        }
    }

    fn run_portably(self) -> Self::Output {
        None
    }
}

impl<'a, const COMPOSES: bool> Blocks<'_, 'a, COMPOSES> {
    #[inline(always)]
    fn read<V: Vector>(self, cpu: V, way: impl Apply) -> Option<Progress<'a>> {
        let (Kernel { machine, maps, .. }, (state, bytes)) = (self.kernel, self.progress);
        let (whole, rest) = bytes
            .split_at_checked(bytes.len() / GRAIN * GRAIN)
            .filter(|(whole, _)| !whole.is_empty())?;
        let (mut number, mut buffer) = (machine.number(state), Buffer([0; BLOCK]));
        for block in whole.chunks(BLOCK) {
            for (input, output) in
                block.chunks_exact(V::LANES).zip(buffer.0.chunks_exact_mut(V::LANES))
            {
                let classes = cpu.translate(machine.classes.map, cpu.load(input));
                cpu.store(
                    if maps.in_pairs {
                        cpu.pair_up(classes, machine.columns as u8)
                    } else {
                        classes
                    },
                    output,
                );
            }
            let indices = buffer.0.get(..block.len())?;
            number = match maps.in_pairs {
                true => way.apply::<2>(maps.rows, indices.as_chunks().0, number)?,
                false => way.apply::<1>(maps.rows, indices.as_chunks().0, number)?,
            };
            if number == DEAD {
                return Some((DEAD, &[]));
            }
        }
        Some((number * machine.columns, rest))
    }
}

#[repr(align(64))]
struct Buffer([u8; BLOCK]);

trait Apply: Copy {
    /// Where the rows that `indices` name take the state `number`.
    fn apply<const WIDTH: usize>(
        self,
        rows: &[u8],
        indices: &[[u8; WIDTH]],
        number: usize,
    ) -> Option<usize>;
}

#[derive(Clone, Copy)]
struct Following(usize);

impl Apply for Following {
    #[inline(always)]
    fn apply<const WIDTH: usize>(
        self,
        rows: &[u8],
        indices: &[[u8; WIDTH]],
        number: usize,
    ) -> Option<usize> {
        indices.iter().try_fold(number, |number, index| {
            Some(usize::from(*rows.get(cell::<WIDTH>(index, 0) * self.0..)?.get(number)?))
        })
    }
}

#[derive(Clone, Copy)]
struct Composing<const N: usize, M>(M);

impl<const N: usize, M: StateMap<N>> Apply for Composing<N, M> {
    #[inline(always)]
    fn apply<const WIDTH: usize>(
        self,
        rows: &[u8],
        indices: &[[u8; WIDTH]],
        number: usize,
    ) -> Option<usize> {
        let (maps, rows, len) = (self.0, rows.as_chunks::<N>().0, indices.len() / CHAINS);
        let part = |nth: usize| indices.get(nth * len..)?.get(..len);
        let mut chains = [maps.load(&const { identity::<N>() }); CHAINS];
        for (((a, b), c), d) in part(0)?.iter().zip(part(1)?).zip(part(2)?).zip(part(3)?) {
            for (chain, index) in chains.iter_mut().zip([a, b, c, d]) {
                *chain = maps.then(*chain, maps.load(rows.get(cell::<WIDTH>(index, 0))?));
            }
        }
        let [a, b, c, d] = chains;
        Some(maps.store(maps.then(maps.then(a, b), maps.then(c, d)))[number % N].into())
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
