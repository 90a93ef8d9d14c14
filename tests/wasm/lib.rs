//! Matchers of every kind, for `run.mjs` to hold to the answers of JavaScript's own engine.
//!
//! The script writes a text into `TEXT`, and each function gives a digest of what a matcher finds there.

#![cfg_attr(target_family = "wasm", no_std)]

use core::sync::atomic::{AtomicU8, Ordering::Relaxed};
use kleene::{Dfa, Regex, dfa, regex};

const CAPACITY: usize = 1 << 16;
static TEXT: [AtomicU8; CAPACITY] = [const { AtomicU8::new(0) }; CAPACITY];

/// The patterns mean the same in JavaScript, with the flag `u`.
const SEARCHES: &[Regex] = &[
    regex!("cab"),
    regex!("abc cab|c1c|;;a|b é"),
    regex!("[0-9;]"),
    regex!("aaba|abbc|acab|baca|bbcc|bcab|caab|cbba|ccac|1abc|c11a|a1b1"),
    regex!("[a-c]{5,9}"),
    regex!(r"\p{L}+ \p{Lu}"),
    regex!(r"\p{Script=Han}{2,}|é\p{Ll}"),
    regex!("([a-c]*);([^;]*);([0-9]+)"),
    regex!(r"(a+)([^;]*?) (b|é)"),
    regex!("a[^;]{0,30}1[^;]{12}c;"),
    regex!("[^;]*;[^;]*$"),
    regex!("(a|ab)(c|bca)*(1?)", max_states = 0),
];

macro_rules! languages {
    ($($pattern:literal,)*) => { &[$((dfa!($pattern), $pattern)),*] };
}

const LANGUAGES: &[(Dfa, &str)] = languages![
    "[a-c][a-c1]*",
    "[abc]{3}[ab]{5}",
    "(?:[a-c]+[ ;1])*[a-c]*b",
    "[^a]*(?:(?:a[^a]*){3})*",
    "[^a]*(?:(?:a[^a]*){7})*(?:a[^a]*){0,5}",
    "[^b]*(?:(?:b[^b]*){40})*(?:b[^b]*){0,19}",
    "[^☃]*a[^☃]{8}",
    r"\P{Ll}*(?:(?:\p{Ll}\P{Ll}*){2})*",
];

kleene::lexer! {
    enum Token { Cab = "cab", Word = r"\p{L}+", Quoted = ";[^;]*;", Number = "[0-9]+", _ = " +" }
}

fn with_text(len: usize, read: impl FnOnce(&str) -> u32) -> u32 {
    let mut bytes = [0; CAPACITY];
    bytes.iter_mut().zip(&TEXT[..len]).for_each(|(byte, cell)| *byte = cell.load(Relaxed));
    read(str::from_utf8(&bytes[..len]).unwrap())
}

fn digest(numbers: impl Iterator<Item = usize>) -> u32 {
    numbers.fold(0, |sum, number| sum.wrapping_mul(31).wrapping_add(number as u32 + 1))
}

#[unsafe(no_mangle)]
extern "C" fn text() -> *const AtomicU8 {
    TEXT.as_ptr()
}

/// Writes the pattern of a search, or else of a language, as the text. Returns its length, or 0.
#[unsafe(no_mangle)]
extern "C" fn pattern(is_search: bool, nth: usize) -> usize {
    let pattern = match is_search {
        true => SEARCHES.get(nth).map(Regex::as_str),
        false => LANGUAGES.get(nth).map(|language| language.1),
    };
    TEXT.iter()
        .zip(pattern.unwrap_or("").bytes())
        .map(|(cell, byte)| cell.store(byte, Relaxed))
        .count()
}

#[unsafe(no_mangle)]
extern "C" fn search(nth: usize, len: usize) -> u32 {
    with_text(len, |text| {
        digest(SEARCHES[nth].captures_iter(text).flat_map(|groups| {
            (0..groups.len())
                .filter_map(move |number| groups.get(number))
                .flat_map(|group| [group.start(), group.end()])
        }))
    })
}

#[unsafe(no_mangle)]
extern "C" fn matches(nth: usize, len: usize) -> u32 {
    with_text(len, |text| LANGUAGES[nth].0.matches(text).into())
}

#[unsafe(no_mangle)]
extern "C" fn lex(len: usize) -> u32 {
    with_text(len, |text| {
        digest(
            Token::lex(text)
                .flat_map(|(token, span)| [token.map_or(9, |kind| kind as usize), span.end]),
        )
    })
}

#[unsafe(no_mangle)]
extern "C" fn table_bytes() -> usize {
    SEARCHES
        .iter()
        .map(Regex::table_bytes)
        .chain(LANGUAGES.iter().map(|language| language.0.table_bytes()))
        .sum()
}

#[cfg(target_family = "wasm")]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    core::arch::wasm32::unreachable()
}
