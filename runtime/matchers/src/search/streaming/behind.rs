//! Carries the context of a pattern with look-around past the text that a stream has dropped.

use crate::around::LastContext;
use crate::reader::Reader;
use crate::search::request::Symbols;
use kleene_format::around::Contexts;
use kleene_format::streaming::AroundStreaming;

/// What finds the context at a position.
pub(super) type FindContext = fn(&mut LastContext, &Symbols, &Contexts, &[u8], usize) -> usize;

pub(super) fn find_context<R: Reader>(
    last: &mut LastContext,
    symbols: &Symbols,
    contexts: &Contexts,
    text: &[u8],
    at: usize,
) -> usize {
    last.at::<R>((symbols, contexts), text, at)
}

/// The tables, and what reads them.
pub(super) type Sight<'a> = (&'a Symbols, &'a AroundStreaming<'static>, FindContext);

#[derive(Clone, Copy)]
pub(super) struct Behind {
    /// The contexts at the start of the text for the search and for the groups, once any has been dropped.
    pub(super) firsts: Option<[usize; 2]>,
    /// The true context, and the one that an engine would find from the text that is left.
    known: LastContext,
    assumed: LastContext,
    /// Whether those have come together. They then stay so, and the usual engines are right.
    pub(super) is_in_step: bool,
}

impl Behind {
    pub(super) const NOTHING: Self = Self {
        firsts: None,
        known: LastContext::NONE,
        assumed: LastContext::NONE,
        is_in_step: true,
    };

    /// The text is about to lose so many bytes from its front.
    #[inline]
    pub(super) fn forget(&mut self, (symbols, around, find): Sight, text: &[u8], dropped: usize) {
        let after = |contexts: &Contexts<'static>, first| {
            find(
                &mut { LastContext::NONE },
                symbols,
                &Contexts { first, ..*contexts },
                text,
                dropped,
            )
        };
        let search = &around.search.contexts;
        let groups = around.groups.as_ref().map_or(search, |groups| &groups.vm.contexts);
        let [of_search, of_groups] = self.firsts.unwrap_or([search.first, groups.first]);
        let firsts = Some([after(search, of_search), after(groups, of_groups)]);
        *self = Self { firsts, is_in_step: false, ..Self::NOTHING };
    }

    /// The context at a position. It notes whether the engines would find the same.
    #[inline]
    pub(super) fn context(
        &mut self,
        (symbols, around, find): Sight,
        text: &[u8],
        at: usize,
    ) -> usize {
        let assumed = &around.search.contexts;
        let first = self.firsts.map_or(assumed.first, |[first, _]| first);
        let context = find(&mut self.known, symbols, &Contexts { first, ..*assumed }, text, at);
        self.is_in_step =
            self.is_in_step || context == find(&mut self.assumed, symbols, assumed, text, at);
        context
    }
}
