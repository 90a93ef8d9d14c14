//! rustc evaluates constants with the target's word size, so checking this crate for a target runs
//! the matchers as that target would.

#![no_std]
#![deny(warnings)]

use kleene::{Dfa, Regex, Run, Status, dfa, regex};

const WORDS: Dfa = dfa!(r"\w+(?: \p{Greek}{1,200})?");
const _: () = assert!(WORDS.matches_const("語𝐀é λόγος") && !WORDS.matches_const("☃"));
const _: () = assert!(size_of::<Run>() <= 4 * size_of::<usize>());
const _: () = {
    let mut run = WORDS.start();
    run.feed(b"a \xCE");
    assert!(matches!(run.status(), Status::Incomplete));
    run.push(0xBB);
    assert!(matches!(run.status(), Status::Match));
};

/// A DFA and a tagged DFA, the NFA, and a haystack of bytes.
pub static SEARCHES: (Regex, Regex, kleene::bytes::Regex) = (
    regex!(r"(\w+)=(\d*)"),
    regex!(r"(.{0,200})\bfoo", max_states = 0),
    kleene::bytes::regex!(r"\b\w+"),
);

pub static CALLED: Regex = regex!(r"(?<!\. *)(\w+)(?= *\()");

kleene::lexer! { pub enum Token { Word = r"\w+", _ = " " } }
kleene::lexer! { pub enum Call { Name = r"(?<!::)\w+(?= *\()", _ = "." } }

// Its speed table has 32 KiB, which no array of a 16-bit target may.
kleene::bytes::lexer! { pub enum Long { Word = b"[a-z]{127}" } }

/// One pass, with a pattern that it knows by its key.
pub static KINDS: kleene::RegexSet = kleene::regex_set![r"\d+", r"\bé", "key.{0,99}end"];

kleene::record! { pub struct Pair<'h> { pub key: &'h str, pub value: u16 } = r"(?<key>\w+)=(?<value>\d+)"; }

pub fn user(path: &str) -> Option<&str> {
    kleene::switch!(path, r"/user/(?<name>\w+)" => Some(name), _ => None)
}
