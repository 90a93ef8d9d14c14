//! The assertions.

mod containing;
mod context_free;
mod languages;
mod searches;
