//! The plan of a `dfa!`, and of a `lexer!`. A small target gets the compact table alone.

use super::choice::first;
use crate::context::Context;
use crate::dfa::MinimalDfa;
use crate::engine::{Engine, Role};
use crate::kernel::{ByteRoles, EncodedDfa, Positions, Runs};
use crate::tree::Node;
use kleene_format::dfa::Encoding;
use kleene_format::kernel::{MapSize, SHIFT_BITS};

/// The most bytes of functions on states: for pairs of columns, and else for single ones.
const PAIR_MAP_BYTES: usize = 8 << 10;
const MAP_BYTES: usize = 16 << 10;
/// Past 32 KiB of a lexer's rows, the cache loses what the look-up saves.
const MAX_BYTE_ROWS: usize = 128;

pub(crate) struct DfaPlan {
    pub(crate) dfa: EncodedDfa,
    pub(crate) kernel: KernelPlan,
}

pub(crate) enum KernelPlan {
    Positional(Positions),
    Runs { runs: Box<Runs>, is_forced: bool, otherwise: WalkPlan },
    Walk(WalkPlan),
}

#[derive(Clone, Copy)]
pub(crate) struct WalkPlan {
    pub(crate) stepping: SteppingPlan,
    pub(crate) long_input: LongPlan,
}

#[derive(Clone, Copy)]
pub(crate) enum SteppingPlan {
    Table,
    Decode,
    Shift,
}

#[derive(Clone, Copy)]
pub(crate) enum LongPlan {
    Steps,
    Streams,
    Maps { size: MapSize, in_pairs: bool },
}

impl DfaPlan {
    /// `minimal` is the DFA of `tree`.
    pub(crate) fn new(cx: &Context, tree: &Node, minimal: MinimalDfa) -> Self {
        let (dfa, forced) = (encode(cx, minimal, None), &cx.options.forced);
        let max_len = dfa.minimal.max_len(dfa.domain);
        let long_input = first(Role::LongInput, forced, &mut |engine| match engine {
            // A finite language has no long words.
            _ if max_len.is_some() && !forced.contains(&engine) => None,
            Engine::Maps => maps(&dfa),
            Engine::Streams => Some(LongPlan::Streams),
            _ => Some(LongPlan::Steps),
        });
        let walk =
            |stepping| WalkPlan { stepping, long_input: long_input.unwrap_or(LongPlan::Steps) };
        let (decodes, shifts) = (dfa.encoding == Encoding::Chars, dfa.rows() * SHIFT_BITS <= 64);
        let kernel = first(Role::Kernel, forced, &mut |engine| match engine {
            Engine::Decode if decodes => Some(KernelPlan::Walk(walk(SteppingPlan::Decode))),
            _ if decodes => None,
            Engine::Positional => Positions::of(&dfa, max_len?).map(KernelPlan::Positional),
            Engine::Runs => Some(KernelPlan::Runs {
                runs: Box::new(Runs::of(tree, &cx.sets, cx.domain())?),
                is_forced: forced.contains(&engine),
                otherwise: walk(if shifts { SteppingPlan::Shift } else { SteppingPlan::Table }),
            }),
            Engine::Shift if shifts => Some(KernelPlan::Walk(walk(SteppingPlan::Shift))),
            Engine::Table => Some(KernelPlan::Walk(walk(SteppingPlan::Table))),
            _ => None,
        });
        Self { dfa, kernel: kernel.unwrap_or(KernelPlan::Walk(walk(SteppingPlan::Table))) }
    }
}

fn maps(dfa: &EncodedDfa) -> Option<LongPlan> {
    [MapSize::States16, MapSize::States64, MapSize::States256].into_iter().find_map(|size| {
        let singles = dfa.columns() * size.bytes();
        let in_pairs = dfa.columns() * singles <= PAIR_MAP_BYTES;
        // No vector composes functions on 256 states, so those are of use only in pairs.
        let fits = in_pairs || (singles <= MAP_BYTES && !matches!(size, MapSize::States256));
        (dfa.rows() <= size.bytes() && fits).then_some(LongPlan::Maps { size, in_pairs })
    })
}

pub(crate) struct LexerPlan {
    pub(crate) dfa: EncodedDfa,
    pub(crate) byte_rows: Option<ByteRoles>,
}

impl LexerPlan {
    pub(crate) fn new(cx: &Context, minimal: MinimalDfa, rules: usize) -> Self {
        let dfa = encode(cx, minimal, Some(rules));
        let byte_rows = first(Role::Lexer, &cx.options.forced, &mut |engine| match engine {
            Engine::ByteRows => {
                ByteRoles::of(&dfa).filter(|roles| roles.rows <= MAX_BYTE_ROWS).map(Some)
            }
            _ => Some(None),
        });
        Self { dfa, byte_rows: byte_rows.flatten() }
    }
}

/// A DFA that would have to decode is rebuilt over bytes, if that is small.
fn encode(cx: &Context, minimal: MinimalDfa, rules: Option<usize>) -> EncodedDfa {
    let dfa = EncodedDfa::new(minimal, cx.domain(), cx.options.bytes, rules);
    let lowers = dfa.encoding == Encoding::Chars && !cx.options.forced.contains(&Engine::Decode);
    lowers.then(|| dfa.over_bytes()).flatten().unwrap_or(dfa)
}
