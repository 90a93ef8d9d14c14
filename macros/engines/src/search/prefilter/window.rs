//! The first few bytes of every match of a sequence, as a list of windows.
//!
//! `(?i)ab|c\d+` gives `[Aa][Bb]` and `[Cc][0-9]`. A window may allow more than the pattern does,
//! and never less.

use crate::search::byte_set::ByteSet;
use crate::search::extent::{ANY_BYTE, Extents};
use crate::tuning::prefilters::{MAX_PRODUCT, RARE_WINDOW, REPEAT_LIKELIHOOD};
use kleene_automata::id::ByteClassId;
use kleene_automata::tree::{Node, Repeat};
use kleene_format::mask::MAX_WINDOW;
use kleene_format::prefilter::MAX_PROBES;

/// What each of the first bytes of some matches can be. Past its length they can be anything.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Window {
    pub(super) len: usize,
    pub(super) classes: [ByteClassId; MAX_WINDOW],
}

impl Window {
    pub(super) const EMPTY: Self = Self { len: 0, classes: [ANY_BYTE; MAX_WINDOW] };

    pub(super) fn then(mut self, classes: &[ByteClassId]) -> Self {
        let mut at = 0;
        while at < classes.len() && self.len < MAX_WINDOW {
            self.classes[self.len] = classes[at];
            (at, self.len) = (at + 1, self.len + 1);
        }
        self
    }

    /// The share of positions at which the bytes from `at` up to `end` fit.
    pub(super) fn likelihood(&self, mut at: usize, end: usize, extents: &Extents) -> f32 {
        let (mut product, mut previous, mut repeats) = (1.0, ANY_BYTE, 0);
        // No more of a run than this can be probed.
        while at < end && at < self.len && repeats < MAX_PROBES - 1 {
            let (class, likelihood) = (self.classes[at], extents[self.classes[at]].likelihood);
            product *= if class.0 == previous.0 && likelihood < 0.97 {
                REPEAT_LIKELIHOOD
            } else {
                likelihood
            };
            repeats += usize::from(class.0 == previous.0 && extents[class].bytes.len() > 2);
            (at, previous) = (at + 1, class);
        }
        product
    }
}

/// Every match of `items` begins with one of these. Each node that is visited takes a unit of
/// `effort` for each window that it extends, and with none left the windows end where they are.
pub(super) fn windows(items: &[Node], effort: &mut usize, extents: &mut Extents) -> Vec<Window> {
    let mut spelling = Spelling { extents, effort, closed: Vec::new() };
    let mut open = spelling.sequence(items, vec![Window::EMPTY]);
    open.append(&mut spelling.closed);
    open
}

struct Spelling<'a, 'cx> {
    extents: &'a mut Extents<'cx>,
    effort: &'a mut usize,
    /// Windows that are full, or of which nothing more is known.
    closed: Vec<Window>,
}

/// Windows that the next node extends.
type Open = Vec<Window>;

impl Spelling<'_, '_> {
    fn sequence(&mut self, nodes: &[Node], mut open: Open) -> Open {
        let mut at = 0;
        while at < nodes.len() && !open.is_empty() {
            (open, at) = (self.node(&nodes[at], open), at + 1);
        }
        open
    }

    fn node(&mut self, node: &Node, open: Open) -> Open {
        *self.effort = self.effort.saturating_sub(open.len());
        match node {
            _ if *self.effort == 0 || open.is_empty() => self.close(open),
            Node::Empty | Node::Look(_) | Node::Around(_) => open,
            &Node::Set(set) => {
                let spellings = self.extents.spellings(set);
                self.set(&spellings, open)
            }
            Node::Concat(parts) => self.sequence(parts, open),
            Node::Union(alternatives)
                if open.len() <= 4 || open.len() * alternatives.len() <= MAX_PRODUCT =>
            {
                let mut all = Vec::new();
                for alternative in alternatives.iter() {
                    all.append(&mut self.node(alternative, open.clone()));
                }
                all
            }
            Node::Repeat(repeat) => self.repeat(repeat, open),
            Node::Group(_, inner) => self.node(inner, open),
            Node::Atomic(atomic) => self.node(&atomic.body, open),
            Node::Union(_) | Node::Graph(_) => self.close(open),
        }
    }

