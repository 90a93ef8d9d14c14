//! `#[cfg(..)]` inside a macro's arguments.
//!
//! Only rustc can tell whether a condition holds. So the macro expands to one call of itself for
//! each possible answer, and rustc keeps the true one:
//!
//! ```text
//! #[cfg(unix)] expand! { .. [true] }
//! #[cfg(not(unix))] expand! { .. [false] }
//! ```

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote;
use std::collections::HashMap;

/// Each round costs one level of rustc's `recursion_limit`, and each condition doubles its calls.
const CONDITIONS_PER_ROUND: usize = 4;

#[derive(Default)]
pub(crate) struct Conditions {
    /// In order of first mention, which is the order of the answers too.
    predicates: Vec<TokenStream>,
    numbers: HashMap<String, usize>,
    answers: Vec<bool>,
}

impl Conditions {
    pub(crate) fn answered(answers: TokenStream) -> Self {
        let answers =
            answers.into_iter().map(|answer| answer.to_string() == "true").collect::<Vec<_>>();
        Self { answers, ..Self::default() }
    }

    /// Whether something with these attributes is known to be part of the build.
    pub(crate) fn enable(&mut self, attributes: &[Group]) -> bool {
        let mut is_enabled = true;
        for predicate in attributes.iter().filter_map(|attribute| predicate(attribute.stream())) {
            let number = *self.numbers.entry(predicate.to_string()).or_insert_with(|| {
                self.predicates.push(predicate);
                self.predicates.len() - 1
            });
            is_enabled &= self.answers.get(number) == Some(&true);
        }
        is_enabled
    }

    pub(crate) fn are_open(&self) -> bool {
        self.predicates.len() > self.answers.len()
    }

    pub(super) fn answers(&self) -> TokenStream {
        let answers = &self.answers;
        quote!(#(#answers)*)
    }

    /// A `call` with the answers so far and the next few, for each way that those can turn out.
    pub(super) fn ask(&self, call: impl Fn(TokenStream) -> TokenStream) -> TokenStream {
        let mut cases = vec![(TokenStream::new(), self.answers())];
        for predicate in self.predicates.iter().skip(self.answers.len()).take(CONDITIONS_PER_ROUND)
        {
            let split = |(guards, answers): (TokenStream, TokenStream)| {
                [
                    (quote!(#guards #[cfg(#predicate)]), quote!(#answers true)),
                    (quote!(#guards #[cfg(not(#predicate))]), quote!(#answers false)),
                ]
            };
            cases = cases.into_iter().flat_map(split).collect();
        }
        cases.into_iter().flat_map(|(guards, answers)| [guards, call(answers)]).collect()
    }
}

/// What must hold for an attribute to leave its item in the build, if it can remove it at all.
fn predicate(attribute: TokenStream) -> Option<TokenStream> {
    match &Vec::from_iter(attribute)[..] {
        // A `$meta` of a user's macro arrives in invisible brackets.
        [TokenTree::Group(meta)] if meta.delimiter() == Delimiter::None => predicate(meta.stream()),
        [TokenTree::Ident(name), TokenTree::Group(inside)] if name == "cfg" => {
            Some(inside.stream())
        }
        [TokenTree::Ident(name), TokenTree::Group(inside)] if name == "cfg_attr" => {
            let trees = Vec::from_iter(inside.stream());
            let mut parts = trees
                .split(|tree| matches!(tree, TokenTree::Punct(punct) if punct.as_char() == ','))
                .map(|part| part.iter().cloned().collect::<TokenStream>());
            let applies = parts.next()?;
            let inner: Vec<TokenStream> = parts.filter_map(predicate).collect();
            (!inner.is_empty()).then(|| quote!(any(not(#applies), all(#(all(#inner)),*))))
        }
        _ => None,
    }
}
