//! Finds what a search could look for before it runs an automaton, and how.
//!
//! Every match holds one of some *windows*: a few bytes, each from a small set. One window is found
//! by its rarest bytes, a few dozen by Teddy, and any number by hashing.

mod cut;
mod grams;
mod literals;
mod probes;
mod window;

pub(crate) use grams::Grams;
pub(crate) use probes::{Probes, Test};

use super::byte_set::ByteSet;
use super::extent::{Extent, Extents};
use super::pattern::Pattern;
use crate::engine::Engine;
use crate::tuning::prefilters::{
    ATTEMPT, FEW_WORDS, HAND_OVER, LONG_PREFIX, LONG_RUN, MAX_COST, MAX_GRAM_COST,
    MAX_TEDDY_WINDOWS, RARE_FALSE_POSITIVES, RARE_FIRST, SHORT_GAP,
};
use cut::{Cut, Cutter, lay_out, runs, typical_run};
use grams::{GramSource, Shape};
use kleene_format::grams::STRIDES;
use kleene_format::mask::{MAX_WINDOW, Mask};
use literals::{Spelt, are_maskable};
use probes::{BUCKETS, MAX_MASKS};
use window::Window;

/// The bytes that a DFA reads in the time that it takes to find a window and hand it over: by probes,
/// by grams at every position, and by grams with a longer stride.
const BREAK_EVEN: [usize; 3] = [10, 40, 20];

pub(crate) struct Prefilter {
    pub(crate) finder: WindowFinder,
    /// If no engine is needed, the length and the masks of each string, or none if the window is the match.
    pub(crate) literals: Option<Vec<(u8, Vec<Mask>)>>,
    pub(crate) break_even: usize,
    /// The share of positions at which it is likely to find a window.
    pub(crate) rate: f32,
    /// Nearest the window first, each a set of bytes and the most symbols made of them.
    pub(crate) prefix: Vec<(ByteSet, usize)>,
    pub(crate) min_prefix: usize,
    /// The bytes that a match may begin with, if looking for those is worth it.
    pub(crate) first: Option<ByteSet>,
    /// The runs of bytes that cover a whole match, if a search may rewind from the end of the haystack.
    pub(crate) ending: Vec<(ByteSet, usize)>,
}

pub(crate) enum WindowFinder {
    Probes(Probes),
    Grams(Grams),
}

/// What it takes to know a whole match.
enum Whole {
    /// The window's mask.
    Window,
    /// Teddy's buckets, each of which holds a part of the pattern's one class exactly.
    Buckets,
    Literals(Vec<Spelt>),
    Engine,
}

/// The prefilters that a pattern could have.
pub(crate) struct Candidates<'a> {
    extents: Extents<'a>,
    ending: Vec<(ByteSet, usize)>,
    /// The bytes of the first part that every match has, if it reads any.
    first: Option<ByteSet>,
    whole: Whole,
    cut: Cut,
    /// Whether the engine is a DFA. Any other takes several times as long for each byte.
    before_dfa: bool,
}

