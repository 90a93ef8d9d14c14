//! The plan of a `dfa!`: a kernel for short inputs, and a way to walk long ones.
//!
//! A large target gets the first kernel that the language fits, and a small one the compact table alone.
//!
//! ```text
//! [0-9]{4}-[0-9]{2}   positional   every word has the same class at each place
//! [a-z_][a-z0-9_]*    quads        it has few classes and states
//! \w+                 decode       it tells non-ASCII characters apart, and is too large over bytes
//! ```
//!
//! Quads take only short inputs, on some CPUs, so their plan also has a walk for the others.

use crate::engine::{Engine, Role};
use crate::kernel::{EncodedDfa, Functions, Positions};
use crate::overrides::Overrides;
use crate::tuning::kernels::{FEW_STEPS, MAP_BYTES, QUAD_BYTES, SHORTEST_LONG_WORD};
use kleene_automata::context::Context;
use kleene_automata::dfa::MinimalDfa;
use kleene_format::decoder::IN_LEAF;
use kleene_format::dfa::Encoding;
use kleene_format::kernel::{Maps, SHIFT_BITS};

pub(crate) struct DfaPlan {
    pub(crate) dfa: EncodedDfa,
    pub(crate) kernel: KernelPlan,
}

pub(crate) enum KernelPlan {
    Positional(Positions),
    Quads { is_forced: bool, otherwise: WalkPlan },
    Walk(WalkPlan),
}

#[derive(Clone, Copy)]
pub(crate) struct WalkPlan {
    pub(crate) stepping: SteppingPlan,
    pub(crate) pairs: Option<MapsPlan>,
    pub(crate) long_input: LongPlan,
}

#[derive(Clone, Copy)]
pub(crate) enum SteppingPlan {
    Table,
    Decode { by_vectors: bool },
    Shift,
}

#[derive(Clone, Copy)]
pub(crate) enum LongPlan {
    Steps,
    Streams,
    Maps(MapsPlan),
}

#[derive(Clone, Copy)]
pub(crate) struct MapsPlan {
    pub(crate) stride: usize,
    pub(crate) in_pairs: bool,
}

impl DfaPlan {
    pub(crate) fn new(cx: &Context, minimal: MinimalDfa, overrides: Overrides) -> Self {
        let dfa = encode(cx, minimal, None, overrides);
        let max_len = dfa.minimal.max_len(dfa.domain);
        let has_long_words = max_len.is_none_or(|len| len >= SHORTEST_LONG_WORD);
        let maps = maps(&dfa, has_long_words);
        let long_input = overrides.first(Role::LongInput, &mut |engine| match engine {
            _ if !has_long_words && !overrides.forces(engine) => None,
            Engine::Maps => maps.map(LongPlan::Maps),
            Engine::Streams => Some(LongPlan::Streams),
            _ => Some(LongPlan::Steps),
        });
        let stepping = match dfa.encoding {
            Encoding::Chars => SteppingPlan::Decode {
                by_vectors: has_long_words && dfa.columns() < IN_LEAF.into(),
            },
            _ if dfa.rows() * SHIFT_BITS <= 64 && overrides.allows(Engine::Shift) => {
                SteppingPlan::Shift
            }
            _ => SteppingPlan::Table,
        };
        let long_input = long_input.unwrap_or(LongPlan::Steps);
        let singly = WalkPlan { stepping, pairs: None, long_input };
        let (shifts, decodes) =
            (matches!(stepping, SteppingPlan::Shift), dfa.encoding == Encoding::Chars);
        let has_many_steps = max_len.is_none_or(|len| len > FEW_STEPS);
        let pairs = maps.filter(|plan| plan.in_pairs && overrides.allows(Engine::Pairs));
        let otherwise = WalkPlan { pairs: pairs.filter(|_| has_many_steps && !shifts), ..singly };
        let by_table = if decodes { stepping } else { SteppingPlan::Table };
        let kernel = overrides.first(Role::Kernel, &mut |engine| {
            let is_forced = overrides.forces(engine);
            match engine {
                Engine::Positional => Positions::of(&dfa, max_len?).map(KernelPlan::Positional),
                Engine::Quads if (has_many_steps || is_forced) && has_quads(&dfa) => {
                    Some(KernelPlan::Quads { is_forced, otherwise })
                }
                Engine::Shift if shifts => Some(KernelPlan::Walk(singly)),
                Engine::Pairs if (has_many_steps || is_forced) && pairs.is_some() => {
                    Some(KernelPlan::Walk(WalkPlan { stepping: by_table, pairs, long_input }))
                }
                Engine::Decode if decodes => Some(KernelPlan::Walk(singly)),
                Engine::Table if !decodes => {
                    Some(KernelPlan::Walk(WalkPlan { stepping: by_table, ..singly }))
                }
                _ => None,
            }
        });
        Self { dfa, kernel: kernel.unwrap_or(KernelPlan::Walk(singly)) }
    }
}

/// Whether a byte can number each pair of columns, and the functions of four are few enough.
fn has_quads(dfa: &EncodedDfa) -> bool {
    let distinct = || Functions::of_classes(dfa).in_pairs().distinct().0.len();
    dfa.columns() < 16 && dfa.rows() < 256 && distinct().pow(2) * dfa.rows() <= QUAD_BYTES
}

/// A vector loads a function faster where that does not straddle two lines of the cache.
fn maps(dfa: &EncodedDfa, has_long_words: bool) -> Option<MapsPlan> {
    let (rows, columns) = (dfa.rows(), dfa.columns() + 1);
    let aligned = [16, 64].into_iter().find(|&stride| rows <= stride && has_long_words);
    let fits = |plan: &MapsPlan| {
        let functions = columns * if plan.in_pairs { columns } else { 1 };
        functions * plan.stride <= MAP_BYTES && rows <= Maps::PADDING && columns < 128
    };
    let choices = [(aligned, true), (Some(rows), true), (aligned, false)].into_iter();
    choices.filter_map(|(stride, in_pairs)| Some(MapsPlan { stride: stride?, in_pairs })).find(fits)
}

/// A DFA that would have to decode is rebuilt over bytes, if that is small.
pub(super) fn encode(
    cx: &Context,
    minimal: MinimalDfa,
    rules: Option<usize>,
    overrides: Overrides,
) -> EncodedDfa {
    let dfa = EncodedDfa::new(minimal, cx.domain(), cx.options.bytes, rules);
    let lowers = dfa.encoding == Encoding::Chars && !overrides.forces(Engine::Decode);
    lowers.then(|| dfa.over_bytes()).flatten().unwrap_or(dfa)
}
