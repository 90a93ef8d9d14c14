//! Finds where a match ends, by a DFA that follows every start at once.

use super::compact_dfa::{self, by_rows};
use super::parts::Parts;
use super::plain_dfa;
use super::request::{Request, Scan, Span, Symbols, UNSET};
use super::steps::{InnerLoop, Steps, step, through_ordinary};
use crate::decoder::of_pair;
use crate::reader::{Reader, by_reader};
use crate::skip::before_exit;
use crate::target::{IS_LARGE, IS_UNOPTIMISED, OnLarge};
use crate::tuning::{LEAN_LOOP_BYTES, NEAR, SINGLY};
use crate::vector::{self, BLOCK};
use kleene_format::by_width;
use kleene_format::cells::tail;
use kleene_format::decoder::Decoder;
use kleene_format::dfa::DEAD;
use kleene_format::search::{EndEngine, Search};
use kleene_format::search_dfa::SearchDfa;

type Scanner = fn(&ForwardDfa, &[u8], &Request, &mut usize) -> Scan;

/// The table, and the loop that reads it.
pub struct ForwardDfa {
    scan: Scanner,
    symbols: &'static Symbols,
    decoder: Option<OnLarge<&'static Decoder<'static>>>,
    dfa: SearchDfa<'static>,
    tells_furthest: Option<OnLarge<()>>,
}

impl ForwardDfa {
    /// Takes a search's engine for the end, and a copy of its decoder.
    #[must_use]
    #[inline]
    pub const fn new(
        Parts { search, symbols, .. }: Parts,
        decoder: &'static Option<Decoder<'static>>,
    ) -> Self {
        let EndEngine::Dfa(dfa) = search.end else { panic!("the end has another engine") };
        Self::of(search, symbols, dfa, decoder.as_ref())
    }

    /// Takes its tester.
    #[must_use]
    #[inline]
    pub const fn tester(Parts { search, symbols, .. }: Parts) -> Self {
        let Some(dfa) = search.tester else { panic!("the search has no tester") };
        Self::of(search, symbols, dfa, None)
    }

    #[inline]
    const fn of(
        search: &Search<'static>,
        symbols: &'static Symbols,
        dfa: SearchDfa<'static>,
        decoder: Option<&'static Decoder<'static>>,
    ) -> Self {
        dfa.check(symbols);
        let decoder = match decoder {
            Some(tables) => {
                tables.check();
                Some(OnLarge::new(tables))
            }
            None => None,
        };
        let scan = by_reader!(symbols, R => match decoder {
            _ if !IS_LARGE || search.is_compact => by_rows!(dfa, W => scan_compactly::<R, W> as Scanner),
            _ if IS_UNOPTIMISED => by_width!(dfa.table.width, W => scan_plainly::<R, W> as Scanner),
            None => by_width!(dfa.table.width, W => scan::<R, W, false> as Scanner),
            Some(_) => by_width!(dfa.table.width, W => scan::<R, W, true> as Scanner),
        });
        let tells_furthest =
            OnLarge::if_any(if IS_LARGE && !search.is_compact { Some(()) } else { None });
        Self { scan, symbols, decoder, dfa, tells_furthest }
    }

    #[inline(always)]
    pub(super) fn scan(&self, haystack: &[u8], request: &Request, furthest: &mut usize) -> Scan {
        (self.scan)(self, haystack, request, furthest)
    }

    /// Whether [`scan`](Self::scan) tells how far it read. The compact loop does not.
    #[inline(always)]
    pub(super) fn tells_furthest(&self) -> bool {
        self.tells_furthest.is_some()
    }

    /// The match of a pattern that can start only at 0.
    #[inline(always)]
    pub(super) fn anchored(&self, haystack: &[u8], at: usize, earliest: bool) -> Option<Span> {
        if at > 0 {
            return None;
        }
        match self.scan(haystack, &Request { at, pass: at, earliest }, &mut 0) {
            Scan::Match([_, end]) => Some([0, end]),
            Scan::Idle(_) | Scan::Nothing => None,
        }
    }

    /// The column and the length of the symbol at `at`, whose first byte is `byte`.
    #[inline(always)]
    fn symbol<R: Reader, const DECODES: bool>(
        &self,
        haystack: &[u8],
        at: usize,
        byte: u8,
    ) -> (usize, usize) {
        // Inlined, the trie would be set up for every scan.
        #[inline(never)]
        fn by_trie<R: Reader>(symbols: &Symbols, haystack: &[u8], at: usize) -> (usize, usize) {
            R::wide(symbols, haystack, at)
        }
        let Some(decoder) = self.decoder.as_ref().filter(|_| DECODES && byte >= 0x80) else {
            return R::symbol(self.symbols, haystack, at, byte);
        };
        match of_pair(decoder.get(), tail(haystack, at)) {
            Some(column) => (column, 2),
            None => by_trie::<R>(self.symbols, haystack, at),
        }
    }
}

#[cfg_attr(debug_assertions, inline(never))]
fn scan_compactly<R: Reader, const WIDTH: usize>(
    ForwardDfa { symbols, dfa, .. }: &ForwardDfa,
    haystack: &[u8],
    request: &Request,
    _: &mut usize,
) -> Scan {
    compact_dfa::end::<R, WIDTH>((symbols, dfa), haystack, request)
        .map_or(Scan::Nothing, Scan::Match)
}

