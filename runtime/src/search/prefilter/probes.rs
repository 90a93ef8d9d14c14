//! Finds windows by testing a few of their bytes at a whole vector of positions at once.

use super::{Found, Prefilter};
use crate::tables::tail;
use crate::vector::{self, Task, Vector, padded};
use core::marker::PhantomData;

/// A false alarm costs about as much as the engine takes for this many bytes.
const ALARM_COST: usize = 4;
const ALARMS_FORGIVEN: usize = 16;

type Find = fn(&Prefilter, &[u8], usize) -> Found;

pub(super) const fn equal(probes: usize) -> Find {
    match probes {
        1 => find::<Equal, 1>,
        2 => find::<Equal, 2>,
        _ => find::<Equal, 3>,
    }
}

pub(super) const fn in_buckets(probes: usize) -> Find {
    match probes {
        1 => find::<InBuckets, 1>,
        2 => find::<InBuckets, 2>,
        3 => find::<InBuckets, 3>,
        4 => find::<InBuckets, 4>,
        _ => find::<InBuckets, 8>,
    }
}

#[inline(always)]
fn find<P: Probe, const PROBES: usize>(prefilter: &Prefilter, haystack: &[u8], at: usize) -> Found {
    vector::run(Search::<P, PROBES> { prefilter, haystack, at, probe: PhantomData })
}

/// The first position from `at` whose byte is in a set of buckets, or the haystack's end.
#[inline]
pub(in crate::search) fn find_in_set(set: &'static [u8; 32], haystack: &[u8], at: usize) -> usize {
    let is_in_set =
        |&byte: &u8| set[usize::from(byte % 16)] & set[16 + usize::from(byte / 16)] != 0;
    if haystack.get(at).is_none_or(is_in_set) {
        return at;
    }
    let prefilter = Prefilter {
        find: in_buckets(1),
        window: 1,
        offsets: &[0],
        probes: set,
        checks: &[],
        approach: &[],
    };
    match (prefilter.find)(&prefilter, haystack, at) {
        Found::Window(found) | Found::Noise(found) => found,
        Found::Nothing => haystack.len(),
    }
}

/// A test of one byte of the window. Its table is two vectors.
trait Probe {
    fn table<V: Vector>(cpu: V, probes: &[u8], nth: usize) -> [V::Bytes; 2];
    fn test<V: Vector>(cpu: V, table: [V::Bytes; 2], bytes: V::Bytes) -> V::Bytes;
    fn both<V: Vector>(cpu: V, left: V::Bytes, right: V::Bytes) -> V::Bytes;
    /// A bit for each lane that passed. Bits past the last lane are arbitrary.
    fn passed<V: Vector>(cpu: V, results: V::Bytes) -> u64;
}

/// One byte, but for some bits that are ignored, such as that of a letter's case. Zero passes.
struct Equal;

impl Probe for Equal {
    #[inline(always)]
    fn table<V: Vector>(cpu: V, probes: &[u8], nth: usize) -> [V::Bytes; 2] {
        let [mask, value] = probes.as_chunks().0.get(nth).copied().unwrap_or_default();
        [cpu.splat(mask), cpu.splat(value)]
    }

    #[inline(always)]
    fn test<V: Vector>(cpu: V, [mask, value]: [V::Bytes; 2], bytes: V::Bytes) -> V::Bytes {
        cpu.xor(cpu.and(bytes, mask), value)
    }

    #[inline(always)]
    fn both<V: Vector>(cpu: V, left: V::Bytes, right: V::Bytes) -> V::Bytes {
        cpu.or(left, right)
    }

    #[inline(always)]
    fn passed<V: Vector>(cpu: V, results: V::Bytes) -> u64 {
        cpu.zeros(results)
    }
}

/// The window's alternatives are dealt into eight buckets. Each half of a byte looks up the buckets
/// that allow it, and a position passes if some bucket allows all of its probed bytes.
struct InBuckets;

impl Probe for InBuckets {
    #[inline(always)]
    fn table<V: Vector>(cpu: V, probes: &[u8], nth: usize) -> [V::Bytes; 2] {
        let [low, high] = probes.as_chunks().0.as_chunks().0.get(nth).unwrap_or(&[[0; 16]; 2]);
        [cpu.table(low), cpu.table(high)]
    }

