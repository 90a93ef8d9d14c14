//! Regular expressions, compiled while your crate builds.
//!
//! The macros take the syntax of the `regex` crate and give its answers. They take look-around and
//! atomic groups too, in linear time. They emit constant tables, so there is nothing to start up and nothing
//! to allocate, and a bad pattern is a compile error.
//!
//! ```
//! use kleene::{Dfa, Regex, dfa, regex};
//!
//! const DATE: Dfa = dfa!(r"[0-9]{4}-[0-9]{2}-[0-9]{2}");
//! assert!(DATE.matches("2026-12-20"));
//!
//! const PAIR: Regex = regex!(r"(?<key>\w+)=(?<value>\S*)");
//! assert_eq!(&PAIR.captures("set mode=fast").unwrap()["value"], "fast");
//!
//! // Proved during the build. A false claim fails it, with a shortest counterexample.
//! kleene::assert_equivalent!("0[1-9]|1[0-2]", "0[1-9]|10|11|12");
//! ```
//!
//! The [`manual`] begins with [a tutorial](manual::tutorial) of one page.
//!
//! | To | Use |
//! | --- | --- |
//! | check a whole string, at once or in pieces | [`dfa!`], [`Dfa`], [`Run`] |
//! | search, split and replace | [`regex!`], [`Regex`], [`captures!`] |
//! | tell which of many patterns are found | [`regex_set!`], [`RegexSet`], [`regex_list!`] |
//! | branch on a whole string | [`switch!`] |
//! | parse text into a struct | [`record!`] |
//! | see which engines a search gets | [`explain!`] |
//! | cut text into tokens | [`lexer!`] |
//! | search or lex a text that arrives in pieces | [`Regex::stream`], [`Lex::stream`] |
//! | do the same over `&[u8]` | [`bytes`] |
//! | name and combine languages | [`define!`] |
//! | prove things | [`assert_equivalent!`], [`assert_subset!`], [`assert_same_captures!`] and the rest |
//! | turn a language into a constant | [`to_regex!`], [`to_dot!`], [`max_len!`], [`examples!`] and the rest |
//!
//! # Languages
//!
//! Wherever a macro takes a language, it takes an expression with Rust's precedence.
//!
//! | Form | Language |
//! | --- | --- |
//! | `"a*b"`, `br"\xFF+"`, `concat!(..)`, `file("ip.regex")` | a pattern |
//! | `lines("rules.txt")`, `literal(lines("words.txt"))` | a pattern or a word on each line of a file |
//! | `NAME` | one given by [`define!`] |
//! | `literal("a.b")` | exactly that text |
//! | `a + b`, `a \| b`, `repeat(a, 2..=5)` | concatenation, union, repetition |
//! | `group(name, a)`, `group(a)`, `flags("ix", a)` | `a` as a capture group, and with flags on in all its patterns |
//! | `a & b`, `a - b`, `a ^ b`, `!a`, `reverse(a)` | intersection, difference, symmetric difference, complement, reversal |
//! | `containing(a)` | the haystacks in which a search finds `a` |
//! | `textbook("(0+1)*01")` | course notation |
//! | `automaton { .. }`, `grammar { .. }`, `pushdown { .. }` | a machine or a grammar, written out |
//!
//! A search takes the first six rows. A `pushdown`, or a `grammar` that is not right-linear, is
//! context-free unless it has a `depth`. Only the assertions that say so take such a language.
//!
//! Options, such as `max_states = 200_000`, follow the other arguments. A limit's error names the option
//! that raises it. [The manual](manual::limits) has them all, and these are the commonest:
//!
//! | Option | Meaning |
//! | --- | --- |
//! | `max_states = n` | The most states in a DFA. Past it a search uses other engines, and any other macro fails. |
//! | `max_work = n` | The most units of work that a macro may take. The default is 300,000,000, which is a few seconds. |
//! | `optimize = size`, `optimize = speed` | The smallest form, or the fastest. The default is `size` on a microcontroller, and `speed` elsewhere. |
//! | `max_table_bytes = n` | Fails the build if the tables for the target at hand are larger. |
//!
//! # Features
//!
//! - `std` (default) picks the vector instructions of x86-64 at run time, and implies `alloc`.
//! - `alloc` adds replacement, and the heap as a stream's [`Buffer`]. Each item that needs it says so.
//!
//! With neither, the crate needs `core` alone.

#![no_std]
#![forbid(unsafe_code)]

#[cfg(feature = "alloc")]
extern crate alloc;

pub mod bytes;
mod convert;
mod dfa;
mod field;
mod haystack;
mod lexer;
mod macros;
#[cfg(all(doc, not(doctest)))]
pub mod manual;
mod misuse;
mod record;
mod regex;
mod set;
mod stream_error;
mod switch;

pub use convert::{Integer, big_endian, hex, little_endian};
pub use dfa::{Dfa, Run, Status};
pub use haystack::Haystack;
#[doc(inline)]
pub use kleene_matchers::window::Buffer;
pub use lexer::{Lex, LexError, Lexer, TokenStream};
pub use record::ParseError;
#[cfg(feature = "alloc")]
pub use regex::replace::{NoExpand, Replacer, ReplacerRef};
pub use regex::{
    CaptureMatches, CaptureNames, Captures, Match, Matches, Piece, Regex, SearchStream, Split,
    SplitN, SubCaptureMatches,
};
pub use set::{RegexSet, SetMatches, SetMatchesIntoIter, SetMatchesIter};
pub use stream_error::StreamError;

/// What the macros' expansions and this project's own tests use. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::dfa::DfaSizes;
    pub use crate::field::{Borrowed, Parsed, Parser, converter};
    pub use crate::lexer::Tokens;
    pub use crate::misuse::OnlyNamedGroupsAreFields;
    pub use crate::record::{RecordPattern, certain, optional, optional_value, value};
    pub use crate::regex::{GroupNames, Pattern};
    pub use crate::switch::{ArmGroups, NO_SPAN};
    pub use kleene_format as format;
    kleene_format::target::by_target! {
        { pub use kleene_macros::expand_for_large as expand; }
        { pub use kleene_macros::expand_for_small as expand; }
    }
    pub use kleene_matchers::VECTORS;
    pub use kleene_matchers::compact::rule;
    pub use kleene_matchers::kernel::Kernel;
    pub use kleene_matchers::lexer::{self, Lexicon};
    #[cfg(feature = "std")]
    pub use kleene_matchers::limit_vectors;
    pub use kleene_matchers::search::{self, CompactProgram, program};
    pub use kleene_matchers::stream::Stream;
    pub use kleene_matchers::target::Aligned;

    /// The tables that are the same for every pattern. The linker keeps one only if a matcher names it.
    pub mod shared {
        super::expand! { [crate] shared_arrays () }
    }
}
