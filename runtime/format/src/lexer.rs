//! Everything that `lexer!` emits for one kind of target.

use crate::around::{Contexts, Numbers, Oracle};
use crate::cells::{Width, cell};
use crate::dfa::{Dfa, Encoding};
use crate::looks::KINDS;
use crate::prefilter::NibbleSet;
use crate::symbols::Symbols;

headers! {
    /// A lexer's tables.
    struct Lexer<'a> {
        /// The last column of an accepting state holds its rule, or else its row of verdicts.
        dfa: Dfa<'a>,
        /// There is one only if anchors or look-around see the text around a token.
        context: Option<Context<'a>>,
        /// A path that reads more than this many bytes past its token in vain has been in a loop.
        /// `u32::MAX` if none can.
        patience: u32,
        /// The most such paths that can be under way at once, or [`KNOWN_PATHS`](crate::dfa::KNOWN_PATHS).
        long_paths: usize,
        /// Where there is no context, the states from this one on have no moves.
        first_final: usize,
        /// The characters before a token that its rules can see, or `u32::MAX` if there is no bound.
        history: u32,
        /// Only a large target has these.
        speed: Option<ByteRows<'a>>,
    }

    /// What the symbols on either side of a token decide.
    struct Context<'a> {
        /// These stand in for the DFA's own classes and encoding.
        symbols: Symbols<'a>,
        /// For each column, its [`pack_kinds`](crate::looks::Looks::pack_kinds).
        kinds: &'a [u8],
        /// The start state after each of [`KINDS`], in the DFA's cells.
        starts: &'a [u8],
        /// Rows of such cells: before each kind, one more than the rule that accepts, or 0.
        verdicts: &'a [u8],
        /// With look-around there are no `kinds`, and each column is a kind of its own.
        look_around: Option<LookAround<'a>>,
    }

    /// What settles a token where the symbols on either side of it do not.
    struct LookAround<'a> {
        /// They choose the start state where the symbol before gives the dead one.
        contexts: Option<Contexts<'a>>,
        /// The start state for each context.
        starts: Numbers<'a>,
        /// For the questions to ask.
        oracle: Oracle<'a>,
        /// Three numbers for each: the oracle's state after the next symbol, and the verdicts for a
        /// yes and a no.
        questions: Numbers<'a>,
        /// A verdict past that of the last rule is a question.
        rules: usize,
    }

    /// The DFA with no classes to look up. A cell is a row, or past those a packed [`Stop`].
    struct ByteRows<'a> {
        /// For each state that can go on, a cell for each byte and one for the end. The first is the start state.
        rows: &'a [u8],
        /// If the start state depends on the byte before, a cell for each of those. The first row is
        /// then for the start of the text.
        starts: &'a [u8],
        /// The last rows are of states that most bytes leave unchanged. For each, a
        /// [`NibbleSet`] of the others.
        exits: &'a [u8],
        /// The size of a cell.
        width: Width,
        /// The lexer's rules.
        rules: usize,
    }
}