impl<'a> Candidates<'a> {
    pub(super) fn new(pattern: &'a Pattern, mut extents: Extents<'a>, before_dfa: bool) -> Self {
        let items = lay_out(&pattern.tree);
        let strings = literals::strings(&pattern.tree, &mut extents).unwrap_or_default();
        let are_literals = !strings.is_empty() && are_maskable(&strings, &extents);
        // Only a long literal on its own can have a prefix, since its length must be fixed.
        let may_cut = !are_literals || matches!(&strings[..], [only] if only.len() > MAX_WINDOW);
        let cuttable = if may_cut { items.len() } else { 0 };
        let mut cut =
            Cutter::new(&mut extents, pattern.nfa.states.len()).cheapest(&items, cuttable, &[], 0);
        let whole = match &strings[..] {
            [only] if are_literals && only.len() <= MAX_WINDOW => Whole::Window,
            _ if are_literals => Whole::Literals(strings),
            [only] if only.len() == 1 && extents[only[0]].bytes.rows().len() <= BUCKETS => {
                let rows = extents[only[0]].bytes.rows().into_iter();
                cut.windows = rows.map(|row| Window::EMPTY.then(&[extents.class(row)])).collect();
                Whole::Buckets
            }
            _ => Whole::Engine,
        };
        let may_rewind = pattern.ends_at_end && !pattern.is_anchored;
        let sizes: Vec<Extent> =
            items.iter().filter(|_| may_rewind).map(|item| extents.of(item)).collect();
        let is_short = |size: &Extent| size.max < usize::MAX || typical_run(*size) < 2.5 * LONG_RUN;
        let ending = if sizes.iter().all(is_short) { prefix(&runs(&sizes)) } else { Vec::new() };
        let first = items.iter().map(|item| extents.of(item)).find(|size| size.max > 0);
        let first = first.filter(|size| size.min > 0).map(|size| size.bytes);
        Self { extents, ending, first, whole, cut, before_dfa }
    }

    /// The cost for each byte of trying every start that the windows leave.
    pub(crate) fn cost_of_attempts(&self) -> f32 {
        self.cut.rate * ATTEMPT * (1.0 + self.cut.rewound)
    }

    /// The prefilter of this kind, if it is forced, or likely to pay better than those after it.
    pub(crate) fn offer(&self, engine: Engine, is_forced: bool) -> Option<Prefilter> {
        match engine {
            Engine::RareBytes => self.probing(Test::Equal, is_forced),
            Engine::Teddy => self.probing(Test::InBuckets, is_forced),
            Engine::Grams => self.hashing(is_forced),
            _ => None,
        }
    }

    fn with(&self, finder: WindowFinder, break_even: usize) -> Prefilter {
        let min_prefix =
            self.cut.prefix.iter().fold(0, |sum: usize, run| sum.saturating_add(run.min));
        let is_rare =
            |bytes: &ByteSet| bytes.frequency(self.extents.expects_non_ascii) < RARE_FIRST;
        Prefilter {
            first: self.first.filter(|first| {
                is_rare(first) && min_prefix > 0 && self.cut.rewound >= LONG_PREFIX
            }),
            finder,
            literals: None,
            break_even,
            rate: self.cut.rate,
            prefix: prefix(&self.cut.prefix),
            min_prefix: min_prefix.min(u16::MAX.into()),
            ending: self.ending.clone(),
        }
    }

    fn probing(&self, test: Test, is_forced: bool) -> Option<Prefilter> {
        let Self { extents, cut: Cut { windows, rate, rewound, .. }, .. } = self;
        let probes_by = |test| {
            (test == Test::Equal || windows.len() <= MAX_TEDDY_WINDOWS)
                .then(|| Probes::new(windows, test, extents))
                .flatten()
        };
        let (mut probes, literals) = (probes_by(test)?, self.literals(test));
        let cost = if literals.is_some() {
            0.0
        } else {
            probes.cost() + rate * (HAND_OVER + rewound.min(LONG_RUN))
        };
        // Buckets take more instructions, and pay only by passing far fewer positions.
        let loses_to_teddy = || {
            // So many windows share one mask, which leaves the false positives to the engine.
            let tolerated = if windows.len() > MAX_MASKS {
                RARE_FALSE_POSITIVES
            } else {
                25.0 * RARE_FALSE_POSITIVES
            };
            test == Test::Equal
                && probes.rate > tolerated
                && probes_by(Test::InBuckets).is_some_and(|other| 1.5 * other.rate < probes.rate)
        };
        let is_less_exact = literals.is_none() && matches!(self.whole, Whole::Buckets);
        let are_few = test == Test::InBuckets
            && probes.window_len >= 3
            && (BUCKETS..=FEW_WORDS[usize::from(extents.expects_non_ascii)])
                .contains(&windows.len());
        let is_forced = is_forced || (are_few && *rewound < LONG_RUN);
        if !is_forced && (cost > MAX_COST || is_less_exact || loses_to_teddy()) {
            return None;
        }
        if windows.len() > BUCKETS {
            let source = GramSource::new(windows, extents);
            let is_better = |shape: Shape| shape.cost < cost && self.pays(&shape);
            if !is_forced && source.cheapest(&STRIDES, *rewound).is_some_and(is_better) {
                return None;
            }
            if test == Test::InBuckets
                && windows.len() > MAX_MASKS
                && let Some(shape) = source.cheapest(&[1], *rewound).filter(|shape| shape.len >= 3)
            {
                (probes.grams, probes.masks) = (Some(source.build(shape)), Vec::new());
            }
        }
        let break_even = if self.before_dfa { BREAK_EVEN[0] } else { 1 };
        Some(Prefilter { literals, ..self.with(WindowFinder::Probes(probes), break_even) })
    }

