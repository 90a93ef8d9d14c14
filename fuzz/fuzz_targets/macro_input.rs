//! No tokens make a macro panic.

#![no_main]

use kleene_expansion::Target;
use proc_macro2::{Ident, Span, TokenStream};

libfuzzer_sys::fuzz_target!(|text: &str| {
    // The input is `command arguments`. It may not read files outside this folder.
    let Some((name, arguments)) = text.split_once(' ') else { return };
    if !name.starts_with(|first: char| first.is_ascii_lowercase())
        || !name.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'_')
        || (["file", "lines", "manual_page"].iter().any(|word| text.contains(word))
            && text.contains(['/', '\\', '\'']))
    {
        return;
    }
    let Ok(arguments) = arguments.parse::<TokenStream>() else { return };
    // A second `max_work` is an error, so no input can raise this one.
    let budget = (!name.ends_with("define")).then(|| quote::quote!(, max_work = 300_000));
    let name = Ident::new(name, Span::call_site());
    // Two conditions are answered, and two names fetched: a sound one and a faulty one.
    let replies = quote::quote!([true false] (0 1 0 r#""a+""#) ());
    let target = if text.len().is_multiple_of(2) { Target::Large } else { Target::Small };
    kleene_expansion::expand(quote::quote!([kleene] #name (#arguments #budget) #replies), target);
});