    fn set(&mut self, spellings: &[Vec<ByteClassId>], mut open: Open) -> Open {
        // Following each of the encodings of a class such as `\d` would multiply the windows.
        let is_broad = spellings.len() > 2 && spellings[0].len() == 1;
        let (followed, others) = spellings.split_at(if is_broad { 1 } else { spellings.len() });
        if is_broad {
            // A narrow class is worth one more window, unless that is very rare already.
            let is_narrow = self.extents[spellings[0][0]].likelihood < 0.5;
            open = self.close_rarer(open, if is_narrow { 0.01 * RARE_WINDOW } else { RARE_WINDOW });
            let leads = others
                .iter()
                .fold(ByteSet::default(), |all, classes| all.union(self.extents[classes[0]].bytes));
            let lead = self.extents.class(leads);
            for window in &open {
                self.closed.push(window.then(&[lead]));
            }
        }
        let [first, later @ ..] = followed else { return Vec::new() };
        let count = open.len();
        if later.len() > 1 && count * later.len() > 2 * MAX_PRODUCT {
            return self.close(open);
        }
        for spelling in later {
            let is_broad = spelling.iter().any(|&class| self.extents[class].bytes.len() > 8);
            for at in 0..count {
                let window = open[at].then(spelling);
                if is_broad || window.len == MAX_WINDOW {
                    self.closed.push(window)
                } else {
                    open.push(window)
                }
            }
        }
        let (windows, mut at, mut kept) = (open.as_mut_slice(), 0, 0);
        while at < windows.len() {
            let window = if at < count { windows[at].then(first) } else { windows[at] };
            if window.len == MAX_WINDOW {
                self.closed.push(window);
            } else {
                (windows[kept], kept) = (window, kept + 1);
            }
            at += 1;
        }
        open.truncate(kept);
        open
    }

    fn repeat(&mut self, repeat: &Repeat, mut open: Open) -> Open {
        for _ in 0..(repeat.min as usize).min(MAX_WINDOW) {
            open = self.node(&repeat.inner, open);
        }
        if repeat.max != Some(repeat.min) {
            open = self.close_rarer(open, RARE_WINDOW);
        }
        match repeat.max.map(|max| max - repeat.min) {
            Some(0) if repeat.min as usize <= MAX_WINDOW => open,
            _ if repeat.min as usize > MAX_WINDOW || open.len() > MAX_PRODUCT / 4 => {
                self.close(open)
            }
            Some(optional @ ..=2) => {
                let mut all = open.clone();
                for _ in 0..optional {
                    open = self.node(&repeat.inner, open);
                    all.extend_from_slice(&open);
                }
                all
            }
            _ => {
                let again = self.node(&repeat.inner, open.clone());
                self.close(again);
                open
            }
        }
    }

    fn close_rarer(&mut self, mut open: Open, likelihood: f32) -> Open {
        let is_rare =
            |window: &mut Window| window.likelihood(0, MAX_WINDOW, self.extents) < likelihood;
        self.closed.extend(open.extract_if(.., is_rare));
        open
    }

    fn close(&mut self, mut open: Open) -> Open {
        self.closed.append(&mut open);
        open
    }
}

/// What each position can hold in any of some windows.
pub(super) fn overlay(windows: &[Window], extents: &Extents) -> [ByteSet; MAX_WINDOW] {
    std::array::from_fn(|offset| {
        let (mut all, mut at) = (ByteSet::default(), 0);
        while at < windows.len() && all != ByteSet::ALL {
            (all, at) = (all.union(extents[windows[at].classes[offset]].bytes), at + 1);
        }
        all
    })
}
