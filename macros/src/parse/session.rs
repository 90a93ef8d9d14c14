//! What one expansion has learnt so far: places, names, files and errors.

use super::whole;
use crate::failure::{Failure, Place, Result};
use kleene_compiler::expr::{Expr, Form, Text};
use kleene_compiler::{Error, Origin};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::quote;

/// An expression, with the measures that the limits apply to.
#[derive(Clone)]
pub(crate) struct Language {
    pub(crate) expr: Expr,
    pub(super) depth: usize,
    pub(super) weight: usize,
}

/// A name in the `define!` that is being expanded.
enum Binding {
    Unread(TokenStream, Span),
    Reading,
    Read(Language),
    Faulty,
}

pub(crate) struct Session {
    /// The path to the `kleene` crate.
    pub(crate) root: TokenStream,
    pub(crate) failures: Vec<Failure>,
    locals: Vec<(String, Binding)>,
    pub(crate) uses_faulty_definition: bool,
    arguments: TokenStream,
    places: Vec<Place>,
    /// Set while a fetched definition is read, so that its errors point at the name.
    borrowed_origin: Option<Origin>,
    /// Names from elsewhere in order of first mention, which is the order of their definitions too.
    foreign: Vec<(String, TokenStream)>,
    definitions: Vec<TokenTree>,
    pub(super) files: Vec<String>,
    /// By origin, whether a definition's part has been checked.
    checked: Vec<bool>,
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
            locals: Vec::new(),
            uses_faulty_definition: false,
            arguments,
            places: Vec::new(),
            borrowed_origin: None,
            foreign: Vec::new(),

            definitions,
            files: Vec::new(),
            checked: Vec::new(),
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
        let (first, others) =
            (foreign.first().map(|name| &name.1), foreign.iter().skip(1).map(|name| &name.1));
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
        if let Some(number) = self.locals.iter().position(|local| local.0 == key) {
            return Ok(self.local(number, place, depth)?.unwrap_or(stand_in));
        }
        let number = self.foreign.iter().take_while(|name| name.0 != key).count();
        if number == self.foreign.len() {
            self.foreign.push((key, path));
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

    /// Adds a name of this `define!`, unless it is there already.
    pub(crate) fn declare(&mut self, name: String, body: TokenStream, end: Span) -> bool {
        let is_new = self.locals.iter().all(|local| local.0 != name);
        self.locals.extend(is_new.then_some((name, Binding::Unread(body, end))));
        is_new
    }

    /// Reads a name of this `define!`, once. Its fault is recorded here, and then it gives `None`.
    pub(crate) fn local(
        &mut self,
        number: usize,
        place: Place,
        depth: usize,
    ) -> Result<Option<Language>> {
        let binding = match std::mem::replace(&mut self.locals[number].1, Binding::Reading) {
            Binding::Reading => {
                let name = &self.locals[number].0;
                let message = format!(
                    "`{name}` is defined in terms of itself\nuse `repeat`, or a `grammar` with a `depth`"
                );
                return Err(Failure::new(place, message));
            }
            Binding::Unread(tokens, end) => self.read_local(tokens, end, depth),
            binding => binding,
        };
        let language =
            if let Binding::Read(language) = &binding { Some(language.clone()) } else { None };
        self.uses_faulty_definition |= language.is_none();
        self.locals[number].1 = binding;
        Ok(language)
    }

    fn read_local(&mut self, tokens: TokenStream, end: Span, depth: usize) -> Binding {
        let outer = std::mem::replace(&mut self.uses_faulty_definition, false);
        let language = whole(tokens, end, |input| self.language(input, depth + 1));
        let uses_faulty = std::mem::replace(&mut self.uses_faulty_definition, outer);
        self.checked.resize(self.places.len(), false);
        let checked = language.and_then(|language| {
            let is_new =
                &mut |origin: Origin| !std::mem::replace(&mut self.checked[origin.index()], true);
            match kleene_compiler::check_definition(&language.expr, is_new) {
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
