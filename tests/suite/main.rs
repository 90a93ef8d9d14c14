//! Kleene's tests. They are one program, so that they link once.

mod allocation;
mod compact;
mod conversions;
mod corpus;
mod costs;
mod course;
mod dfa;
mod hard_kinds;
mod imports;
mod languages;
mod lexer;
mod look_around;
mod minimality;
mod names;
mod pieces;
mod plans;
mod programs;
mod proofs;
mod record;
mod regex_interface;
mod search;
mod sets;
mod stream;
mod switch;
mod traits;
