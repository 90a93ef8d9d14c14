//! The tables of a prefilter.

use super::arrays::cells;
use crate::arena::Arena;
use crate::search::buckets;
use crate::search::byte_set::ByteSet;
use crate::search::prefilter::{Grams, Prefilter, Test, WindowFinder};
use kleene_format::cells::Width;
use kleene_format::grams;
use kleene_format::prefilter::{self as format, Finder, Literal, PrefixRun, Probes};

pub(super) fn write<'a>(prefilter: &Prefilter, arena: &'a Arena) -> format::Prefilter<'a> {
    let finder = match &prefilter.finder {
        WindowFinder::Probes(probes) => {
            let offset = |nth| probes.offsets.get(nth).copied().unwrap_or(0);
            let header = Probes {
                len: probes.window_len,
                count: probes.offsets.len(),
                offsets: u64::from_le_bytes(std::array::from_fn(offset)),
                tables: arena.keep(probes.tables.clone()),
                masks: arena.keep(probes.masks.concat()),
                grams: probes.grams.as_ref().map(|grams| write_grams(grams, arena)),
            };
            match probes.test {
                Test::Equal => Finder::RareBytes(header),
                Test::InBuckets => Finder::Teddy(header),
            }
        }
        WindowFinder::Grams(grams) => Finder::Grams(write_grams(grams, arena)),
    };
    let literals = prefilter.literals.as_ref().map(|all| {
        let mut bytes = Vec::new();
        for (len, masks) in all {
            Literal { len: *len, masks }.pack(&mut |part| bytes.extend_from_slice(part));
        }
        arena.keep(bytes)
    });
    let pack = |&(bytes, most): &(ByteSet, usize)| {
        PrefixRun { bytes: &bytes.to_bits(), most, is_any: bytes == ByteSet::ALL }.pack()
    };
    let [prefix, ending] = [&prefilter.prefix, &prefilter.ending]
        .map(|runs| arena.keep(runs.iter().flat_map(pack).collect::<Vec<_>>()));
    let Prefilter { break_even, min_prefix, .. } = *prefilter;
    let first = prefilter.first.map(|bytes| arena.keep_array(buckets(bytes)));
    format::Prefilter { finder, literals, break_even, prefix, min_prefix, first, ending }
}

fn write_grams<'a>(grams: &Grams, arena: &'a Arena) -> grams::Grams<'a> {
    let Grams { len, shortest, byte_mask, stride, ref filter, ref buckets, ref masks } = *grams;
    grams::Grams {
        len,
        shortest,
        byte_mask,
        stride,
        filter: arena.keep(filter.clone()),
        buckets: arena.keep(cells(buckets, Width::Two)),
        masks: arena.keep(masks.concat()),
    }
}
