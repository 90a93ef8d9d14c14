//! What one expansion has learnt so far: places, names, files, warnings and errors.

use super::Conditions;
use super::block::Block;
use crate::failure::{Failure, Place};
use crate::warning::Warning;
use kleene_automata::error::Error;
use kleene_automata::id::Origin;
use kleene_automata::limits::MAX_MESSAGES;
use kleene_languages::proof::PossessiveReview;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::quote;

pub(crate) struct Session {
    /// The path to the `kleene` crate.
    pub(crate) root: TokenStream,
    pub(crate) failures: Vec<Failure>,
    /// Items that fail the build on some targets.
    pub(crate) checks: TokenStream,
    pub(crate) uses_faulty_definition: bool,
    pub(crate) conditions: Conditions,
    pub(super) warnings: Vec<Warning>,
    pub(super) possessives: PossessiveReview,
    /// An expression for the path of each file that has been read.
    pub(super) files: Vec<TokenStream>,
    /// The names of this `define!`. Other macros have none.
    pub(super) block: Block,
    /// Names from elsewhere in order of first mention, which is the order of their definitions too.
    pub(super) imports: Vec<(String, TokenStream)>,
    pub(super) fetched: Vec<TokenTree>,
    /// Set while a fetched definition is read, so that its errors point at the name.
    pub(super) borrowed_origin: Option<Origin>,
    arguments: TokenStream,
    places: Vec<Place>,
}

impl Session {
    pub(crate) fn new(
        root: TokenStream,
        arguments: TokenStream,
        conditions: Conditions,
        fetched: Vec<TokenTree>,
        possessives: PossessiveReview,
    ) -> Self {
        Self {
            root,
            failures: Vec::new(),
            checks: TokenStream::new(),
            uses_faulty_definition: false,
            conditions,
            warnings: Vec::new(),
            possessives,
            files: Vec::new(),
            block: Block::default(),
            imports: Vec::new(),
            fetched,
            borrowed_origin: None,
            arguments,
            places: Vec::new(),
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
        Failure::new(error.origin.map_or(self.first_place(), |origin| self.place(origin)), error)
    }

    /// That of the first operand, or else of the whole call.
    pub(crate) fn first_place(&self) -> Place {
        self.places.first().copied().unwrap_or(Span::call_site().into())
    }

    /// Notes errors of the compiler, for an expansion that goes on with a placeholder.
    pub(crate) fn fail_with(&mut self, errors: &[Error]) {
        let failures: Vec<Failure> = errors.iter().map(|error| self.failure(error)).collect();
        self.failures.extend(failures);
    }

    /// Warns once, however often it is called alike. The message says how to state the intent.
    pub(crate) fn warn(&mut self, origin: Origin, message: impl ToString) {
        let warning = Warning { origin, message: message.to_string() };
        if self.warnings.len() < MAX_MESSAGES && !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    /// Passes on the compiler's warnings, each once.
    pub(crate) fn warn_of(&mut self, warnings: Vec<Error>) {
        for warning in &warnings {
            self.warn(warning.origin.unwrap_or_default(), warning);
        }
    }

    /// The items that raise the warnings, make the checks and watch the files, which are then dealt with. A call that waits
    /// for names leaves its warnings to its second pass.
    pub(crate) fn take_items(&mut self) -> TokenStream {
        let found = std::mem::take(&mut self.possessives.warnings);
        self.warn_of(found);
        let (mut items, warnings) = (self.file_dependencies(), std::mem::take(&mut self.warnings));
        if !self.is_waiting_for_names() {
            items.extend(
                warnings.iter().map(|warning| warning.to_tokens(self.place(warning.origin))),
            );
        }
        items.extend(std::mem::take(&mut self.checks));
        self.files.clear();
        items
    }

    /// Drops the errors and the warnings so far, for a call whose arguments another call reports on.
    pub(crate) fn silence(&mut self) {
        (self.failures, self.warnings, self.possessives.warnings) = Default::default();
    }

    /// Does work whose errors, warnings and checks are reported when it is done again.
    pub(crate) fn aside<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let before = (self.failures.len(), self.warnings.len(), self.checks.clone());
        let result = work(self);
        self.failures.truncate(before.0);
        self.warnings.truncate(before.1);
        self.checks = before.2;
        result
    }

    pub(crate) fn is_waiting_for_names(&self) -> bool {
        self.imports.len() > self.fetched.len()
    }

    /// A call of `command` on the same arguments, by way of each name that they need.
    pub(crate) fn fetch(&self, command: &Ident) -> TokenStream {
        let mut paths = self.imports.iter().map(|(_, path)| path);
        let (first, root) = (paths.next(), &self.root);
        let input = self.input(command, self.conditions.answers());
        quote!(#first! { #({ #paths })* { #root::__private::expand } #input })
    }

    /// A call of `command` on the same arguments, with more of their conditions answered.
    pub(crate) fn ask_conditions(&self, command: &Ident) -> TokenStream {
        self.conditions.ask(|answers| {
            let (root, input) = (&self.root, self.input(command, answers));
            quote!(#root::__private::expand! { #input })
        })
    }

    fn input(&self, command: &Ident, answers: TokenStream) -> TokenStream {
        let Self { root, arguments, .. } = self;
        quote!([#root] #command (#arguments) [#answers])
    }

    /// Items that make Cargo rebuild when a pattern's file changes, and leave no code behind.
    fn file_dependencies(&self) -> TokenStream {
        let paths = &self.files;
        quote!(#(const _: &[::core::primitive::u8] = ::core::include_bytes!(#paths);)*)
    }
}