fn scan_plainly<R: Reader, const WIDTH: usize>(
    ForwardDfa { symbols, dfa, .. }: &ForwardDfa,
    haystack: &[u8],
    request: &Request,
    furthest: &mut usize,
) -> Scan {
    plain_dfa::scan::<R, WIDTH>((symbols, dfa), haystack, request, furthest)
}

/// Raises `furthest` to where it stopped reading, unless it is idle there.
#[cfg_attr(debug_assertions, inline(never))]
fn scan<R: Reader, const WIDTH: usize, const DECODES: bool>(
    engine @ ForwardDfa { symbols, dfa, .. }: &ForwardDfa,
    haystack: &[u8],
    request: &Request,
    furthest: &mut usize,
) -> Scan {
    let Request { mut at, pass, earliest } = *request;
    let mut idle = at;
    let mut state = dfa.table.start::<WIDTH>(|| R::behind(symbols, haystack, at).0);
    // Most windows come to nothing, or to a match that cannot go on, within a few symbols, which needs little set up.
    if pass.wrapping_sub(at) < LEAN_LOOP_BYTES {
        let first = haystack.get(..at.saturating_add(LEAN_LOOP_BYTES)).unwrap_or(haystack);
        while let Some(&byte) = first.get(at) {
            let (column, len) = engine.symbol::<R, DECODES>(haystack, at, byte);
            let next = step::<WIDTH>(dfa, state, column);
            if (dfa.first_ordinary..dfa.first_matched).contains(&next) {
                let (blocks, read);
                blocks = tail(first, at + len).as_chunks().0.iter();
                (state, read) =
                    through_ordinary::<WIDTH, false>(dfa, &symbols.classes, next, blocks);
                at += len + read;
            } else if (dfa.first_idle..dfa.first_ordinary).contains(&next) {
                (state, at, idle) = (next, at + len, at + len);
                if at > pass {
                    return Scan::Idle(at);
                }
            } else if next == DEAD {
                return Scan::Nothing;
            } else if next >= dfa.first_matched
                && let Some(&byte @ ..0x80) = first.get(at + len)
                && step::<WIDTH>(dfa, next, symbols.classes.of_byte(byte)) == DEAD
            {
                return Scan::Match([idle, at]);
            } else {
                break;
            }
        }
    }
    resume::<R, WIDTH, DECODES>(
        engine,
        haystack,
        &Request { at: idle, pass, earliest },
        (state, at),
        furthest,
    )
}

/// Goes on from a state and a position, having been neither idle nor matched since the start.
#[inline(never)]
fn resume<R: Reader, const WIDTH: usize, const DECODES: bool>(
    engine @ ForwardDfa { symbols, decoder, dfa, .. }: &ForwardDfa,
    haystack: &[u8],
    &Request { at: mut idle, pass, earliest }: &Request,
    (mut state, mut at): (usize, usize),
    furthest: &mut usize,
) -> Scan {
    let (mut end, mut singly_until) = (UNSET, 0);
    loop {
        // Idle states are uneventful too, until the position to pass is near.
        let (stretch, lowest) = match pass.saturating_sub(at) {
            ..=NEAR => (haystack, dfa.first_ordinary),
            _ => (haystack.get(..pass).unwrap_or(haystack), dfa.first_idle),
        };
        let uneventful = if earliest { dfa.first_matched } else { usize::MAX }.wrapping_sub(lowest);
        let mut steps =
            Steps::<WIDTH> { dfa, lowest, uneventful, state, before: at, at, idle, end };
        let mut stretch = stretch;
        if let Some(decoder) = decoder.as_ref().filter(|_| DECODES && at >= singly_until)
            && stretch.get(at).is_some_and(|byte| !byte.is_ascii())
        {
            let mut copy = steps;
            if pass.saturating_sub(at) > BLOCK && !vector::run((&mut copy, *decoder.get()), stretch)
            {
                stretch = &[];
            }
            steps = copy;
            if steps.at - at < BLOCK / 4 {
                singly_until = steps.at + SINGLY;
            }
        }
        while let Some(&byte) = stretch.get(steps.at) {
            if DECODES && !byte.is_ascii() && steps.at >= singly_until {
                break;
            }
            let (column, len) = engine.symbol::<R, DECODES>(haystack, steps.at, byte);
            if steps.take(column, steps.at + len).is_break() {
                break;
            }
        }
        let before;
        Steps { state, before, at, idle, end, .. } = steps;

        if state == DEAD {
            break;
        } else if dfa.has_matched(state) {
            end = before;
            if earliest {
                break;
            }
        } else if (dfa.first_idle..dfa.first_ordinary).contains(&state) {
            idle = at;
            if at > pass {
                return Scan::Idle(at);
            }
        }
        if at >= haystack.len() {
            if dfa.has_matched(dfa.table.next::<WIDTH>(state, symbols.edge)) {
                end = at;
            }
            break;
        }
        if state < dfa.first_idle {
            at = accelerate::<R>(symbols, dfa, state, haystack, at);
        }
    }
    *furthest = at.max(*furthest);
    if end == UNSET { Scan::Nothing } else { Scan::Match([idle, end]) }
}

/// Skips all but the last of the symbols on which an accelerated state stays where it is.
#[inline(never)]
fn accelerate<R: Reader>(
    symbols: &Symbols,
    dfa: &SearchDfa,
    state: usize,
    haystack: &[u8],
    at: usize,
) -> usize {
    dfa.exits(state, symbols).map_or(at, |exits| before_exit::<R>(symbols, exits, haystack, at))
}
