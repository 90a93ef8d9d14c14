//! Finds windows by testing a few of their bytes at a whole vector of positions at once.

use super::found::{Found, examine};
use super::plain;
use super::probe::{Equal, InBuckets, Probe};
use crate::target::IS_UNOPTIMISED;
use crate::vector::{self, Task, Vector};
use core::marker::PhantomData;
use kleene_format::cells::{malformed, tail};
use kleene_format::mask::MAX_WINDOW;
use kleene_format::prefilter::Probes;

type Find = fn(&Probes, &[u8]) -> Found;

#[derive(Clone, Copy)]
pub(super) struct Prober {
    find: Find,
    quick_check: Find,
    probes: Probes<'static>,
}

impl Prober {
    #[inline]
    pub(super) const fn rare_bytes(probes: Probes<'static>) -> Self {
        match probes.count {
            _ if IS_UNOPTIMISED => {
                Self { find: plain::by_rare_bytes, quick_check: plain::by_rare_bytes, probes }
            }
            1 => Self::new::<Equal, 1>(probes),
            2 => Self::new::<Equal, 2>(probes),
            3 => Self::new::<Equal, 3>(probes),
            _ => panic!("no loop has that many probes"),
        }
    }

    #[inline]
    pub(super) const fn teddy(probes: Probes<'static>) -> Self {
        match probes.count {
            _ if IS_UNOPTIMISED => {
                Self { find: plain::by_buckets, quick_check: plain::by_buckets, probes }
            }
            1 => Self::new::<InBuckets, 1>(probes),
            2 => Self::new::<InBuckets, 2>(probes),
            3 => Self::new::<InBuckets, 3>(probes),
            4 => Self::new::<InBuckets, 4>(probes),
            8 => Self::new::<InBuckets, 8>(probes),
            _ => panic!("no loop has that many probes"),
        }
    }

    #[inline]
    const fn new<P: Probe, const PROBES: usize>(probes: Probes<'static>) -> Self {
        Self { find: find::<P, PROBES>, quick_check: quick_check::<P, PROBES>, probes }
    }

    #[inline(always)]
    pub(super) fn window_len(&self) -> usize {
        self.probes.len
    }

    #[inline(always)]
    pub(super) fn find(&self, text: &[u8]) -> Found {
        (self.find)(&self.probes, text)
    }

    /// Finds the first window of a short text, with little to set up. It gives up at the first false positive.
    #[inline(always)]
    pub(super) fn quick_check(&self, text: &[u8]) -> Found {
        (self.quick_check)(&self.probes, text)
    }
}

#[cfg_attr(debug_assertions, inline(never))]
#[cfg_attr(not(debug_assertions), inline(always))]
fn find<P: Probe, const PROBES: usize>(window: &Probes, text: &[u8]) -> Found {
    vector::run(Search::<P, PROBES>::of(window), text)
}

#[cfg_attr(debug_assertions, inline(never))]
fn quick_check<P: Probe, const PROBES: usize>(window: &Probes, text: &[u8]) -> Found {
    vector::run(QuickCheck(Search::<P, PROBES>::of(window)), text)
}

struct Search<'a, P, const PROBES: usize> {
    window: &'a Probes<'a>,
    probe: PhantomData<P>,
}

impl<P: Probe, const PROBES: usize> Task<'_> for Search<'_, P, PROBES> {
    type Output = Found;

    #[inline(always)]
    fn run<V: Vector>(self, cpu: V, text: &[u8]) -> Found {
        self.search(cpu, text).unwrap_or(Found::Nothing)
    }

    #[inline(never)]
    fn run_portably(self, text: &[u8]) -> Found {
        P::find_by_words::<PROBES>(self.window, text)
    }
}

struct QuickCheck<'a, P, const PROBES: usize>(Search<'a, P, PROBES>);

impl<P: Probe, const PROBES: usize> Task<'_> for QuickCheck<'_, P, PROBES> {
    type Output = Found;

    #[inline(always)]
    fn run<V: Vector>(self, cpu: V, text: &[u8]) -> Found {
        let (Self(search), mut at) = (self, 0);
        let mut probes = [(0, [cpu.splat(0); 2]); PROBES];
        if search.prepare(cpu, &mut probes).is_none() {
            return malformed(Found::GaveUp(0));
        }
        let hits = loop {
            let hits = Search::<P, PROBES>::hits(cpu, &probes, text, at);
            if hits != 0 {
                break hits;
            } else if at + V::LANES + search.window.len > text.len() {
                return Found::Nothing;
            }
            at += V::LANES;
        };
        let hit = at + hits.trailing_zeros() as usize;
        match P::MAY_HAVE_GRAMS {
            true => verify_apart(search.window, text, hit),
            false => examine(false, search.window, text, hit, &mut 0).unwrap_or(Found::GaveUp(hit)),
        }
    }

