//! The backtracker of a pattern with look-around.
//!
//! Its program is made from the same NFA as the Pike VM's, in which the assertions have become states. So it
//! begins at the command for the context, and a path reads on past its match until it is sure of it. For
//! `\d+(?!%)` on `12 %`, that reads `12`, notes the end, and reads the space.

use super::backtracker::{Frames, Paths};
use super::effort::{Effort, Tally};
use super::request::{Symbols, UNSET};
use super::verifier::Verdict;
use crate::reader::Reader;
use kleene_format::around::AroundBacktracker;

/// The paths from a position whose context is given.
#[inline(always)]
pub(super) fn paths<'a>(
    AroundBacktracker { program, starts }: &'a AroundBacktracker,
    symbols: &'a Symbols,
    haystack: &'a [u8],
    context: usize,
) -> Paths<'a> {
    Paths { program, entry: starts.get(context), symbols, haystack, span: haystack }
}

/// Tries one start. The program's only slot is the end of the match.
#[inline(always)]
pub(super) fn attempt<R: Reader>(paths: &Paths, start: usize, effort: &Effort) -> (Verdict, Tally) {
    let mut end = [UNSET];
    let (verdict, tally) = paths.attempt::<R>(start, &mut Frames::default(), &mut end, effort);
    let verdict = match verdict {
        Verdict::Match(_) => Verdict::Match([start, end[0]]),
        Verdict::Failure(_) => {
            Verdict::Failure(start + R::ahead(paths.symbols, paths.haystack, start).1)
        }
        other => other,
    };
    (verdict, tally)
}