    #[inline(always)]
    fn test<V: Vector>(cpu: V, [low, high]: [V::Bytes; 2], bytes: V::Bytes) -> V::Bytes {
        cpu.and(
            cpu.lookup(low, cpu.and(bytes, cpu.splat(0x0F))),
            cpu.lookup(high, cpu.high_nibbles(bytes)),
        )
    }

    #[inline(always)]
    fn both<V: Vector>(cpu: V, left: V::Bytes, right: V::Bytes) -> V::Bytes {
        cpu.and(left, right)
    }

    #[inline(always)]
    fn passed<V: Vector>(cpu: V, results: V::Bytes) -> u64 {
        !cpu.zeros(results)
    }
}

struct Search<'a, P, const PROBES: usize> {
    prefilter: &'a Prefilter,
    haystack: &'a [u8],
    at: usize,
    probe: PhantomData<P>,
}

impl<P: Probe, const PROBES: usize> Task for Search<'_, P, PROBES> {
    type Output = Found;

    #[inline(always)]
    fn run<V: Vector>(self, cpu: V) -> Found {
        let Self { prefilter, haystack, at, .. } = self;
        let text = tail(haystack, at);
        // The positions at which a window fits. Each probe reads one byte for each of them.
        let count = (text.len() + 1).saturating_sub(prefilter.window);
        let (mut columns, mut tables) = ([text; PROBES], [[cpu.splat(0); 2]; PROBES]);
        for nth in 0..PROBES {
            let offset = prefilter.offsets.get(nth).map_or(0, |&offset| offset.into());
            let Some(column) = tail(text, offset).get(..count) else { return Found::Nothing };
            (columns[nth], tables[nth]) = (column, P::table(cpu, prefilter.probes, nth));
        }

        let every_lane = u64::MAX >> (64 - V::LANES);
        let (mut next, mut alarms) = (0, 0);
        while next < count {
            let mut hits = 0;
            while hits == 0 && next < count && count - next >= V::LANES {
                hits = Self::hits(cpu, &columns, &tables, next) & every_lane;
                next += V::LANES;
            }
            if hits == 0 && next < count {
                // The last vector overlaps the one before, if there is one, which is faster than padding.
                let from = count.saturating_sub(V::LANES);
                hits = (Self::hits(cpu, &columns, &tables, from) >> ((next - from) % 64))
                    & !(u64::MAX << ((count - next) % 64));
                next += V::LANES;
            }
            while hits != 0 {
                let hit = next - V::LANES + hits.trailing_zeros() as usize;
                if fits(prefilter.checks, tail(text, hit)) {
                    return Found::Window(at + hit);
                }
                alarms += 1;
                if alarms > ALARMS_FORGIVEN + hit / ALARM_COST {
                    return Found::Noise(at + hit);
                }
                hits &= hits - 1;
            }
        }
        Found::Nothing
    }
}

impl<P: Probe, const PROBES: usize> Search<'_, P, PROBES> {
    #[inline(always)]
    fn hits<V: Vector>(
        cpu: V,
        columns: &[&[u8]; PROBES],
        tables: &[[V::Bytes; 2]; PROBES],
        from: usize,
    ) -> u64 {
        let mut all = P::test(cpu, tables[0], cpu.load(tail(columns[0], from)));
        for nth in 1..PROBES {
            all = P::both(cpu, all, P::test(cpu, tables[nth], cpu.load(tail(columns[nth], from))));
        }
        P::passed(cpu, all)
    }
}

/// Whether the window at the start of `text` fits one of the checks, if there are any.
#[inline(always)]
fn fits(checks: &[[u8; 32]], text: &[u8]) -> bool {
    let window = u128::from_le_bytes(padded(text));
    let half = |bytes: Option<&[u8; 16]>| bytes.map_or(0, |&bytes| u128::from_le_bytes(bytes));
    checks.is_empty()
        || checks.iter().any(|check| window & half(check.first_chunk()) == half(check.last_chunk()))
}
