//! Finds the match at one start by a DFA. For a list of words, that is a walk down their trie.

use super::effort::Tally;
use super::request::{Symbols, UNSET};
use super::verifier::Verdict;
use crate::reader::Reader;
use core::hint::select_unpredictable;
use kleene_format::looks::{KINDS, Looks};
use kleene_format::packed_dfa::{Move, PackedDfa};

/// If `earliest`, it stops at the first end that it finds.
#[inline(always)]
pub(super) fn attempt<R: Reader>(
    dfa: &PackedDfa,
    symbols: &Symbols,
    looks: &Looks,
    haystack: &[u8],
    start: usize,
    earliest: bool,
) -> (Verdict, Tally) {
    let behind = if looks.kinds.is_empty() { 0 } else { R::behind(symbols, haystack, start).0 };
    let first = &dfa.starts.as_chunks().0[looks.kinds_between(behind, 0)[0] % KINDS];
    let (moves, mut last) = (dfa.moves.as_chunks().0, Move::unpack(first));
    let (mut at, mut end) = (start, UNSET);
    loop {
        let (column, len) = R::ahead(symbols, haystack, at);
        end = select_unpredictable(
            last.accepts >> looks.kinds_between(0, column)[1] & 1 != 0,
            at,
            end,
        );
        let Some(next) = moves.get(last.to as usize + column).map(Move::unpack) else { break };
        if usize::from(next.column) != column || (earliest && end != UNSET) {
            break;
        }
        (last, at) = (next, at + len);
    }
    (
        if end == UNSET { Verdict::Failure(start) } else { Verdict::Match([start, end]) },
        Tally { steps: at - start, reached: at },
    )
}
