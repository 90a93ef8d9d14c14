//! Holds a matcher to `max_stack` and `max_table_bytes`.
//!
//! Both count bytes on the target at hand, which a macro cannot tell. So each error is emitted for the targets on
//! which it is true, and rustc drops the others.

use crate::failure::{Failure, Place};
use crate::parse::Session;
use kleene_automata::limits::Limit;
use kleene_automata::options::Options;
use kleene_engines::{ByTarget, Profile};
use kleene_format::vectors::Vectors;
use proc_macro2::TokenStream;
use quote::quote;

impl Session {
    /// Fails the build wherever so many words are too much stack.
    pub(crate) fn limit_stack(&mut self, words: ByTarget<usize>, options: &Options, place: Place) {
        let allowed = options.max_stack;
        self.fail_by_target(Profile::of_each_target(options).zip(&words).map(
            |(profile, words)| {
                let error = |word_bytes: usize| {
                    let (needed, bits) = (words * word_bytes, (8 * word_bytes).to_string());
                    let limit = Limit::Stack { needed, allowed, has_threads: profile.is_large() };
                    let error =
                        (needed > allowed).then(|| Failure::new(place, limit).to_tokens())?;
                    Some(quote!(#[cfg(target_pointer_width = #bits)] #error))
                };
                [2, 4, 8].into_iter().filter_map(error).collect()
            },
        ));
    }

    /// Fails the build wherever the tables are too large. `bytes` gives their size with some vectors.
    pub(crate) fn limit_tables(
        &mut self,
        bytes: &dyn Fn(Vectors) -> ByTarget<usize>,
        options: &Options,
        place: Option<Place>,
    ) {
        let Some(allowed) = options.max_table_bytes.filter(|_| self.failures.is_empty()) else {
            return;
        };
        let (root, place) = (&self.root, place.unwrap_or_else(|| self.first_place()));
        let sizes = Vectors::ALL.map(bytes);
        let sizes = ByTarget { large: sizes.map(|of| of.large), small: sizes.map(|of| of.small) };
        let errors = Profile::of_each_target(options).zip(&sizes).map(|(profile, sizes)| {
            let failure = |needed: usize| {
                let limit = Limit::TableBytes { needed, allowed, is_smallest: profile.is_for_size() };
                (needed > allowed).then(|| Failure::new(place, limit))
            };
            if sizes.iter().all(|&size| size == sizes[0]) {
                return failure(sizes[0]).iter().map(Failure::to_tokens).collect();
            }
            // Only a constant can tell which vectors the target has.
            let check = |(vectors, &size): (usize, &usize)| {
                let panic = failure(size)?.to_panic();
                Some(quote!(const _: () = if #root::__private::VECTORS as ::core::primitive::usize == #vectors { #panic };))
            };
            sizes.iter().enumerate().filter_map(check).collect()
        });
        self.fail_by_target(errors);
    }

    fn fail_by_target(&mut self, ByTarget { large, small }: ByTarget<TokenStream>) {
        if !large.is_empty() || !small.is_empty() {
            let root = &self.root;
            self.checks.extend(quote!(#root::__private::by_target! { { #large } { #small } }));
        }
    }
}
