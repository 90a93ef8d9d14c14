//! The assertions.

mod languages;
mod searches;
