//! Runs a compact program. One short loop serves every pattern, and a second is linked only for those that go back.

mod frames;
mod machine;

use super::parts::Parts;
use super::request::{Request, Scan, Span, Symbols};
use crate::reader::by_reader;
use kleene_format::cells::malformed;
use kleene_format::compact_program::{self as format, Op, Wide};
use kleene_format::program::MOST_FRAMES;
use kleene_format::search::{EndEngine, GroupEngine};
use machine::{Look, Machine, Read, Run, Tables};

/// A compact program's tables, and the loop that reads them.
#[derive(Clone, Copy)]
pub struct CompactProgram {
    run: Run,
    tables: Tables,
    searches: bool,
}

impl CompactProgram {
    /// `symbols` are linked only if it tells non-ASCII symbols apart.
    #[must_use]
    #[inline]
    pub const fn new(header: format::CompactProgram<'static>, symbols: &'static Symbols) -> Self {
        header.check();
        let is_plain = !header.has_any(frames::RARE_OPS);
        let run: Run = match header.frames {
            _ if !header.goes_back() => machine::advance,
            ..=2 => frames::runner::<2>(is_plain),
            3..=4 => frames::runner::<4>(is_plain),
            5..=8 => frames::runner::<8>(is_plain),
            9..=16 => frames::runner::<16>(is_plain),
            _ => frames::runner::<MOST_FRAMES>(is_plain),
        };
        let read: Read = match header.wide {
            Wide::Bytes => machine::read_run::<false>,
            Wide::Characters | Wide::ByColumn(_) => machine::read_run::<true>,
        };
        let looks_back = header.has_any(&[Op::Behind, Op::Back, Op::GiveBack]);
        let looks = looks_back || header.has_any(&[Op::Ahead, Op::Step]);
        let (code, planes) = (header.code.as_chunks().0, header.planes.as_chunks().0);
        let (look, by_column): (Look, _) = match header.wide {
            Wide::Bytes if !looks => (|_, _, _, _| malformed(0), None),
            Wide::Bytes => (machine::look_at_byte, None),
            Wide::Characters => (machine::look_at_character, None),
            Wide::ByColumn(wide) => {
                assert!(wide.len() == planes.len() * symbols.columns());
                let look = by_reader!(symbols, R => match looks_back {
                    true => machine::look_by_column::<R, true> as Look,
                    false => machine::look_by_column::<R, false>,
                });
                (look, Some((symbols, wide)))
            }
        };
        Self {
            run,
            tables: Tables { code, planes, read, look, by_column },
            searches: header.searches,
        }
    }

    /// Takes a search's engine for the end or for the groups. It has only one such program.
    #[must_use]
    #[inline]
    pub const fn of_search(Parts { search, symbols, .. }: Parts) -> Self {
        let ((EndEngine::Compact(header), _) | (_, GroupEngine::Compact(header))) =
            (search.end, search.groups)
        else {
            panic!("the search has no compact program")
        };
        Self::new(header, symbols)
    }

    /// Whether [`find`](Self::find) tries every start.
    #[inline(always)]
    pub(super) fn searches(&self) -> bool {
        self.searches
    }

    /// The first match from the start of `span` that ends within it. `slots` must be unset, and there need be none.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn find(&self, text: &[u8], span: Span, slots: &mut [usize]) -> Option<Span> {
        let machine = &mut Machine::new(&self.tables, text, span, slots)?;
        (self.run)(machine).accepts().then_some([machine.start, machine.at])
    }

    /// Writes the groups of a token, from the instruction at `entry` and the position `at`.
    #[inline(always)]
    pub fn tag_from(
        &self,
        token: &[u8],
        [entry, at]: [usize; 2],
        slots: &mut [usize],
    ) -> Option<()> {
        let machine = &mut Machine::new(&self.tables, token, [at, token.len()], slots)?;
        machine.next = entry;
        (self.run)(machine).accepts().then_some(())
    }

    /// For a `switch!`, the first arm that matches the whole text. `slots` are then that arm's.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn rule(&self, text: &[u8], slots: &mut [usize]) -> Option<usize> {
        let last = (self.run)(&mut Machine::new(&self.tables, text, [0, text.len()], slots)?);
        last.accepts().then_some(last.operand())
    }
}

/// A compact program as the engine for the end. It is called through a pointer, so that a search which cannot be seen
/// to have another engine does not link its setting up.
#[derive(Clone, Copy)]
pub(super) struct CompactSearch(
    fn(&CompactProgram, &[u8], &Request) -> Scan,
    &'static CompactProgram,
);

impl CompactSearch {
    #[inline]
    pub(super) const fn new(program: &'static CompactProgram) -> Self {
        let scan = |program: &CompactProgram, text: &[u8], request: &Request| {
            program.find(text, [request.at, text.len()], &mut []).map_or(Scan::Nothing, Scan::Match)
        };
        Self(scan, program)
    }

    /// The start that it gives is exact.
    #[inline(always)]
    pub(super) fn scan(&self, text: &[u8], request: &Request) -> Scan {
        (self.0)(self.1, text, request)
    }

    /// The first position at which any match ends, given the leftmost-first one. A program knows only the paths that
    /// it prefers, so this halves the text that it may read.
    #[inline]
    pub(super) fn least_end(&self, text: &[u8], [start, mut end]: Span) -> usize {
        let mut least = start;
        while least < end {
            let middle = least + (end - least) / 2;
            match self.1.find(text, [start, middle], &mut []) {
                Some([_, sooner]) => end = sooner,
                None => least = middle + 1,
            }
        }
        end
    }
}
