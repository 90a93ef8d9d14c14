//! Finds what a search could look for with vectors before it runs an automaton.
//!
//! The pattern is laid out as a sequence, and cut in two. The first bytes after the cut are the
//! *window*, which every match contains. What comes before the cut is the *prefix*. Every cut is
//! tried, and costed by how often its window would be found and how far the search would rewind:
//!
//! ```text
//! \w+\s+Holmes    prefix     window           found         rewound over
//!                 nothing    \w ..            everywhere    nothing
//!                 \w+        \s ..            often         a word
//!                 \w+\s+     Holmes           rarely        a word and spaces     ← cheapest
//!                 \w+\s+H    olmes            less rarely   one byte more
//! ```

mod probes;
mod window;

pub(crate) use probes::{Probes, Test};

use super::byte_set::ByteSet;
use super::extent::{Extent, Extents};
use crate::tree::Node;
use kleene_format::prefilter::MAX_WINDOW;
use probes::RARE;
use window::Window;

/// The most cuts that are tried.
const MAX_CUTS: usize = 96;
/// The most runs in a prefix. The farthest ones are merged.
const MAX_RUNS: usize = 4;
/// A window that fits at more than this share of positions is not worth looking for.
const MAX_RATE: f32 = 0.15;

pub(crate) struct Prefilter {
    /// `None` if the window is the end of the haystack.
    pub(crate) probes: Option<Probes>,
    /// Whether whatever fits the probes' masks is a match, and all of it.
    pub(crate) is_exact: bool,
    /// Nearest the window first, each a set of bytes and the most symbols made of them.
    pub(crate) prefix: Vec<(ByteSet, usize)>,
}

/// The prefilters that a pattern could have. Each is offered only if it is likely to pay, or forced.
pub(crate) struct Candidates<'a> {
    extents: Extents<'a>,
    items: Vec<Node>,
    sizes: Vec<Extent>,
    ends_at_end: bool,
    /// The cheapest cut and its window, once they have been looked for.
    best: Option<Option<(usize, Window)>>,
}

impl<'a> Candidates<'a> {
    pub(super) fn new(tree: &Node, ends_at_end: bool, mut extents: Extents<'a>) -> Self {
        let mut items = Vec::new();
        lay_out(tree, &mut items);
        let sizes = items.iter().map(|item| extents.of(item)).collect();
        Self { extents, items, sizes, ends_at_end, best: None }
    }

    /// Rewinds from the end of the haystack.
    pub(crate) fn at_end(&self, is_forced: bool) -> Option<Prefilter> {
        let is_short = |size: &Extent| typical_run(*size, &self.extents) < LONG_RUN;
        (self.ends_at_end && (is_forced || self.sizes.iter().all(is_short))).then(|| Prefilter {
            probes: None,
            is_exact: false,
            prefix: prefix(&self.sizes),
        })
    }

    /// Finds the best window by probes of this kind.
    pub(crate) fn probing(&mut self, test: Test, is_forced: bool) -> Option<Prefilter> {
        if self.best.is_none() {
            self.best = Some(self.cheapest_cut());
        }
        let (cut, window) = self.best.as_ref()?.as_ref()?;
        let probes = Probes::new(window, test, &self.extents)?;
        // Buckets take more instructions, and pay only by passing far fewer positions.
        let is_beaten = || {
            test == Test::Equal
                && probes.rate > 10.0 * RARE
                && Probes::new(window, Test::InBuckets, &self.extents)
                    .is_some_and(|other| 1.5 * other.rate < probes.rate)
        };
        if !is_forced && (window.rate() > MAX_RATE || probes.rate > 1.5 * MAX_RATE || is_beaten()) {
            return None;
        }
        let longest = self.sizes.iter().map(|size| size.max).fold(0, usize::saturating_add);
        let is_exact = *cut == 0
            && longest == probes.window_len
            && self.items.iter().all(|item| self.extents.is_maskable(item));
        Some(Prefilter { probes: Some(probes), is_exact, prefix: prefix(&self.sizes[..*cut]) })
    }

