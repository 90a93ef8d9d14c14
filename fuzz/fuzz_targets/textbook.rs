//! Any text in course notation gives an error or a language, which prints and parses back to
//! itself.

#![no_main]

use kleene_automata::expr::{Expr, Form};
use kleene_automata::id::Origin;
use kleene_automata::options::Options;
use kleene_languages::convert::{Method, Syntax, to_regex};
use kleene_languages::proof::{Claim, prove};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let textbook = |notation: &str, alphabet: Option<&str>| {
        Form::Textbook { notation: notation.to_owned(), alphabet: alphabet.map(str::to_owned) }
            .at(Origin(0))
    };
    let expr = text
        .split_once(',')
        .map_or(textbook(text, None), |(alphabet, notation)| textbook(notation, Some(alphabet)));
    let options = Options { max_work: 3_000_000, max_length: 500, ..Options::default() };
    let method = if text.len().is_multiple_of(2) { Method::Elimination } else { Method::Paths };
    for syntax in [Syntax::Textbook, Syntax::Regex] {
        let Ok(printed) = to_regex(&expr, method, syntax, &options) else { return };
        let reread = if syntax == Syntax::Textbook {
            textbook(&printed, None)
        } else {
            Expr::pattern(&printed)
        };
        if let Err(error) = prove(Claim::Equivalent(&expr, &reread), &options) {
            assert!(error.limit.is_some(), "{printed}: {error}");
        }
    }
});
