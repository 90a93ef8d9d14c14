//! Leftmost-first search, in three parts that are linked only if they are called.
//!
//! [`Forward`] finds where a match ends, [`Backward`] where it starts, and [`Tagger`] its groups.
//! Each holds a pointer to the one engine that the compiler chose for it.

mod bit_parallel;
mod dfa;
mod pike;
mod prefilter;
mod reader;
mod tagged;

pub use pike::{Scratch, with_scratch};
pub(crate) use prefilter::Gauge;

use crate::tables::{ROOMY, Section, by_width};
use bit_parallel::BitNfa;
use dfa::SearchDfa;
use pike::Pike;
use prefilter::{Prefilter, Skip};
use reader::{Symbols, by_reader};
use tagged::TaggedDfa;

/// The start and the end of a match or a group.
pub(crate) type Span = [usize; 2];

/// The position of a group that took no part. No slice is this long.
pub(crate) const UNSET: usize = usize::MAX;

/// Everything that the compiler emits for one pattern.
#[derive(Clone, Copy, Debug)]
pub struct Tables {
    /// The classes.
    pub symbols: Section,
    /// The prefilter, and the exits of looping states.
    pub shortcuts: Section,
    /// The DFA that finds a match's end.
    pub forward: Section,
    /// How to find its start.
    pub backward: Section,
    /// The DFA that finds its groups.
    pub tagged: Section,
    /// The NFA that stands in for any absent DFA.
    pub nfa: Section,
    /// The same as bit masks, if it is small and there is no forward DFA.
    pub bits: Section,
    /// Stack for the NFA to find a span.
    pub span_scratch: Scratch,
    /// Stack for the NFA to find groups.
    pub group_scratch: Scratch,
}

/// What one pass of a forward engine came to.
enum Scan {
    /// The end of a match, and a position at or before its start.
    Match(Span),
    /// No match starts before this position, which is past the one that the engine had to pass.
    Idle(usize),
    Nothing,
}

/// What a forward engine is asked to do.
#[derive(Clone, Copy)]
struct Request {
    at: usize,
    /// The engine hands back to the prefilter when it is idle beyond this position.
    pass: usize,
    /// Whether any match will do.
    earliest: bool,
}

#[derive(Clone, Copy, Debug)]
enum Engine<D> {
    Dfa(D),
    Nfa(Pike),
}

/// Finds whether there is a match, and its end.
#[derive(Clone, Copy, Debug)]
pub struct Forward {
    scan: fn(&Self, &[u8], Request) -> Scan,
    symbols: Symbols,
    engine: Engine<SearchDfa>,
    bits: Option<BitNfa>,
    prefilter: Option<Prefilter>,
    /// The bytes that end each looping state's loop.
    exits: &'static [[u8; 32]],
}

impl Forward {
    /// Takes this part's tables.
    #[must_use]
    #[inline]
    pub const fn new(tables: &Tables) -> Self {
        type Scanner = fn(&Forward, &[u8], Request) -> Scan;
        let symbols = Symbols::read(tables.symbols);
        let (mut shortcuts, bits) = if ROOMY {
            (tables.shortcuts, BitNfa::read(tables.bits))
        } else {
            (Section::ABSENT, None)
        };
        let (scan, engine): (Scanner, _) = if !tables.forward.is_absent() {
            let dfa = SearchDfa::read(tables.forward);
            (
                by_reader!(symbols, R => by_width!(dfa.width, W => dfa::scan::<R, W> as Scanner)),
                Engine::Dfa(dfa),
            )
        } else {
            let scan = by_reader!(symbols, R => match &bits {
                Some(bits) => bit_parallel::choose::<R>(bits),
                None => pike::scan::<R>,
            });
            (scan, Engine::Nfa(Pike::read(tables.nfa, tables.span_scratch)))
        };
        Self {
            scan,
            symbols,
            engine,
            bits,
            exits: shortcuts.rows(),
            prefilter: Prefilter::read(shortcuts),
        }
    }

    /// The end of the leftmost-first match from `at`, and a position at or before its start.
    #[inline]
    pub(crate) fn find(
        &self,
        haystack: &[u8],
        mut at: usize,
        earliest: bool,
        gauge: &mut Gauge,
    ) -> Option<Span> {
        loop {
            let mut pass = usize::MAX;
            if let (true, Some(prefilter)) = (ROOMY, &self.prefilter) {
                match prefilter.skip(haystack, at, gauge) {
                    Skip::To(start, window) => (at, pass) = (start, window),
                    Skip::Decided(found) => return found,
                }
            }
            match (self.scan)(self, haystack, Request { at, pass, earliest }) {
                Scan::Match(span) => return Some(span),
                Scan::Idle(idle) => at = idle,
                Scan::Nothing => return None,
            }
        }
    }
}

