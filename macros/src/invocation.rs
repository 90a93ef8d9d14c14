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
//! which comes back as `expand! { [$crate] command (arguments) (a) (b) }`.

use crate::command::{self, Command, Position};
use crate::failure::Failure;
use crate::parse::{self, Session};
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote;

pub(crate) fn expand(input: TokenStream) -> TokenStream {
    let trees: Vec<TokenTree> = input.into_iter().collect();
    let misuse = || {
        Failure::new(Span::call_site(), "this macro is private: use those of `kleene`").to_tokens()
    };
    let [
        TokenTree::Group(root),
        TokenTree::Ident(name),
        TokenTree::Group(arguments),
        definitions @ ..,
    ] = &trees[..]
    else {
        return misuse();
    };
    let Some(command) = Command::named(&name.to_string()) else { return misuse() };

    let mut session = Session::new(root.stream(), arguments.stream(), definitions.to_vec());
    let mut output = match parse::check_nesting(arguments.stream())
        .and_then(|()| command::run(command, arguments.stream(), &mut session))
    {
        Ok(Some(output)) => output,
        Ok(None) => return session.fetch(name),
        Err(failure) => {
            session.failures.push(failure);
            TokenStream::new()
        }
    };

    let mut items = session.file_dependencies();
    // A faulty definition was reported where it stands. An item that uses it has nothing to add.
    if !session.uses_faulty_definition || command.position() == Position::Expression {
        items.extend(session.failures.iter().map(Failure::to_tokens));
    }
    match command.position() {
        Position::Expression if items.is_empty() => output,
        Position::Expression => quote!({ #items #output }),
        Position::Item => {
            output.extend(items);
            output
        }
    }
}
