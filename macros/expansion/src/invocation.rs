//! One call of the macro, and the round trip that fetches the definitions of names.
//!
//! A public macro expands to `expand! { [$crate] command (arguments) }`. A procedural macro cannot
//! look a name up, so `define!` makes each name a `macro_rules!` that appends its definition to its
//! input and passes it on. Arguments that use `A` and `B` therefore first expand to
//!
//! ```text
//! A! { {B} {expand} [$crate] command (arguments) }
//! ```
//!
//! which comes back as `expand! { [$crate] command (arguments) (a) (b) }`. The answers to any
//! `cfg`s come back likewise, in square brackets after the arguments.

use crate::command::{self, MacroCall, Position};
use crate::failure::{Failure, report};
use crate::parse::{self, Conditions, Session};
use kleene_engines::Target;
use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use quote::quote;

/// Expands `[$crate] command (arguments)`, and any replies after those.
pub fn expand(input: TokenStream, target: Target) -> TokenStream {
    let trees: Vec<TokenTree> = input.into_iter().collect();
    let misuse = || {
        Failure::new(Span::call_site(), "this macro is private: use those of `kleene`").to_tokens()
    };
    let [TokenTree::Group(root), TokenTree::Ident(name), TokenTree::Group(arguments), replies @ ..] =
        &trees[..]
    else {
        return misuse();
    };
    let Some(command) = MacroCall::named(&name.to_string()) else { return misuse() };

    let (conditions, definitions) = match replies {
        [TokenTree::Group(answers), rest @ ..] if answers.delimiter() == Delimiter::Bracket => {
            (Conditions::answered(answers.stream()), rest)
        }
        _ => (Conditions::default(), replies),
    };

    let (fetched, review) = (definitions.to_vec(), command.possessive_review());
    let mut session =
        Session::new((root.stream(), target), arguments.stream(), conditions, fetched, review);
    let output = match parse::check_nesting(arguments.stream())
        .and_then(|()| command::run(command, arguments.stream(), &mut session))
    {
        Ok(Some(output)) => output,
        Ok(None) if session.conditions.are_open() => return session.ask_conditions(name),
        Ok(None) => return session.fetch(name),
        Err(failure) => {
            session.failures.push(failure);
            TokenStream::new()
        }
    };

    let mut items = session.take_items();
    // A faulty definition was reported where it stands. An item that uses it has nothing to add.
    if !session.uses_faulty_definition || command.position() != Position::Item {
        items.extend(report(&session.failures));
    }
    match command.position() {
        _ if items.is_empty() => output,
        Position::Item => quote!(#output #items),
        // The end of a block would drop the temporaries.
        Position::Expression if !output.is_empty() => quote!(({ #items }, #output).1),
        Position::Expression | Position::Constant => quote!({ #items #output }),
    }
}
