//! Finds which patterns of a set are in a haystack.
//!
//! Each pass runs one DFA for many patterns. It knows some of them whole. Of others it knows only a key,
//! and the first time that it finds one, that pattern's own engine decides. So a pattern costs nothing
//! where its key is not, and one search at most where it is.

use super::end::EndFinder;
use super::prefilter::{Prefilter, PrefilterState};
use super::request::Skip;
use crate::reader::{Reader, by_reader};
use crate::target::OnLarge;
use kleene_format::by_width;
use kleene_format::cells::{bound, cell, malformed};
use kleene_format::dfa::DEAD;
use kleene_format::looks::KINDS;
use kleene_format::set::{self as format, Report};

/// All the engines of a set.
#[derive(Clone, Copy)]
pub struct SetFinder {
    pub passes: &'static [Pass],
    /// The engines of single patterns.
    pub members: &'static [&'static EndFinder],
    /// The patterns of the first members, which are in no pass.
    pub alone: &'static [usize],
}

/// A DFA, and its prefilter.
#[derive(Clone, Copy)]
pub struct Pass {
    run: fn(&Pass, &mut SetSearch) -> Option<()>,
    prefilter: Option<OnLarge<Prefilter>>,
    tables: format::Pass<'static>,
}

/// One call's question, and its answers so far. A method gives `None` when nothing more is wanted.
struct SetSearch<'a> {
    haystack: &'a [u8],
    at: usize,
    members: &'a [&'a EndFinder],
    /// A bit for each pattern that has its answer.
    settled: &'a mut [u64],
    /// Without this, any match ends the search.
    matched: Option<&'a mut [u64]>,
    /// The patterns of this pass that are not settled.
    open: usize,
}

impl SetFinder {
    /// Sets the bit of each pattern that has a match from `at`. With no bits to set, it returns whether
    /// any has. `settled` is as many zeros, to work in.
    #[inline]
    pub fn find(
        &self,
        haystack: &[u8],
        at: usize,
        settled: &mut [u64],
        matched: Option<&mut [u64]>,
    ) -> bool {
        let mut search =
            SetSearch { haystack, at, members: self.members, settled, matched, open: 0 };
        let mut ask = || {
            for pass in self.passes {
                if haystack.len().wrapping_sub(at) >= bound(pass.tables.min_len) {
                    search.open = pass.tables.patterns;
                    (pass.run)(pass, &mut search)?;
                }
            }
            self.alone
                .iter()
                .enumerate()
                .try_for_each(|(member, &pattern)| search.decide(pattern, Some(member)))
        };
        ask().is_none()
    }
}

impl SetSearch<'_> {
    /// Notes the pattern as matched, unless it is a member's whose engine finds no match.
    #[inline(never)]
    fn decide(&mut self, pattern: usize, member: Option<usize>) -> Option<()> {
        let engine = member.and_then(|member| self.members.get(member).or_else(|| malformed(None)));
        if engine.is_none_or(|engine| engine.find(self.haystack, self.at, true).is_some()) {
            *self.matched.as_mut()?.get_mut(pattern / 64).or_else(|| malformed(None))? |=
                1 << (pattern % 64);
        }
        Some(())
    }

    /// Takes a list of reports, before a symbol of some kind.
    #[inline(always)]
    fn hear<const WIDTH: usize>(
        &mut self,
        cells: &[u8],
        mut index: usize,
        kind: usize,
    ) -> Option<()> {
        while index != 0 {
            let Report { pattern, member, kinds, next } = Report::unpack::<WIDTH>(cells, index);
            let (word, bit) = (
                self.settled.get_mut(pattern / 64).or_else(|| malformed(None))?,
                1 << (pattern % 64),
            );
            if *word & bit == 0 && kinds >> kind & 1 != 0 {
                (*word, self.open) = (*word | bit, self.open.wrapping_sub(1));
                self.decide(pattern, member)?;
            }
            index = next;
        }
        Some(())
    }
}

impl Pass {
    #[must_use]
    #[inline]
    pub const fn new(tables: format::Pass<'static>) -> Self {
        tables.check();
        let prefilter = match tables.prefilter {
            Some(filter) => Some(OnLarge::new(Prefilter::new(filter))),
            None => None,
        };
        let run = by_reader!(tables.symbols, R => by_width!(tables.table.width, W => run::<R, W> as fn(&Self, &mut SetSearch) -> _));
        Self { run, prefilter, tables }
    }
}

#[cfg_attr(debug_assertions, inline(never))]
fn run<R: Reader, const WIDTH: usize>(
    Pass { prefilter, tables, .. }: &Pass,
    search: &mut SetSearch,
) -> Option<()> {
    let (haystack, mut at, symbols) = (search.haystack, search.at, &tables.symbols);
    let mut account = PrefilterState::default();
    loop {
        let pass;
        (at, pass) =
            match prefilter.as_ref().map(|filter| filter.get().skip(haystack, at, &mut account)) {
                Some(Skip::To(start, window)) => (start, window),
                Some(Skip::Decided(_)) => return Some(()),
                None => (at, usize::MAX),
            };
        let mut state = tables.table.start::<WIDTH>(|| R::behind(symbols, haystack, at).0);
        while at <= pass || state >= tables.first_ordinary {
            // Idle states are uneventful too, until the position to pass is behind.
            let (stretch, lowest) = match at <= pass {
                true => (haystack.get(..=pass).unwrap_or(haystack), symbols.columns()),
                false => (haystack, tables.first_ordinary),
            };
            let uneventful = tables.first_eventful.wrapping_sub(lowest);
            while state.wrapping_sub(lowest) < uneventful
                && let Some(&byte) = stretch.get(at)
            {
                let (column, len) = R::symbol(symbols, haystack, at, byte);
                (state, at) = (tables.table.next::<WIDTH>(state, column), at + len);
            }
            if state >= tables.first_eventful {
                let (column, len) = R::ahead(symbols, haystack, at);
                let kind = cell::<1>(tables.kinds, column) % KINDS;
                search.hear::<WIDTH>(tables.table.cells, tables.reports::<WIDTH>(state), kind)?;
                if at >= haystack.len() || search.open == 0 {
                    return Some(());
                }
                (state, at) = (tables.next::<WIDTH>(state, column), at + len);
            } else if state == DEAD || at >= haystack.len() {
                return Some(());
            }
        }
        if state == DEAD {
            return Some(());
        }
    }
}
