//! The tables of a prefilter.

use crate::arena::Arena;
use crate::search::byte_set::ByteSet;
use crate::search::prefilter::{Prefilter, Test};
use kleene_format::prefilter::{self as format, Finder, PrefixRun, Probes};

pub(super) fn write<'a>(prefilter: &Prefilter, arena: &'a Arena) -> format::Prefilter<'a> {
    let finder = prefilter.probes.as_ref().map_or(Finder::End, |probes| {
        let offset = |nth| probes.offsets.get(nth).copied().unwrap_or(0);
        let header = Probes {
            len: probes.window_len,
            count: probes.offsets.len(),
            offsets: arena.keep_array(std::array::from_fn(offset)),
            tables: arena.keep(probes.tables.clone()),
            masks: arena.keep(probes.masks.concat()),
        };
        match probes.test {
            Test::Equal => Finder::RareBytes(header),
            Test::InBuckets => Finder::Teddy(header),
        }
    });
    let pack =
        |&(bytes, most): &(ByteSet, usize)| PrefixRun { bytes: &bytes.to_bits(), most }.pack();
    let prefix = arena.keep(prefilter.prefix.iter().flat_map(pack).collect());
    format::Prefilter { finder, is_exact: prefilter.is_exact, prefix }
}
