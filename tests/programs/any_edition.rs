//! Every macro, in the Rust that all editions share, and with the lints for what is unused forbidden.

#![forbid(unused, deprecated)]

mod names {
    kleene::define! { pub DIGITS = "[0-9]+"; pub(crate) WORD = "[a-z]+"; NEVER_USED = "x"; }
}
use names::{DIGITS, WORD};

kleene::define! { PAIR = group(key, WORD) + "=" + group(value, DIGITS); }
kleene::assert_subset!(PAIR, r"\w+=\w+");
kleene::record! { struct Pair<'h> { key: &'h str, value: u8 } = PAIR; }
kleene::lexer! {
    #[derive(Debug, PartialEq)]
    enum Token<'h> { Word(&'h str) = WORD, Number(u8) = DIGITS, Sign = "=" => |_| Some(()) }
}

fn main() {
    kleene::define! { LOCAL = DIGITS + "%"; ALSO_UNUSED = "y"; }
    assert!(kleene::dfa!(LOCAL).matches("5%") && kleene::regex!(LOCAL).is_match("a 5%"));
    assert!(kleene::regex_set![LOCAL, WORD].is_match("a"));
    assert_eq!(kleene::captures!(PAIR, "a=1").map(|pair| (pair.key, pair.value)), Some(("a", "1")));
    assert_eq!(kleene::switch!("a=1", PAIR => key, _ => ""), "a");
    assert_eq!(Pair::parse("a=1").map(|pair| (pair.key, pair.value)), Ok(("a", 1)));
    assert_eq!(Token::lex("a=1").last(), Some((Ok(Token::Number(1)), 2..3)));
    assert_eq!(kleene::to_regex!(LOCAL), "[0-9]+%");
}
