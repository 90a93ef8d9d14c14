//! The tests that start builds of their own. They take minutes, so `cargo test` leaves them out:
//! `cargo test --test builds` runs them.

mod corpus;
mod emitted;
mod examples;
mod hygiene;
mod limits;
mod linking;
mod messages;
mod names;
mod profiles;
mod scratch;
mod warnings;
