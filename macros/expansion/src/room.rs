//! Holds a matcher to `max_stack` and `max_table_bytes`.
//!
//! Both count bytes on the target at hand, whose word size and vectors a macro cannot tell. So each error is emitted for the
//! targets on which it is true, and rustc drops the others.

use crate::failure::{Failure, Place};
use crate::parse::Session;
use kleene_automata::limits::Limit;
use kleene_automata::options::Options;
use kleene_engines::{Profile, Target};
use kleene_format::vectors::Vectors;
use quote::quote;

impl Session {
    /// Fails the build wherever so many words are too much stack.
    pub(crate) fn limit_stack(&mut self, words: usize, options: &Options, place: Place) {
        let (allowed, has_threads) = (options.max_stack, self.target == Target::Large);
        let error = |word_bytes: usize| {
            let (needed, bits) = (words * word_bytes, (8 * word_bytes).to_string());
            let limit = Limit::Stack { needed, allowed, has_threads };
            let error = (needed > allowed).then(|| Failure::new(place, limit).to_tokens())?;
            Some(quote!(#[cfg(target_pointer_width = #bits)] #error))
        };
        self.checks.extend([2, 4, 8].into_iter().filter_map(error));
    }

    /// Fails the build wherever the tables are too large. `bytes` gives their size with some vectors.
    pub(crate) fn limit_tables(
        &mut self,
        bytes: &dyn Fn(Vectors) -> usize,
        options: &Options,
        place: Option<Place>,
    ) {
        let Some(allowed) = options.max_table_bytes.filter(|_| self.failures.is_empty()) else {
            return;
        };
        let (root, place) = (&self.root, place.unwrap_or_else(|| self.first_place()));
        let (sizes, is_smallest) =
            (Vectors::ALL.map(bytes), Profile::new(self.target, options).is_for_size());
        let failure = |needed: usize| {
            let limit = Limit::TableBytes { needed, allowed, is_smallest };
            (needed > allowed).then(|| Failure::new(place, limit))
        };
        if sizes.iter().all(|&size| size == sizes[0]) {
            return self.checks.extend(failure(sizes[0]).iter().map(Failure::to_tokens));
        }
        // Only a constant can tell which vectors the target has.
        let check = |(vectors, &size): (usize, &usize)| {
            let panic = failure(size)?.to_panic();
            Some(
                quote!(const _: () = if #root::__private::VECTORS as ::core::primitive::usize == #vectors { #panic };),
            )
        };
        self.checks.extend(sizes.iter().enumerate().filter_map(check));
    }
}