impl Lexer<'_> {
    /// Panics unless the arrays have the lengths that the other fields imply.
    #[inline]
    pub const fn check(&self) {
        self.dfa.check();
        if let Some(context @ Context { symbols, kinds, starts, verdicts, look_around }) =
            &self.context
        {
            symbols.check();
            assert!(symbols.columns() == self.dfa.columns);
            match look_around {
                Some(look_around) => look_around.check(symbols),
                None => assert!(kinds.len() == self.dfa.columns),
            }
            assert!(starts.len() == context.kind_count() * self.dfa.width.bytes());
            assert!(verdicts.len().is_multiple_of(starts.len()));
        }
        if let Some(ByteRows { rows, starts, exits, width, .. }) = &self.speed {
            let row = ByteRows::row_bytes(width.bytes());
            assert!(!rows.is_empty() && rows.len().is_multiple_of(row));
            assert!(exits.len().is_multiple_of(size_of::<NibbleSet>()));
            assert!(starts.is_empty() || starts.len() == row);
        }
    }

    /// The columns that are classes of symbols. The last holds the rule, and one before it may be for
    /// continuation bytes.
    #[inline(always)]
    pub fn classes(&self) -> usize {
        self.dfa.columns.saturating_sub(1 + usize::from(self.dfa.encoding == Encoding::Uniform))
    }

    /// The state in which to begin a token after a symbol of the column that `behind` finds.
    #[inline(always)]
    pub fn start(&self, behind: impl FnOnce(&Context) -> usize) -> usize {
        let Some(context) = &self.context else { return self.dfa.start };
        let column = behind(context);
        let kind = if context.look_around.is_some() {
            column
        } else {
            cell::<1>(context.kinds, column) >> 4
        };
        crate::by_width!(self.dfa.width, WIDTH => cell::<WIDTH>(context.starts, kind))
    }

    /// The rule that is sure to win if a token ends in `state`, before a symbol of the column that
    /// `ahead` finds.
    #[inline(always)]
    pub fn verdict(&self, state: usize, ahead: impl FnOnce(&Context) -> usize) -> Option<usize> {
        let known = self.rule_or_question(state, ahead)?;
        self.look_around().is_none_or(|look_around| known < look_around.rules).then_some(known)
    }

    /// The rule that wins if a token ends in `state`. A number past the rules is a question for the
    /// oracle, whose answer will tell.
    #[inline(always)]
    pub fn rule_or_question(
        &self,
        state: usize,
        ahead: impl FnOnce(&Context) -> usize,
    ) -> Option<usize> {
        if !self.dfa.accepts(state) {
            return None;
        }
        let Some(context) = &self.context else { return Some(self.dfa.rule(state)) };
        let column = ahead(context);
        let kind = if context.look_around.is_some() {
            column
        } else {
            cell::<1>(context.kinds, column) % KINDS
        };
        let place = self.dfa.rule(state) * context.kind_count() + kind;
        crate::by_width!(self.dfa.width, WIDTH => cell::<WIDTH>(context.verdicts, place))
            .checked_sub(1)
    }

    /// There is one only if a rule has look-around.
    #[inline(always)]
    pub fn look_around(&self) -> Option<&LookAround<'_>> {
        self.context.as_ref()?.look_around.as_ref()
    }
}

impl Context<'_> {
    #[inline(always)]
    const fn kind_count(&self) -> usize {
        if self.look_around.is_some() { self.symbols.columns() } else { KINDS }
    }
}

impl LookAround<'_> {
    #[inline]
    const fn check(&self, symbols: &Symbols) {
        self.oracle.check(symbols);
        if let Some(contexts) = &self.contexts {
            contexts.check(symbols, self.starts.len());
        }
        assert!(self.questions.len().is_multiple_of(3));
    }
}

impl ByteRows<'_> {
    /// The cell of a row that is for the end of the text.
    pub const AT_END: usize = 256;

    /// The bytes from one row to the next, for cells of `width` bytes. At a power of two, the letters of
    /// every row would compete for a few sets of the cache.
    #[inline(always)]
    pub const fn row_bytes(width: usize) -> usize {
        256 * width + 64
    }

    /// The rule, if a cell is a [`Stop::With`] after so many `rows`.
    #[inline(always)]
    pub fn rule_with(&self, cell: usize, rows: usize) -> Option<usize> {
        Some(cell.wrapping_sub(rows)).filter(|&rule| rule < self.rules)
    }

    /// The rule, if a cell is a [`Stop::Before`] after so many `rows`.
    #[inline(always)]
    pub fn rule_before(&self, cell: usize, rows: usize) -> Option<usize> {
        self.rule_with(cell, rows + self.rules)
    }
}

/// How a path over [`ByteRows`] ends.
#[derive(Clone, Copy, PartialEq)]
pub enum Stop {
    /// A token of this rule ends with the byte.
    With(usize),
    /// One ends just before it.
    Before(usize),
    /// The compact table must lex this token, since it takes decoding or backing up.
    Unknown,
}

impl Stop {
    /// As it is stored, less the number of rows.
    #[inline]
    pub const fn pack(self, rules: usize) -> usize {
        match self {
            Self::With(rule) => rule,
            Self::Before(rule) => rules + rule,
            Self::Unknown => 2 * rules,
        }
    }
}
