//! Finds the context of a position, by going back only as far as can make a difference.

use crate::reader::Reader;
use kleene_format::around::Contexts;
use kleene_format::cells::bound;
use kleene_format::symbols::Symbols;

/// The last position that was asked about, and its context. At 0 there has been none.
#[derive(Clone, Copy, Default)]
pub(crate) struct LastContext {
    at: usize,
    context: usize,
}

impl LastContext {
    pub(crate) const NONE: Self = Self { at: 0, context: 0 };

    /// The context at `at`, which is between two symbols.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn at<R: Reader>(
        &mut self,
        (symbols, contexts): (&Symbols, &Contexts),
        text: &[u8],
        at: usize,
    ) -> usize {
        if contexts.reach == 0 {
            return contexts.first;
        } else if self.at == 0 || self.at > at {
            *self = Self { at: 0, context: contexts.first };
        }
        let (mut from, mut left) = (at, bound(contexts.reach));
        let mut context = loop {
            if from <= self.at {
                from = self.at;
                break self.context;
            } else if left == 0 {
                break contexts.first;
            }
            let (column, len) = R::behind(symbols, text, from);
            if let Some(reset) = contexts.resets.get(column).checked_sub(1) {
                break reset;
            }
            (from, left) = (from.saturating_sub(len), left - 1);
        };
        while from < at {
            let (column, len) = R::ahead(symbols, text, from);
            (context, from) = (contexts.next.get(context * symbols.columns() + column), from + len);
        }
        *self = Self { at: from, context };
        context
    }
}
