//! For long inputs: treats a stretch of input as a function from states to states.
//!
//! Vectors turn a block of input into the places of such functions, one for each pair of bytes
//! where the table stays small. With up to 64 states a function fits a vector, and one shuffle
//! composes two. So the quarters of a block can be worked on side by side, with no guessing.

use super::table::Progress;
use crate::compact::Table;
use crate::decoder::decode;
use crate::vector::{self, BLOCK, Buffer, StateMap, Task, Vector, counting};
use kleene_format::cells::{cell, malformed, tail};
use kleene_format::decoder::Decoder;
use kleene_format::dfa::DEAD;
use kleene_format::kernel::Maps;

/// The bytes that are turned into places before those are used.
const STRETCH: usize = 16 * BLOCK;
const CHAINS: usize = 4;

/// Composes the functions, if this CPU can and has vectors of `LANES` bytes or more.
#[inline]
pub(super) fn compose<'a, const LANES: usize>(
    table: &Table,
    maps: &Maps,
    decoder: Option<&Decoder>,
    (state, bytes): Progress<'a>,
) -> Progress<'a> {
    vector::run(Blocks::<true, LANES> { table, maps, decoder, state }, bytes)
}

/// Follows the one state through the functions, which halves the steps if they are for pairs.
#[inline]
pub(super) fn follow<'a>(table: &Table, maps: &Maps, (state, bytes): Progress<'a>) -> Progress<'a> {
    vector::run(Blocks::<false, 16> { table, maps, decoder: None, state }, bytes)
}

#[derive(Clone, Copy)]
struct Blocks<'t, const COMPOSES: bool, const LANES: usize> {
    table: &'t Table,
    maps: &'t Maps<'t>,
    /// Without this, the table's own class map gives each byte's column.
    decoder: Option<&'t Decoder<'t>>,
    state: usize,
}

impl<'a, const COMPOSES: bool, const LANES: usize> Task<'a> for Blocks<'_, COMPOSES, LANES> {
    type Output = Progress<'a>;
    const FEWEST_LANES: usize = LANES;

    #[inline(always)]
    fn run<V: Vector>(self, cpu: V, bytes: &'a [u8]) -> Self::Output {
        macro_rules! read {
            ($way:expr) => {
                cpu.in_own_frame(
                    #[inline(always)]
                    || self.read(cpu, bytes, $way),
                )
            };
        }
        match (self.maps.rows, cpu.large_maps()) {
            (..=16, _) if COMPOSES => read!(Composing::<16, _>(cpu.small_maps())),
            (..=64, Some(maps)) if COMPOSES => read!(Composing::<64, _>(maps)),
            _ if !COMPOSES && self.maps.in_pairs => read!(Following),
            _ => (self.state, bytes),
        }
    }

    #[inline(always)]
    fn run_portably(self, bytes: &'a [u8]) -> Self::Output {
        (self.state, bytes)
    }
}