/// Finds where a match starts.
#[derive(Clone, Copy, Debug)]
pub struct Backward(Start);

#[derive(Clone, Copy, Debug)]
#[allow(clippy::large_enum_variant, reason = "it is a constant, and there is no heap")]
enum Start {
    /// The forward engine's position is exact.
    Known,
    /// Every match has this many bytes.
    Before(usize),
    Sought(Seeker),
}

#[derive(Clone, Copy, Debug)]
struct Seeker {
    seek: fn(&Self, &[u8], Span) -> usize,
    symbols: Symbols,
    engine: Engine<SearchDfa>,
}

impl Backward {
    /// Takes this part's tables.
    #[must_use]
    #[inline]
    pub const fn new(tables: &Tables) -> Self {
        type Seek = fn(&Seeker, &[u8], Span) -> usize;
        let (symbols, mut section) = (Symbols::read(tables.symbols), tables.backward);
        Self(match section.number() {
            0 => Start::Known,
            1 => Start::Before(section.number()),
            2 => {
                let dfa = SearchDfa::read(section);
                let seek =
                    by_reader!(symbols, R => by_width!(dfa.width, W => dfa::seek::<R, W> as Seek));
                Start::Sought(Seeker { seek, symbols, engine: Engine::Dfa(dfa) })
            }
            _ => {
                let engine = Engine::Nfa(Pike::read(tables.nfa, tables.span_scratch));
                Start::Sought(Seeker {
                    seek: by_reader!(symbols, R => pike::seek::<R> as Seek),
                    symbols,
                    engine,
                })
            }
        })
    }

    /// The exact span, given what [`Forward::find`] found.
    #[inline(always)]
    pub(crate) fn refine(&self, haystack: &[u8], [earliest, end]: Span) -> Span {
        match &self.0 {
            Start::Known => [earliest, end],
            Start::Before(len) => [end.wrapping_sub(*len), end],
            Start::Sought(seeker) => [(seeker.seek)(seeker, haystack, [earliest, end]), end],
        }
    }
}

type Tag = fn(&Tagger, &[u8], Span, &mut [usize]) -> Option<usize>;

/// Finds the groups of a match.
#[derive(Clone, Copy, Debug)]
pub struct Tagger {
    tag: Tag,
    symbols: Symbols,
    engine: Option<Engine<TaggedDfa>>,
}

impl Tagger {
    /// Takes this part's tables.
    #[must_use]
    #[inline]
    pub const fn new(tables: &Tables, groups: usize) -> Self {
        let symbols = Symbols::read(tables.symbols);
        if groups <= 1 {
            return Self { tag: |_, _, [_, end], _| Some(end), symbols, engine: None };
        }
        if tables.tagged.is_absent() {
            let engine = Some(Engine::Nfa(Pike::read(tables.nfa, tables.group_scratch)));
            return Self { tag: by_reader!(symbols, R => pike::tag::<R> as Tag), symbols, engine };
        }
        let dfa = TaggedDfa::read(tables.tagged);
        Self {
            tag: by_reader!(symbols, R => tagged::choose::<R>(&dfa)),
            symbols,
            engine: Some(Engine::Dfa(dfa)),
        }
    }

    /// Writes the slots of the groups after group 0, for a match with this span, and returns the
    /// span.
    ///
    /// If [`can_attempt`](Self::can_attempt), the whole haystack may be given instead. The result
    /// is then the match's span, or `None` to leave the question to a full search.
    #[inline(always)]
    pub(crate) fn tag(&self, haystack: &[u8], span: Span, slots: &mut [usize]) -> Option<Span> {
        Some([span[0], (self.tag)(self, haystack, span, slots)?])
    }

    /// Whether one pass may both find and tag a match from `at`, because it could start nowhere
    /// else.
    #[inline(always)]
    pub(crate) fn can_attempt(&self, at: usize) -> bool {
        at == 0 && matches!(&self.engine, Some(Engine::Dfa(dfa)) if dfa.is_anchored)
    }
}
