//! What one expansion has learnt so far: places, names, files and errors.

use super::whole;
use crate::failure::{Failure, Place, Result};
use kleene_compiler::expr::{Expr, Form, Text};
use kleene_compiler::{Error, Origin};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::quote;
use std::collections::{BTreeMap, BTreeSet};

/// An expression, with the measures that the limits apply to.
#[derive(Clone)]
pub(crate) struct Language {
    pub(crate) expr: Expr,
    pub(super) depth: usize,
    pub(super) weight: usize,
}

/// A name in the `define!` that is being expanded.
pub(crate) enum Binding {
    Unread(TokenStream, Span),
    Reading,
    Read(Language),
    Faulty,
}

pub(crate) struct Session {
    /// The path to the `kleene` crate.
    pub(crate) root: TokenStream,
    pub(crate) failures: Vec<Failure>,
    pub(crate) locals: BTreeMap<String, Binding>,
    pub(crate) uses_faulty_definition: bool,
    arguments: TokenStream,
    places: Vec<Place>,
    /// Set while a fetched definition is read, so that its errors point at the name.
    borrowed_origin: Option<Origin>,
    /// Names from elsewhere in order of first mention, which is the order of their definitions too.
    foreign: Vec<TokenStream>,
    foreign_numbers: BTreeMap<String, usize>,
    definitions: Vec<TokenTree>,
    pub(super) files: BTreeSet<String>,
    checked: BTreeSet<Origin>,
}

impl Session {
    pub(crate) fn new(
        root: TokenStream,
        arguments: TokenStream,
        definitions: Vec<TokenTree>,
    ) -> Self {
        Self {
            root,
            failures: Vec::new(),
            locals: BTreeMap::new(),
            uses_faulty_definition: false,
            arguments,
            places: Vec::new(),
            borrowed_origin: None,
            foreign: Vec::new(),
            foreign_numbers: BTreeMap::new(),
            definitions,
            files: BTreeSet::new(),
            checked: BTreeSet::new(),
        }
    }

    pub(crate) fn origin(&mut self, place: impl Into<Place>) -> Origin {
        self.borrowed_origin.unwrap_or_else(|| {
            self.places.push(place.into());
            Origin::new(self.places.len() - 1)
        })
    }

    pub(crate) fn place(&self, origin: Origin) -> Place {
        self.places[origin.index()]
    }

    /// An error of the compiler. One with no place of its own goes to the first operand.
    pub(crate) fn failure(&self, error: &Error) -> Failure {
        let place = error.origin.map(|origin| self.place(origin)).or(self.places.first().copied());
        Failure::new(place.unwrap_or(Span::call_site().into()), error)
    }

    pub(crate) fn is_waiting_for_names(&self) -> bool {
        self.foreign.len() > self.definitions.len()
    }

    /// A call of `command` on the same arguments, by way of each name that they need.
    pub(crate) fn fetch(&self, command: &Ident) -> TokenStream {
        let Self { root, arguments, foreign, .. } = self;
        let (first, others) = (foreign.first(), foreign.iter().skip(1));
        quote!(#first! { #({ #others })* { #root::__private::expand } [#root] #command (#arguments) })
    }

    /// Items that make Cargo rebuild when a pattern's file changes, and leave no code behind.
    pub(crate) fn file_dependencies(&self) -> TokenStream {
        let paths = self.files.iter().map(|path| match std::path::Path::new(path).is_absolute() {
            true => quote!(#path),
            false => quote!(::core::concat!(::core::env!("CARGO_MANIFEST_DIR"), "/", #path)),
        });
        quote!(#(const _: &[::core::primitive::u8] = ::core::include_bytes!(#paths);)*)
    }

    /// The language that a name stands for. Until it has been fetched, anything will do.
    pub(super) fn look_up(
        &mut self,
        path: TokenStream,
        place: Place,
        depth: usize,
    ) -> Result<Language> {
        let (key, origin) = (path.to_string(), self.origin(place));
        let stand_in =
            Language { expr: Form::Literal(Text::Str("?".into())).at(origin), depth: 0, weight: 1 };
        if self.locals.contains_key(&key) {
            return Ok(self.local(&key, place, depth)?.unwrap_or(stand_in));
        }
        let number = *self.foreign_numbers.entry(key).or_insert(self.foreign.len());
        if number == self.foreign.len() {
            self.foreign.push(path);
        }
        let Some(TokenTree::Group(definition)) = self.definitions.get(number) else {
            return Ok(stand_in);
        };
        let tokens = definition.stream();
        if tokens.is_empty() {
            self.uses_faulty_definition = true;
            return Ok(stand_in);
        }
        self.borrowed_origin = Some(origin);
        let language = whole(tokens, place.1, |input| self.language(input, depth));
        self.borrowed_origin = None;
        language.map_err(|failure| failure.moved_to(place))
    }

    /// Reads a name of this `define!`, once. Its fault is recorded here, and then it gives `None`.
    pub(crate) fn local(
        &mut self,
        name: &str,
        place: Place,
        depth: usize,
    ) -> Result<Option<Language>> {
        let binding = match self.locals.insert(name.to_owned(), Binding::Reading) {
            Some(Binding::Reading) => {
                let message = format!(
                    "`{name}` is defined in terms of itself\nuse `repeat`, or a `grammar` with a `depth`"
                );
                return Err(Failure::new(place, message));
            }
            Some(Binding::Unread(tokens, end)) => self.read_local(tokens, end, depth),
            binding => binding.unwrap_or(Binding::Faulty),
        };
        let language =
            if let Binding::Read(language) = &binding { Some(language.clone()) } else { None };
        self.uses_faulty_definition |= language.is_none();
        self.locals.insert(name.to_owned(), binding);
        Ok(language)
    }

    fn read_local(&mut self, tokens: TokenStream, end: Span, depth: usize) -> Binding {
        let outer = std::mem::replace(&mut self.uses_faulty_definition, false);
        let language = whole(tokens, end, |input| self.language(input, depth + 1));
        let uses_faulty = std::mem::replace(&mut self.uses_faulty_definition, outer);
        let checked = language.and_then(|language| {
            match kleene_compiler::check_definition(&language.expr, &mut self.checked) {
                Ok(()) => Ok(language),
                Err(error) => Err(self.failure(&error)),
            }
        });
        match checked {
            Ok(language) if !uses_faulty => Binding::Read(language),
            result => {
                self.failures.extend(result.err());
                Binding::Faulty
            }
        }
    }
}
