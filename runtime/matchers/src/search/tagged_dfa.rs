//! Groups by a tagged DFA, whose transitions write positions to registers.
//!
//! A cell holds the next state and up to two slots that take the current position. A transition
//! that does more than that, or dies, has next state 0, and a record that says the rest. Vectors skip
//! through a field such as `[^;]*`.

use super::compact_tagged_dfa;
use super::request::{HeldSymbols, Span, Symbols, UNSET, hold};
use crate::hint::unlikely;
use crate::reader::{Reader, by_reader};
use crate::skip::{NoVectors, Skipping};
use crate::target::IS_LARGE;
use crate::vector::{self, Task, Vector};
use core::marker::PhantomData;
use kleene_format::cells::malformed;
use kleene_format::prefilter::is_in_set;
use kleene_format::search::Search;
use kleene_format::tagged_dfa::{self as format, Cell, HERE, MAX_SLOTS, Record, Skip};
use kleene_format::transitions::start_state;

/// Most patterns need no more spare registers than this, and then clear no more.
const FEW_SPARES: usize = 8;
/// What a one-pass pattern is given, which a small target clears with no `memset`.
const FEWEST_SPARES: usize = 2;

/// The ends of the span are apart, so that they are passed in registers.
type Tag = fn(&TaggedDfa, &[u8], usize, &mut [usize], usize) -> Option<usize>;

#[derive(Clone, Copy)]
pub(super) struct TaggedDfa {
    tag: Tag,
    symbols: HeldSymbols,
    dfa: format::TaggedDfa<'static>,
}

impl TaggedDfa {
    #[inline]
    pub(super) const fn new(
        search: &Search<'static>,
        symbols: &'static Symbols,
        dfa: format::TaggedDfa<'static>,
    ) -> Self {
        let is_compact = !IS_LARGE || search.is_compact;
        dfa.check(symbols);
        let tag = by_reader!(symbols, R => match (dfa.spare_registers, dfa.exits) {
            (..=FEWEST_SPARES, _) if is_compact => tag_compactly::<R, FEWEST_SPARES> as Tag,
            (..=FEW_SPARES, _) if is_compact => tag_compactly::<R, FEW_SPARES>,
            _ if is_compact => tag_compactly::<R, MAX_SLOTS>,
            (..=FEW_SPARES, []) => tag::<R, FEW_SPARES, false>,
            (..=FEW_SPARES, _) => tag::<R, FEW_SPARES, true>,
            (_, []) => tag::<R, MAX_SLOTS, false>,
            _ => tag::<R, MAX_SLOTS, true>,
        });
        Self { tag, symbols: hold(symbols), dfa }
    }

    /// Runs from the start of `span` until its end, or death. If a match ends right there, `slots`
    /// after the first are its groups.
    #[inline(always)]
    pub(super) fn tag(&self, haystack: &[u8], span: Span, slots: &mut [usize]) -> Option<usize> {
        // The numbers past those of the slots are the spare registers'.
        let len = slots.len().min(1 + MAX_SLOTS);
        (self.tag)(self, haystack, span[1], slots.get_mut(..len)?, span[0])
    }

    #[inline(always)]
    pub(super) fn is_anchored(&self) -> bool {
        self.dfa.is_anchored
    }

    #[inline(always)]
    pub(super) fn ends_at_end(&self) -> bool {
        self.dfa.ends_at_end
    }
}

struct Registers<'a, const SPARE: usize> {
    slots: &'a mut [usize],
    spare: &'a mut [usize; SPARE],
}

impl<const SPARE: usize> Registers<'_, SPARE> {
    #[inline(always)]
    fn get(&mut self, number: u8) -> &mut usize {
        let index = usize::from(number);
        self.slots.get_mut(index).unwrap_or(&mut self.spare[index % SPARE])
    }

    #[inline(always)]
    fn copy(&mut self, copies: &[[u8; 2]]) {
        copies.iter().for_each(|&[to, from]| *self.get(to) = *self.get(from));
    }
}

fn tag_compactly<R: Reader, const SPARE: usize>(
    TaggedDfa { symbols, dfa, .. }: &TaggedDfa,
    haystack: &[u8],
    limit: usize,
    slots: &mut [usize],
    at: usize,
) -> Option<usize> {
    let registers = &mut compact_tagged_dfa::Registers { slots, spare: &mut [UNSET; SPARE] };
    compact_tagged_dfa::tag::<R>((symbols, dfa), haystack, [at, limit], registers)
}

