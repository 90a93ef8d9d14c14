//! What one expansion has learnt so far: places, names, files, warnings and errors.

use super::Conditions;
use super::block::Block;
use crate::failure::{Failure, Place};
use crate::warning::Warning;
use kleene_automata::error::Error;
use kleene_automata::flag_setting::FlagSetting;
use kleene_automata::id::Origin;
use kleene_automata::limits::MAX_MESSAGES;
use kleene_automata::options::Options;
use kleene_engines::{Arena, Compiler, Target};
use kleene_languages::proof::PossessiveReview;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::quote;
use std::rc::Rc;

/// The name of a file, and the number of a line.
type FileLine = (Rc<str>, usize);

/// The lines of a file that are not blank.
pub(super) struct List {
    pub(super) name: Rc<str>,
    pub(super) span: Span,
    /// Each with its number.
    pub(super) lines: Vec<(usize, String)>,
    pub(super) is_literal: bool,
    /// Those of the operands of its alternation.
    pub(super) origins: Vec<Origin>,
}

pub(crate) struct Session {
    /// The path to the `kleene` crate.
    pub(crate) root: TokenStream,
    pub(crate) target: Target,
    pub(crate) failures: Vec<Failure>,
    /// Items that fail the build on some targets.
    pub(crate) checks: TokenStream,
    pub(crate) uses_faulty_definition: bool,
    pub(crate) conditions: Conditions,
    pub(super) warnings: Vec<Warning>,
    pub(super) possessives: PossessiveReview,
    /// An expression for the bytes of each file and each environment variable that has been read.
    pub(super) inputs: Vec<TokenStream>,
    /// What the `flags` around the expression that is being read have set.
    pub(super) flags: FlagSetting,
    pub(super) last_list: Option<List>,
    /// The names of this `define!`. Other macros have none.
    pub(super) block: Block,
    /// Names from elsewhere in order of first mention, which is the order of their definitions too.
    pub(super) imports: Vec<(String, TokenStream)>,
    pub(super) fetched: Vec<TokenTree>,
    /// Set while a fetched definition is read, so that its errors point at the name.
    pub(super) borrowed_origin: Option<Origin>,
    arguments: TokenStream,
    /// Each with its line in a list, if it is one.
    places: Vec<(Place, Option<FileLine>)>,
}

impl Session {
    pub(crate) fn new(
        (root, target): (TokenStream, Target),
        arguments: TokenStream,
        conditions: Conditions,
        fetched: Vec<TokenTree>,
        possessives: PossessiveReview,
    ) -> Self {
        Self {
            root,
            target,
            failures: Vec::new(),
            checks: TokenStream::new(),
            uses_faulty_definition: false,
            conditions,
            warnings: Vec::new(),
            possessives,
            inputs: Vec::new(),
            flags: FlagSetting::default(),
            last_list: None,
            block: Block::default(),
            imports: Vec::new(),
            fetched,
            borrowed_origin: None,
            arguments,
            places: Vec::new(),
        }
    }

    /// One that plans for the target being built.
    pub(crate) fn compiler<'o, 'a>(
        &self,
        options: &'o Options,
        arena: &'a Arena,
    ) -> Compiler<'o, 'a> {
        Compiler::new(options, arena).for_target(self.target)
    }

    pub(crate) fn origin(&mut self, place: impl Into<Place>) -> Origin {
        self.origin_in_file(place, None)
    }

    pub(super) fn origin_in_file(
        &mut self,
        place: impl Into<Place>,
        line: Option<FileLine>,
    ) -> Origin {
        self.borrowed_origin.unwrap_or_else(|| {
            self.places.push((place.into(), line));
            Origin::new(self.places.len() - 1)
        })
    }

    pub(crate) fn place(&self, origin: Origin) -> Place {
        self.places[origin.index()].0
    }

    /// rustc cannot point into a list, so a message about one of its lines begins with that.
    fn located(&self, origin: Origin, message: impl ToString) -> String {
        match self.places.get(origin.index()) {
            Some((_, Some((name, line)))) => {
                let name = name.replace(char::is_control, "\u{FFFD}");
                format!("{name}:{line}: {}", message.to_string())
            }
            _ => message.to_string(),
        }
    }

    /// An error of the compiler. One with no place of its own goes to the first operand.
    pub(crate) fn failure(&self, error: &Error) -> Failure {
        match error.origin {
            Some(origin) => Failure::new(self.place(origin), self.located(origin, error)),
            None => Failure::new(self.first_place(), error),
        }
    }

    /// That of the first operand, or else of the whole call.
    pub(crate) fn first_place(&self) -> Place {
        self.places.first().map_or(Span::call_site().into(), |first| first.0)
    }

    /// Notes errors of the compiler, for an expansion that goes on with a placeholder.
    pub(crate) fn fail_with(&mut self, errors: &[Error]) {
        let failures: Vec<Failure> = errors.iter().map(|error| self.failure(error)).collect();
        self.failures.extend(failures);
    }

    /// Warns once, however often it is called alike. The message says how to state the intent.
    pub(crate) fn warn(&mut self, origin: Origin, message: impl ToString) {
        let warning = Warning { origin, message: self.located(origin, message) };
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
        let (mut items, warnings) = (self.dependencies(), std::mem::take(&mut self.warnings));
        if !self.is_waiting_for_names() {
            items.extend(
                warnings.iter().map(|warning| warning.to_tokens(self.place(warning.origin))),
            );
        }
        items.extend(std::mem::take(&mut self.checks));
        self.inputs.clear();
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

    /// Items that make Cargo rebuild when a pattern's file or its path changes, and leave no code behind.
    fn dependencies(&self) -> TokenStream {
        let inputs = &self.inputs;
        quote!(#(const _: &[::core::primitive::u8] = #inputs;)*)
    }
}