impl<const COMPOSES: bool, const LANES: usize> Blocks<'_, COMPOSES, LANES> {
    #[inline(always)]
    fn read<V: Vector>(self, cpu: V, mut bytes: &[u8], way: impl Apply) -> Progress<'_> {
        let Self { table, maps, decoder, state } = self;
        let decoder = decoder.filter(|_| COMPOSES);
        let (mut row, mut owed, mut buffer) = (table.row_of(state), 0, Buffer([0; STRETCH]));
        let Some(functions) = Functions::new(maps.functions) else { return malformed((DEAD, &[])) };
        while bytes.len() >= BLOCK {
            let len = STRETCH.min(bytes.len() - bytes.len() % BLOCK);
            let places = buffer.0.get_mut(..len).unwrap_or_default();
            if let Some(decoder) = decoder {
                for (nth, block) in places.as_chunks_mut().0.iter_mut().enumerate() {
                    let Some(continuations) = cpu.in_own_frame(
                        #[inline(always)]
                        || decode(cpu, decoder, tail(bytes, nth * BLOCK), owed, block),
                    ) else {
                        return (DEAD, &[]);
                    };
                    owed = continuations.owed;
                }
            }
            for (input, output) in
                bytes.chunks_exact(V::LANES).zip(places.chunks_exact_mut(V::LANES))
            {
                let mut numbers = match decoder {
                    Some(_) => cpu.load(output),
                    None => cpu.translate_mostly_ascii(table.classes.map.whole(), cpu.load(input)),
                };
                if maps.in_pairs {
                    numbers = cpu.pair_up(numbers, maps.columns as u8, maps.stride as u16);
                }
                cpu.store(numbers, output);
            }
            let next = cpu.in_own_frame(
                #[inline(always)]
                || match maps.in_pairs {
                    true => way.apply::<2>(functions, places.as_chunks().0, 1, row),
                    false => way.apply::<1>(functions, places.as_chunks().0, maps.stride, row),
                },
            );
            (row, bytes) = (next.unwrap_or_else(|| malformed(DEAD)), tail(bytes, len));
            if row == DEAD {
                return (DEAD, &[]);
            }
        }
        super::table::after_owed((row * table.columns, bytes), owed)
    }
}

/// A table of functions, with its padding.
#[derive(Clone, Copy)]
pub(super) struct Functions<'a> {
    entries: &'a [u8],
    last_place: usize,
}

impl<'a> Functions<'a> {
    #[inline(always)]
    pub(super) fn new(entries: &'a [u8]) -> Option<Self> {
        Some(Self { entries, last_place: entries.len().checked_sub(Maps::PADDING)? })
    }

    /// The optimiser sees that one comparison is enough.
    #[inline(always)]
    pub(super) fn at(self, place: usize) -> Option<&'a [u8; Maps::PADDING]> {
        if place > self.last_place { None } else { self.entries.get(place..)?.first_chunk() }
    }
}

trait Apply: Copy {
    /// Where the functions at `places`, each times `scale`, take `row`.
    fn apply<const WIDTH: usize>(
        self,
        functions: Functions,
        places: &[[u8; WIDTH]],
        scale: usize,
        row: usize,
    ) -> Option<usize>;
}

#[derive(Clone, Copy)]
struct Following;

impl Apply for Following {
    #[inline(always)]
    fn apply<const WIDTH: usize>(
        self,
        functions: Functions,
        places: &[[u8; WIDTH]],
        scale: usize,
        row: usize,
    ) -> Option<usize> {
        let step = |row: u8, place: &[u8; WIDTH]| {
            let place = cell::<WIDTH>(place, 0) * scale;
            Some(functions.at(place)?[usize::from(row)])
        };
        places.iter().try_fold(row as u8, step).map(usize::from)
    }
}

#[derive(Clone, Copy)]
struct Composing<const N: usize, M>(M);

impl<const N: usize, M: StateMap<N>> Apply for Composing<N, M> {
    #[inline(always)]
    fn apply<const WIDTH: usize>(
        self,
        functions: Functions,
        places: &[[u8; WIDTH]],
        scale: usize,
        row: usize,
    ) -> Option<usize> {
        let (maps, len) = (self.0, places.len() / CHAINS);
        let part = |nth: usize| places.get(nth * len..)?.get(..len);
        let mut chains = [maps.load(&const { counting::<N>() }); CHAINS];
        for (((a, b), c), d) in part(0)?.iter().zip(part(1)?).zip(part(2)?).zip(part(3)?) {
            for (chain, place) in chains.iter_mut().zip([a, b, c, d]) {
                let place = cell::<WIDTH>(place, 0) * usize::from(scale as u16);
                *chain = maps.then(*chain, maps.load(functions.at(place)?.first_chunk()?));
            }
        }
        let [a, b, c, d] = chains;
        Some(maps.store(maps.then(maps.then(a, b), maps.then(c, d)))[row % N].into())
    }
}
