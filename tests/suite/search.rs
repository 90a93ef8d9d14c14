//! Search and captures, against the `regex` crate.

use crate::support::{oracle, random};

#[test]
fn agrees_with_regex_on_str() {
    random::check(
        2000,
        (random::pattern(false), random::haystacks(false)),
        |(pattern, haystacks)| {
            oracle::check_search(&pattern, false, &haystacks);
        },
    );
}

#[test]
fn agrees_with_regex_on_bytes() {
    random::check(
        2000,
        (random::pattern(true), random::haystacks(true)),
        |(pattern, haystacks)| {
            oracle::check_search(&pattern, true, &haystacks);
        },
    );
}
