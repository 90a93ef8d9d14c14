//! Chooses what a search looks for with vectors before it runs an automaton.
//!
//! The pattern is laid out as a sequence, and cut in two. The first bytes after the cut are the
//! *window*, which every match contains. What comes before the cut is the *approach*. The cut at
//! the start gives a prefix, one in the middle an inner literal, and one near the end a suffix. All
//! are tried, and the one with the lowest estimated cost wins.

mod probes;
mod window;

pub(crate) use probes::{Probes, nibble_tables};

use super::byte_set::ByteSet;
use super::extent::{Extent, Extents};
use crate::tree::Node;
use window::{MAX_WINDOW, Window};

/// The most cuts that are tried.
const MAX_CUTS: usize = 96;
/// The most steps in an approach. The farthest ones are merged.
const MAX_STEPS: usize = 4;
/// A window that fits at more than this share of positions is not worth looking for.
const MAX_RATE: f32 = 0.15;

pub(crate) struct Prefilter {
    /// `None` if the window is the end of the haystack.
    pub(crate) probes: Option<Probes>,
    /// Whether whatever passes the probes' checks is a match, and all of it.
    pub(crate) is_exact: bool,
    /// Nearest the window first, each a set of bytes and the most symbols made of them.
    pub(crate) approach: Vec<(ByteSet, usize)>,
}

impl Prefilter {
    pub(super) fn choose(tree: &Node, ends_at_end: bool, extents: &mut Extents) -> Option<Self> {
        let mut items = Vec::new();
        lay_out(tree, &mut items);
        let sizes: Vec<Extent> = items.iter().map(|item| extents.of(item)).collect();
        let reach: Vec<f32> = sizes.iter().map(|size| typical_run(*size, extents)).collect();
        if ends_at_end && reach.iter().all(|&bytes| bytes < LONG_RUN) {
            return Some(Self { probes: None, is_exact: false, approach: approach(&sizes) });
        }

        let mut best: Option<(f32, usize, Window)> = None;
        let (mut stepped, mut rest) =
            (0.0, sizes.iter().fold(0, |sum: usize, size| sum.saturating_add(size.min)));
        for cut in 0..items.len().min(MAX_CUTS) {
            if sizes[cut].min > 0 || cut == 0 {
                let window = Window::new(&items[cut..], rest.min(MAX_WINDOW), extents);
                let cost = window.cost(stepped);
                if window.rate() <= MAX_RATE && best.as_ref().is_none_or(|best| cost < best.0) {
                    best = Some((cost, cut, window));
                }
            }
            (stepped, rest) = (stepped + reach[cut], rest.saturating_sub(sizes[cut].min));
        }
        let (_, cut, window) = best?;
        let probes = Probes::new(&window, extents)?;
        let is_whole = cut == 0
            && sizes.iter().map(|size| size.max).fold(0, usize::saturating_add)
                == probes.window_len;
        let is_exact = is_whole && items.iter().all(|item| extents.is_maskable(item));
        Some(Self { probes: Some(probes), is_exact, approach: approach(&sizes[..cut]) })
    }
}

const LONG_RUN: f32 = 40.0;

/// How many bytes an approach is likely to step over for one item.
fn typical_run(size: Extent, extents: &Extents) -> f32 {
    if size.max <= 4 {
        return size.min as f32;
    }
    let miss = 1.0 - size.bytes.frequency(extents.is_foreign);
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

/// Merging two steps only widens what is stepped over, so it is always safe.
fn approach(sizes: &[Extent]) -> Vec<(ByteSet, usize)> {
    let mut steps: Vec<Extent> = Vec::new();
    for &size in sizes.iter().rev().filter(|size| size.max > 0) {
        let is_full = steps.len() == MAX_STEPS;
        match steps.last_mut() {
            Some(last)
                if is_full
                    || last.bytes == size.bytes
                    || last.symbols.max(size.symbols) <= MAX_WINDOW =>
            {
                *last = last.then(size)
            }
            _ => steps.push(size),
        }
    }
    steps.into_iter().map(|step| (step.bytes, step.symbols)).collect()
}
