//! Chooses where in a pattern its windows are.
//!
//! The pattern is laid out as a sequence, and cut in two. The first bytes after the cut are its
//! windows, and what comes before is the *prefix*. Every cut is tried, and costed by how often a
//! window would be found and how far the search would rewind:
//!
//! ```text
//! \w+\s+Holmes    prefix     window           found         rewound over
//!                 nothing    \w ..            everywhere    nothing
//!                 \w+        \s ..            often         a word
//!                 \w+\s+     Holmes           rarely        a word and spaces     ← cheapest
//!                 \w+\s+H    olmes            less rarely   one byte more
//! ```
//!
//! The branches of an alternation may each have a cut of their own. The search then rewinds over all
//! that the prefix of any of them could hold.

use super::probes::BUCKETS;
use super::window::{Window, windows};
use crate::search::extent::{Extent, Extents};
use crate::tuning::prefilters::{
    CUT_EFFORT, GOOD_ENOUGH, HAND_OVER, LONG_RUN, MAX_CUTS, MAX_PREFIX_RUNS, MAX_SPLITS, RAREST,
    SEARCHED_FOR,
};
use kleene_automata::tree::Node;
use kleene_format::mask::MAX_WINDOW;

pub(super) struct Cut {
    pub(super) windows: Vec<Window>,
    /// Nearest the window first.
    pub(super) prefix: Vec<Extent>,
    /// The share of positions at which some window fits.
    pub(super) rate: f32,
    /// The bytes that are likely to be rewound over.
    pub(super) rewound: f32,
    /// For each byte of haystack, beside that of scanning it.
    cost: f32,
    /// What scanning costs beyond that for a literal.
    scan: f32,
}

pub(super) struct Cutter<'a, 'cx> {
    pub(super) extents: &'a mut Extents<'cx>,
    /// The most that one cut may take, and what is left for all of them.
    effort: [usize; 2],
}

impl<'a, 'cx> Cutter<'a, 'cx> {
    pub(super) fn new(extents: &'a mut Extents<'cx>, nfa_states: usize) -> Self {
        let each = CUT_EFFORT + 6 * nfa_states;
        Self { extents, effort: [each, 2 * each + MAX_CUTS * CUT_EFFORT] }
    }

    /// The cheapest cut before one of the first `own` items. What comes `before` them is in order.
    pub(super) fn cheapest(
        &mut self,
        items: &[Node],
        cuttable: usize,
        before: &[Extent],
        splits: usize,
    ) -> Cut {
        let mut before = before.to_vec();
        let (mut best, mut has_read) = (self.before(items, &before, splits), false);
        // A branch is one of many to scan for in any case.
        let total = |cut: &Cut| cut.cost + if splits > 0 { 0.0 } else { cut.scan };
        for at in 0..cuttable.min(MAX_CUTS) {
            if best.rate <= RAREST && total(&best) < GOOD_ENOUGH {
                break;
            }
            let size = self.extents.of(&items[at]);
            // A later copy of a broad class tells less than the first.
            let is_repeated = at > 0 && items[at - 1] == items[at] && size.bytes.len() > 8;
            let whole = (has_read && size.min > 0 && !is_repeated)
                .then(|| self.before(&items[at..], &before, splits));
            let apart = match &items[at] {
                Node::Union(branches) if size.has_repeat && splits < MAX_SPLITS => {
                    Some(self.apart(branches, &items[at + 1..], &before, splits + 1))
                }
                _ => None,
            };
            for cut in [whole, apart].into_iter().flatten() {
                if total(&cut) < total(&best) {
                    best = cut;
                }
            }
            has_read |= size.max > 0;
            before.push(size);
        }
        best
    }

    /// The cut just before `items`.
    fn before(&mut self, items: &[Node], before: &[Extent], splits: usize) -> Cut {
        let allowed = self.effort[0].min(self.effort[1]);
        let mut left = allowed;
        let windows = windows(items, &mut left, self.extents);
        self.effort[1] -= allowed - left;
        self.costed(windows, runs(before), splits > 0)
    }

