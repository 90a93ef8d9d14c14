//! Kleene's tests. They are one program, so that they share their support and link once.

mod allocation;
mod conversions;
mod corpus;
mod costs;
mod course;
mod dfa;
mod examples;
mod hard_kinds;
mod hygiene;
mod imports;
mod languages;
mod lexer;
mod limits;
mod linking;
mod messages;
mod minimality;
mod names;
mod plans;
mod proofs;
mod regex_interface;
mod search;
mod stream;
mod support;
mod traits;
