//! Kleene's tests. They are one program, so that they share their support and link once.

mod dfa;
mod search;
mod support;