fn tag<R: Reader, const SPARE: usize, const SKIPS: bool>(
    engine: &TaggedDfa,
    haystack: &[u8],
    limit: usize,
    slots: &mut [usize],
    at: usize,
) -> Option<usize> {
    let TaggedDfa { symbols, dfa, .. } = engine;
    let state = start_state::<2>(dfa.starts, || R::behind(symbols, haystack, at).0);
    let mut walk = Tagger::<R> { engine, haystack, slots, state, at, reader: PhantomData };
    let span = haystack.get(..limit)?;
    let mut spare = [UNSET; SPARE];
    loop {
        if SKIPS { vector::run(&mut walk, span) } else { walk.take_cells(NoVectors, span) }?;
        let (column, len) = R::ahead(symbols, haystack, walk.at);
        let Record { next, copies, finishing } =
            dfa.record(walk.state + column).or_else(|| malformed(None))?;
        let mut registers = Registers { slots: walk.slots, spare: &mut spare };
        *registers.get(HERE) = walk.at;
        if next == 0 || walk.at >= limit {
            registers.copy(finishing?);
            return Some(walk.at);
        }
        registers.copy(copies);
        (walk.state, walk.at) = (next.into(), walk.at + len);
    }
}

struct Tagger<'a, R> {
    engine: &'a TaggedDfa,
    /// A symbol's column may depend on what lies past the span.
    haystack: &'a [u8],
    slots: &'a mut [usize],
    state: usize,
    at: usize,
    reader: PhantomData<R>,
}

impl<R: Reader> Task<'_> for &mut Tagger<'_, R> {
    type Output = Option<()>;

    #[inline(always)]
    fn run<V: Vector>(self, cpu: V, span: &[u8]) -> Option<()> {
        self.take_cells(cpu, span)
    }

    #[inline(never)]
    fn run_portably(self, span: &[u8]) -> Option<()> {
        self.take_cells(NoVectors, span)
    }
}

impl<R: Reader> Tagger<'_, R> {
    /// Takes the transitions that need no record, as far as the end of `span`.
    #[inline(always)]
    fn take_cells<S: Skipping>(&mut self, cpu: S, span: &[u8]) -> Option<()> {
        let Self { engine: TaggedDfa { symbols, dfa, .. }, mut state, mut at, .. } = *self;
        // Copies stay in the CPU's registers, where each store might have changed the originals.
        let (symbols, cells, slots) = (&{ *symbols }, dfa.cells.as_chunks().0, &mut *self.slots);
        let mut reread = UNSET;
        while let Some(&byte) = span.get(at) {
            let (column, len) = R::symbol(symbols, self.haystack, at, byte);
            // Finding the column's cells need not wait for the last step.
            let cell = cells.get(column..).and_then(|cells| cells.get(state));
            let cell = cell.or_else(|| malformed(None))?;
            let Cell { next, slots: written, skip } = Cell::unpack(cell);
            if Cell::is_bare(cell) {
                (state, at) = (next.into(), at + len);
                continue;
            }
            for register in written {
                *slots.get_mut(usize::from(register)).or_else(|| malformed(None))? = at;
            }
            if Cell::is_plain(cell) {
                (state, at) = (next.into(), at + len);
                continue;
            } else if next == 0 {
                break;
            }
            let before = at;
            (state, at) = (next.into(), at + len);
            if let Some(Skip { exits, rereads_last }) =
                skip.filter(|_| S::HAS_VECTORS && before != reread)
            {
                unlikely();
                let exits =
                    dfa.exits.as_chunks().0.get(usize::from(exits)).or_else(|| malformed(None))?;
                let is_there = span.get(at).is_none_or(|&byte| is_in_set(exits, byte));
                let exit = if is_there { at } else { cpu.find_in_set(exits, span, at) };
                if rereads_last && exit > at {
                    at = at.max(exit - R::behind(symbols, self.haystack, exit).1);
                    reread = at;
                } else {
                    at = exit;
                }
            }
        }
        (self.state, self.at) = (state, at);
        Some(())
    }
}
