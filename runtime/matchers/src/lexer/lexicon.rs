//! A lexer's tables, and the steps of its DFA over a text.

use crate::reader::{Reader, by_reader};
use crate::utf8;
use crate::window::Demands;
use kleene_format::cells::{bound, tail};
use kleene_format::dfa::{DEAD, Encoding, KNOWN_PATHS};
use kleene_format::lexer::{ByteRows, Context, Lexer, LookAround};
use kleene_format::symbols::{Reading, Symbols};

/// The tables of a `lexer!`. They are a constant where they are used, so its methods are inlined, and
/// only the code that they ask for is left.
#[derive(Clone, Copy)]
pub struct Lexicon {
    header: Lexer<'static>,
}

/// The parts of the lexer's loops that a lexicon may need. Even an unoptimised build links no others.
#[derive(Clone, Copy)]
pub struct Needs {
    pub(super) rows: bool,
    decoding: bool,
    pub(super) context: bool,
    pub(super) look_around: bool,
    /// The fewest and the most long paths that it may have to remember.
    long_paths: [usize; 2],
}

impl Needs {
    /// Whether the room that it needs for long paths may be within these bounds.
    pub(super) const fn may_remember(self, least: usize, most: usize) -> bool {
        self.long_paths[0] <= most && least <= self.long_paths[1]
    }
}

/// What gives a lexicon. A type for each lets a function that is not inlined know it all the same.
pub trait Tables: Copy {
    const NEEDS: Needs;

    fn lexicon(&self) -> &Lexicon;
}

impl Tables for &Lexicon {
    const NEEDS: Needs = Needs {
        rows: true,
        decoding: true,
        context: true,
        look_around: true,
        long_paths: [0, KNOWN_PATHS],
    };

    #[inline(always)]
    fn lexicon(&self) -> &Lexicon {
        self
    }
}

/// The DFA of some tables.
#[derive(Clone, Copy)]
pub(super) struct Rules<T>(pub(super) T);

impl Lexicon {
    #[must_use]
    #[inline]
    pub const fn new(header: Lexer<'static>) -> Self {
        header.check();
        Self { header }
    }

    #[must_use]
    #[inline]
    pub const fn needs(&self) -> Needs {
        let Lexer { context, long_paths, speed, .. } = &self.header;
        Needs {
            rows: speed.is_some(),
            decoding: self.decodes(),
            context: context.is_some(),
            look_around: matches!(context, Some(Context { look_around: Some(_), .. })),
            long_paths: [*long_paths; 2],
        }
    }

    /// What a stream must keep for it, unless there is no bound on that.
    #[must_use]
    #[inline]
    pub const fn demands(&self) -> Option<Demands> {
        match self.header.history {
            u32::MAX => None,
            history => Some(Demands { history: bound(history), decodes: self.decodes() }),
        }
    }

    #[inline(always)]
    const fn decodes(&self) -> bool {
        match &self.header.context {
            Some(context) => !matches!(context.symbols.reading, Reading::Bytes),
            None => matches!(self.header.dfa.encoding, Encoding::Chars),
        }
    }
}

impl<T: Tables> Rules<T> {
    #[inline(always)]
    pub(super) fn header(&self) -> &Lexer<'static> {
        &self.0.lexicon().header
    }

    #[inline(always)]
    pub(super) fn speed(&self) -> Option<&ByteRows<'static>> {
        self.header().speed.as_ref()
    }

    /// How many bytes past its token a path may fail before that is remembered, if it ever is.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn patience(&self) -> Option<usize> {
        (self.header().patience != u32::MAX).then_some(bound(self.header().patience))
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn start(&self, bytes: &[u8], at: usize) -> usize {
        self.header().start(|context| behind::<T>(context, bytes, at))
    }

    /// The rule that is sure to win if a token ends at `at`, in `state`.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn verdict(&self, state: usize, bytes: &[u8], at: usize) -> Option<usize> {
        self.header().verdict(state, |context| ahead::<T>(context, bytes, at).0)
    }

    /// The rule that wins if a token ends at `at`, in `state`. A number past the rules is a question for
    /// the oracle, whose answer will tell.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn rule_or_question(&self, state: usize, bytes: &[u8], at: usize) -> Option<usize> {
        self.header().rule_or_question(state, |context| ahead::<T>(context, bytes, at).0)
    }

    /// There are such tables only if a rule has look-around.
    #[inline(always)]
    pub(super) fn look_around(&self) -> Option<(&Symbols<'static>, &LookAround<'_>)> {
        Some((&self.header().context.as_ref()?.symbols, self.header().look_around()?))
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn step(&self, state: usize, column: usize) -> usize {
        self.header().dfa.step(state, column)
    }

    /// The column of a byte that is a symbol by itself.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn narrow(&self, byte: u8) -> Option<usize> {
        if byte >= 0x80 && self.decodes() {
            return None;
        }
        Some(self.header().dfa.classes.of_byte(byte))
    }

    /// The column and the length of the symbol at `at`, unless no rule could read what is there.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn symbol(&self, bytes: &[u8], at: usize) -> Option<(usize, usize)> {
        match self.narrow(*bytes.get(at)?) {
            Some(column) => Some((column, 1)),
            None if const { T::NEEDS.decoding } => self.wide(bytes, at),
            None => None,
        }
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn wide(&self, bytes: &[u8], at: usize) -> Option<(usize, usize)> {
        match (&self.header().context, tail(bytes, at)) {
            (Some(context), _) => Some(ahead::<T>(context, bytes, at)),
            (None, rest) => {
                utf8::starts_wide(rest).then(|| self.header().dfa.classes.of_wide(rest))
            }
        }
    }

    /// The rule that wins in `state`, where rules see no context.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn rule(&self, state: usize) -> usize {
        self.step(state, self.header().dfa.columns.wrapping_sub(1))
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decodes(&self) -> bool {
        self.0.lexicon().decodes()
    }

    /// Whether more input could change what a path comes to, which is in `state` before `rest`.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn awaits_input(&self, state: usize, rest: &[u8]) -> bool {
        let is_cut = rest.is_empty() || (self.decodes() && utf8::is_cut_short(rest));
        if !is_cut {
            return false;
        }
        let Lexer { dfa, context, .. } = self.header();
        let verdict = |column| self.header().rule_or_question(state, |_| column);
        let (end, edge) = (self.header().classes(), dfa.columns - 1);
        let first = if rest.is_empty() || context.is_some() { 0 } else { dfa.classes.first_wide };
        (first..end)
            .any(|column| dfa.step(state, column) != DEAD || verdict(column) != verdict(edge))
    }
}

#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
fn ahead<T: Tables>(Context { symbols, .. }: &Context, bytes: &[u8], at: usize) -> (usize, usize) {
    if const { !T::NEEDS.context } {
        return (0, 1);
    }
    by_reader!(symbols, R => R::ahead(symbols, bytes, at))
}

#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
fn behind<T: Tables>(Context { symbols, .. }: &Context, bytes: &[u8], at: usize) -> usize {
    if const { !T::NEEDS.context } {
        return 0;
    }
    by_reader!(symbols, R => R::behind(symbols, bytes, at).0)
}
