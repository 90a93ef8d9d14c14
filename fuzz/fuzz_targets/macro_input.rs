//! No tokens make a macro panic. A procedural macro cannot be linked, so its modules are included.

#![no_main]

extern crate proc_macro;

#[path = "../../macros/src/command/mod.rs"]
mod command;
#[path = "../../macros/src/definition/mod.rs"]
mod definition;
#[path = "../../macros/src/emit.rs"]
mod emit;
#[path = "../../macros/src/failure.rs"]
mod failure;
#[path = "../../macros/src/headers.rs"]
mod headers;
#[path = "../../macros/src/invocation.rs"]
mod invocation;
#[path = "../../macros/src/parse/mod.rs"]
mod parse;
#[path = "../../macros/src/warning.rs"]
mod warning;

use proc_macro2::{Ident, Span, TokenStream};

libfuzzer_sys::fuzz_target!(|text: &str| {
    // The input is `command arguments`. It may not read files outside this folder.
    let Some((name, arguments)) = text.split_once(' ') else { return };
    if command::Command::named(name).is_none()
        || (text.contains("file") && text.contains(['/', '\\', '\'']))
    {
        return;
    }
    let Ok(arguments) = arguments.parse::<TokenStream>() else { return };
    // A second `max_work` is an error, so no input can raise this one.
    let budget = (!name.ends_with("define")).then(|| quote::quote!(, max_work = 300_000));
    let name = Ident::new(name, Span::call_site());
    // Two conditions are answered, and two names fetched: a sound one and a faulty one.
    let replies = quote::quote!([true false] (0 1 r#""a+""#) ());
    invocation::expand(quote::quote!([kleene] #name (#arguments #budget) #replies));
});
