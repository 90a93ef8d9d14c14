//! From a language back to text: a regex, a grammar, a drawing, or a fact about it.

mod class;
mod dot;
mod examples;
mod facts;
mod grammar;
mod regex;
mod sketch;

pub use dot::{Stage, to_dot};
pub use examples::examples;
pub use facts::{max_len, min_len, pump, pumping_length};
pub use grammar::to_grammar;
pub use regex::{Method, Syntax, prove_kleene, to_regex};

use kleene_automata::error::Result;
use kleene_automata::limits::Limit;

/// A text that may not grow past the option `max_length`.
struct Bounded {
    text: String,
    length: usize,
    limit: usize,
}

impl Bounded {
    fn new(limit: usize) -> Self {
        Self { text: String::new(), length: 0, limit }
    }

    fn push(&mut self, text: &str) -> Result<()> {
        self.length += text.chars().count();
        self.text.push_str(text);
        if self.length > self.limit { Err(Limit::Length(self.limit).into()) } else { Ok(()) }
    }
}
