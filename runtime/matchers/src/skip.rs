//! Skips through a run of bytes, to the first that is in a set.

use crate::reader::Reader;
use crate::target::IS_UNOPTIMISED;
use crate::vector::{self, Task, Vector};
use kleene_format::cells::tail;
use kleene_format::prefilter::{NibbleSet, is_in_set};
use kleene_format::symbols::Symbols;

/// The first position from `at` whose byte is in some bucket of `set`, or the end of the text. It is never
/// before `at`, which may be past that end.
#[inline(always)]
pub(crate) fn find_in_set(set: &NibbleSet, text: &[u8], mut at: usize) -> usize {
    if !IS_UNOPTIMISED {
        return vector::run(Find(set, at), text);
    }
    while at < text.len() && !is_in_set(set, text[at]) {
        at += 1;
    }
    at
}

/// Skips all but the last of the symbols before the first byte that is one of `exits`.
#[inline(always)]
pub(crate) fn before_exit<R: Reader>(
    symbols: &Symbols,
    exits: &NibbleSet,
    text: &[u8],
    at: usize,
) -> usize {
    if text.get(at).is_none_or(|&byte| is_in_set(exits, byte)) {
        return at;
    }
    let exit = find_in_set(exits, text, at);
    at.max(exit.saturating_sub(R::behind(symbols, text, exit).1))
}

struct Find<'a>(&'a NibbleSet, usize);

impl Task<'_> for Find<'_> {
    type Output = usize;

    #[inline(always)]
    fn run<V: Vector>(self, cpu: V, text: &[u8]) -> usize {
        cpu.find_in_set(self.0, text, self.1)
    }

    #[inline(never)]
    fn run_portably(self, text: &[u8]) -> usize {
        self.1 + tail(text, self.1).iter().take_while(|&&byte| !is_in_set(self.0, byte)).count()
    }
}

/// Vectors, or none, for a loop that is compiled for each.
pub(crate) trait Skipping: Copy {
    /// As [`find_in_set`]. Without vectors it skips nothing.
    fn find_in_set(self, set: &NibbleSet, text: &[u8], at: usize) -> usize;
}

#[derive(Clone, Copy)]
pub(crate) struct NoVectors;

impl Skipping for NoVectors {
    #[inline(always)]
    fn find_in_set(self, _: &NibbleSet, _: &[u8], at: usize) -> usize {
        at
    }
}

impl<V: Vector> Skipping for V {
    #[inline(always)]
    fn find_in_set(self, set: &NibbleSet, text: &[u8], at: usize) -> usize {
        let (table, mut rest) = (self.nibble_table(set), tail(text, at));
        let end = at + rest.len();
        while let Some((block, later)) = rest.split_at_checked(V::LANES) {
            match self.nonzeros(self.buckets(table, self.load(block))) {
                0 => rest = later,
                members => return end - rest.len() + members.trailing_zeros() as usize,
            }
            // Most runs end in their first vector. One that does not is likely to be long.
            while let Some((pair, later)) = rest.split_at_checked(2 * V::LANES) {
                let first = self.buckets(table, self.load(pair));
                let second = self.buckets(table, self.load(tail(pair, V::LANES)));
                if self.nonzeros(self.or(first, second)) != 0 {
                    let members = self.rare_nonzeros([first, second]);
                    return end - rest.len() + members.trailing_zeros() as usize;
                }
                rest = later;
            }
        }
        let members = self.nonzeros(self.buckets(table, self.load(rest)));
        end - rest.len() + rest.len().min(members.trailing_zeros() as usize)
    }
}