    fn cheapest_cut(&mut self) -> Option<(usize, Window)> {
        let Self { extents, items, sizes, .. } = self;
        let mut best: Option<((bool, f32), usize, Window)> = None;
        let (mut rewound, mut rest) =
            (0.0, sizes.iter().fold(0, |sum: usize, size| sum.saturating_add(size.min)));
        for cut in 0..items.len().min(MAX_CUTS) {
            if sizes[cut].min > 0 || cut == 0 {
                let window = Window::new(&items[cut..], rest.min(MAX_WINDOW), extents);
                let cost = (window.rate() > MAX_RATE, window.cost(rewound));
                if best.as_ref().is_none_or(|best| cost < best.0) {
                    best = Some((cost, cut, window));
                }
            }
            (rewound, rest) =
                (rewound + typical_run(sizes[cut], extents), rest.saturating_sub(sizes[cut].min));
        }
        best.map(|(_, cut, window)| (cut, window))
    }
}

const LONG_RUN: f32 = 40.0;

/// How many bytes a search is likely to rewind over for one item.
fn typical_run(size: Extent, extents: &Extents) -> f32 {
    if size.max <= 4 {
        return size.min as f32;
    }
    let miss = 1.0 - size.bytes.frequency(extents.expects_non_ascii);
    (1.0 / miss.max(1.0 / (2.0 * LONG_RUN))).min(size.symbols as f32)
}

/// Flattens the parts that every match goes through: `(ab){2,}` becomes `a b a b (ab)*`.
fn lay_out(node: &Node, items: &mut Vec<Node>) {
    match node {
        _ if items.len() >= MAX_CUTS => items.push(node.clone()),
        Node::Concat(parts) => parts.iter().for_each(|part| lay_out(part, items)),
        Node::Group(_, inner) => lay_out(inner, items),
        Node::Repeat(repeat) if repeat.min > 0 => {
            let copies = if matches!(repeat.inner, Node::Set(_)) {
                repeat.min.min(MAX_WINDOW as u32)
            } else {
                1
            };
            (0..copies).for_each(|_| lay_out(&repeat.inner, items));
            if repeat.max != Some(copies) {
                items.push(
                    repeat
                        .inner
                        .clone()
                        .repeat(repeat.min - copies, repeat.max.map(|max| max - copies)),
                );
            }
        }
        _ => items.push(node.clone()),
    }
}

/// Merging two runs only widens what is rewound over, so it is always safe.
fn prefix(sizes: &[Extent]) -> Vec<(ByteSet, usize)> {
    let mut runs: Vec<Extent> = Vec::new();
    for &size in sizes.iter().rev().filter(|size| size.max > 0) {
        let is_full = runs.len() == MAX_RUNS;
        match runs.last_mut() {
            Some(last)
                if is_full
                    || last.bytes == size.bytes
                    || last.symbols.max(size.symbols) <= MAX_WINDOW =>
            {
                *last = last.then(size)
            }
            _ => runs.push(size),
        }
    }
    runs.into_iter().map(|run| (run.bytes, run.symbols)).collect()
}

#[cfg(test)]
mod tests {
    use super::Test;
    use crate::search::Automata;
    use crate::search::pattern::example;

    /// The length of the window, whether it is exact, and the most symbols in each run before it.
    fn cut(pattern: &str) -> Option<(usize, bool, Vec<usize>)> {
        let chosen = example(pattern, |cx, pattern| {
            Automata::new(cx, pattern).prefilters().probing(Test::Equal, false)
        })?;
        Some((
            chosen.probes?.window_len,
            chosen.is_exact,
            chosen.prefix.iter().map(|run| run.1).collect(),
        ))
    }

    #[test]
    fn the_cut_is_before_the_rarest_bytes() {
        assert_eq!(cut("Holmes"), Some((6, true, vec![])));
        assert_eq!(cut(r"[a-z]+ +Holmes"), Some((6, false, vec![usize::MAX; 2])));
        assert_eq!(cut(r"[a-z]{0,30}XQ"), Some((2, false, vec![30])));
        assert_eq!(cut("[a-z]+"), None);
    }
}