    fn hashing(&self, is_forced: bool) -> Option<Prefilter> {
        let (windows, rewound) = (&self.cut.windows, &self.rewinding());
        if !is_forced && windows.len() <= BUCKETS {
            return None;
        }
        let source = GramSource::new(windows, &self.extents);
        let shape =
            source.cheapest(&STRIDES, *rewound).filter(|shape| is_forced || self.pays(shape))?;
        let break_even = if self.before_dfa { BREAK_EVEN[shape.stride.min(2)] } else { 2 };
        let mut prefilter = self.with(WindowFinder::Grams(source.build(shape)), break_even);
        // The gram that is found may be any of a window's first few.
        if shape.stride > 1 {
            prefilter.prefix.insert(0, (ByteSet::ALL, shape.stride - 1));
        }
        Some(prefilter)
    }

    /// What the bytes that are rewound over cost the engine.
    fn rewinding(&self) -> f32 {
        if self.before_dfa { self.cut.rewound } else { ATTEMPT * (1.0 + self.cut.rewound) }
    }

    fn pays(&self, shape: &Shape) -> bool {
        shape.len >= 3 && (shape.cost <= MAX_GRAM_COST || !self.before_dfa)
    }

    fn literals(&self, test: Test) -> Option<Vec<(u8, Vec<Mask>)>> {
        match &self.whole {
            Whole::Window => Some(Vec::new()),
            Whole::Buckets => (test == Test::InBuckets).then(Vec::new),
            Whole::Literals(strings) => {
                Some(strings.iter().map(|string| literals::masks(string, &self.extents)).collect())
            }
            Whole::Engine => None,
        }
    }
}

fn prefix(runs: &[Extent]) -> Vec<(ByteSet, usize)> {
    let is_gap = |run: &Extent| run.symbols <= SHORT_GAP && run.bytes.frequency(false) > 0.9;
    runs.iter()
        .map(|run| (if is_gap(run) { ByteSet::ALL } else { run.bytes }, run.symbols))
        .collect()
}

#[cfg(test)]
mod tests {
    use crate::search::Automata;
    use crate::search::pattern::example;

    /// The length of each window, and the most symbols in each run before them.
    fn cut(pattern: &str) -> [Vec<usize>; 2] {
        example(pattern, |cx, pattern| {
            let automata = Automata::new(cx, pattern);
            let cut = automata.prefilters(true).cut;
            [
                cut.windows.iter().map(|window| window.len).collect(),
                cut.prefix.iter().map(|run| run.symbols).collect(),
            ]
        })
    }

    #[test]
    fn the_cut_is_before_the_rarest_bytes() {
        assert_eq!(cut("Holmes"), [vec![6], vec![]]);
        assert_eq!(cut(r"[a-z]+ +Holmes"), [vec![6], vec![usize::MAX; 2]]);
        assert_eq!(cut(r"[a-z]{0,30}XQ"), [vec![2], vec![30]]);
    }

    #[test]
    fn each_branch_may_have_its_own_cut() {
        assert_eq!(cut("[a-z]{0,30}XQZ|[ -~]{0,20}Holmes|Watson"), [vec![3, 6, 6], vec![30]]);
    }
}