    #[inline(always)]
    fn run_portably(self, text: &[u8]) -> Found {
        self.0.run_portably(text)
    }
}

#[inline(never)]
fn verify_apart(window: &Probes, text: &[u8], hit: usize) -> Found {
    examine(true, window, text, hit, &mut 0).unwrap_or(Found::GaveUp(hit))
}

impl<'a, P: Probe, const PROBES: usize> Search<'a, P, PROBES> {
    #[inline(always)]
    fn of(window: &'a Probes<'a>) -> Self {
        Self { window, probe: PhantomData }
    }

    /// Fills in each probe's offset and table.
    #[cfg_attr(unoptimised, inline)]
    #[cfg_attr(not(unoptimised), inline(always))]
    fn prepare<V: Vector>(
        &self,
        cpu: V,
        probes: &mut [(usize, [V::Bytes; 2]); PROBES],
    ) -> Option<()> {
        let (offsets, tables) =
            (self.window.offsets(), self.window.tables.get(..PROBES * P::SIZE)?);
        for (nth, probe) in probes.iter_mut().enumerate() {
            let table = P::table(cpu, tables.get(nth * P::SIZE..)?)?;
            *probe = (usize::from(offsets[nth]) % MAX_WINDOW, table);
        }
        Some(())
    }

    #[inline(always)]
    fn search<V: Vector>(self, cpu: V, text: &[u8]) -> Option<Found> {
        let mut probes = [(0, [cpu.splat(0); 2]); PROBES];
        self.prepare(cpu, &mut probes)?;
        let last = text.len().checked_sub(self.window.len)?;
        let (mut rest, mut false_positives) = (text, 0);
        // Where windows are close together, the first vector is often enough.
        if let Some(block) = rest.get(..V::LANES + MAX_WINDOW) {
            let mut hits = Self::hits(cpu, &probes, block, 0);
            while hits != 0 {
                if let Some(found) = examine(
                    P::MAY_HAVE_GRAMS,
                    self.window,
                    text,
                    hits.trailing_zeros() as usize,
                    &mut false_positives,
                ) {
                    return Some(found);
                }
                hits &= hits - 1;
            }
            rest = rest.get(V::LANES..)?;
        }
        loop {
            // A block of fixed size needs no further bounds masks.
            let mut hits = 0;
            while let Some(block) = rest.get(..2 * V::LANES + MAX_WINDOW) {
                let first = Self::results(cpu, &probes, block, 0);
                hits = P::passed_rarely(cpu, [first, Self::results(cpu, &probes, block, V::LANES)]);
                if hits != 0 {
                    break;
                }
                rest = rest.get(2 * V::LANES..)?;
            }
            let at = text.len() - rest.len();
            if hits == 0 {
                let left = last.checked_sub(at)?;
                hits = u128::from(Self::hits(cpu, &probes, rest, 0));
                if left >= V::LANES {
                    hits |= u128::from(Self::hits(cpu, &probes, rest, V::LANES)) << V::LANES;
                }
            }
            while hits != 0 {
                if let Some(found) = examine(
                    P::MAY_HAVE_GRAMS,
                    self.window,
                    text,
                    at + hits.trailing_zeros() as usize,
                    &mut false_positives,
                ) {
                    return Some(found);
                }
                hits &= hits - 1;
            }
            rest = rest.get(2 * V::LANES..)?;
        }
    }

    /// A bit for each of the positions from `at` on that pass all the probes.
    #[inline(always)]
    fn hits<V: Vector>(
        cpu: V,
        probes: &[(usize, [V::Bytes; 2]); PROBES],
        text: &[u8],
        at: usize,
    ) -> u64 {
        P::passed(cpu, Self::results(cpu, probes, text, at))
    }

    #[inline(always)]
    fn results<V: Vector>(
        cpu: V,
        probes: &[(usize, [V::Bytes; 2]); PROBES],
        text: &[u8],
        at: usize,
    ) -> V::Bytes {
        cpu.in_own_frame(
            #[inline(always)]
            || {
                let mut all = Self::result(cpu, &probes[0], text, at);
                // For NEON a loop is not unrolled, and then keeps its tables in memory.
                macro_rules! also {
                    ($($nth:literal)*) => {$(
                        if const { $nth < PROBES } && let Some(probe) = probes.get($nth) {
                            all = P::both(cpu, all, Self::result(cpu, probe, text, at));
                        }
                    )*};
                }
                const { assert!(PROBES <= 8) };
                also!(1 2 3 4 5 6 7);
                all
            },
        )
    }

    #[cfg_attr(unoptimised, inline)]
    #[cfg_attr(not(unoptimised), inline(always))]
    fn result<V: Vector>(
        cpu: V,
        &(offset, table): &(usize, [V::Bytes; 2]),
        text: &[u8],
        at: usize,
    ) -> V::Bytes {
        P::test(cpu, table, cpu.load(tail(text, at + offset)))
    }
}