    fn apart(
        &mut self,
        branches: &[Node],
        after: &[Node],
        before: &[Extent],
        splits: usize,
    ) -> Cut {
        let (mut windows, mut prefix) = (Vec::new(), Vec::<Extent>::new());
        for branch in branches {
            let mut items = lay_out(branch);
            let cuttable = items.len();
            items.extend_from_slice(&after[..after.len().min(MAX_WINDOW)]);
            let mut cut = self.cheapest(&items, cuttable, before, splits);
            windows.append(&mut cut.windows);
            prefix.resize(prefix.len().max(cut.prefix.len()), Extent::default());
            for (all, of_cut) in prefix.iter_mut().zip(cut.prefix) {
                *all = all.or(of_cut);
            }
        }
        self.costed(windows, prefix, true)
    }

    fn costed(&self, windows: Vec<Window>, prefix: Vec<Extent>, is_branch: bool) -> Cut {
        let sum =
            |end| windows.iter().map(|window| window.likelihood(0, end, self.extents)).sum::<f32>();
        // Several broad runs mostly stop at the same line's start.
        let rewound = prefix.iter().map(|&run| typical_run(run)).sum::<f32>().min(3.0 * LONG_RUN);
        let rate = sum(MAX_WINDOW);
        // Among many windows, the first bytes of each must tell it from the text.
        let is_shared_and_rare = |offset: usize| {
            let class = windows[0].classes[offset];
            self.extents[class].bytes.len() <= 2
                && windows.iter().all(|window| window.classes[offset].0 == class.0)
        };
        let shared = (0..MAX_WINDOW)
            .filter(|&offset| !is_branch && !windows.is_empty() && is_shared_and_rare(offset));
        let passing: f32 =
            shared.map(|offset| self.extents[windows[0].classes[offset]].likelihood).product();
        let has_rare_byte = passing < 1.0;
        let weakness = match has_rare_byte {
            // Short windows that must share buckets are told from the text by little but that byte.
            true if windows.len() > BUCKETS && windows.iter().any(|window| window.len < 3) => {
                0.3 * passing
            }
            true => 0.0,
            false => 0.1 * sum(4),
        };
        let cost = (rate + SEARCHED_FOR + weakness) * (HAND_OVER + rewound);
        let scan = if has_rare_byte {
            0.0
        } else {
            0.005 * (windows.len() as f32 / 8.0).sqrt().clamp(1.0, 40.0)
        };
        Cut { windows, prefix, rate, rewound, cost, scan }
    }
}

/// How many bytes a search is likely to rewind over for one item.
pub(super) fn typical_run(size: Extent) -> f32 {
    if size.max <= 4 {
        return size.max as f32;
    }
    let miss = size.bytes.complement().frequency(false);
    (1.0 / miss.max(1.0 / (3.0 * LONG_RUN))).min(size.symbols as f32)
}

/// The parts that every match goes through: `(ab){2,}` is `a b (ab)+`.
pub(super) fn lay_out(node: &Node) -> Vec<Node> {
    fn add(node: &Node, items: &mut Vec<Node>) {
        match node {
            _ if items.len() >= MAX_CUTS => items.push(node.clone()),
            Node::Concat(parts) => parts.iter().for_each(|part| add(part, items)),
            Node::Group(_, inner) => add(inner, items),
            Node::Repeat(repeat) if repeat.min > 0 => {
                let is_set = matches!(repeat.inner, Node::Set(_));
                let copies = if is_set { repeat.min.min(MAX_WINDOW as u32) } else { 1 };
                for _ in 0..copies {
                    add(&repeat.inner, items);
                }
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
    let mut items = Vec::new();
    add(node, &mut items);
    items
}

/// A prefix as a few runs, the last first. Merging two only widens what is rewound over, so it is
/// always safe.
pub(super) fn runs(sizes: &[Extent]) -> Vec<Extent> {
    let mut runs: Vec<Extent> = Vec::new();
    for &size in sizes.iter().rev().filter(|size| size.max > 0) {
        let is_full = runs.len() == MAX_PREFIX_RUNS;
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
    runs
}
