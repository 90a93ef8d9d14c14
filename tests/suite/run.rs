//! `Run`.

use kleene::{Run, Status, dfa};
use kleene_automata::expr::{Expr, Form, Operator, Text};
use kleene_automata::id::Origin;
use kleene_testing::{load, random};
use std::sync::Mutex;

static_assertions::const_assert!(size_of::<Run>() <= 4 * size_of::<usize>());

const fn status_after(mut run: Run, bytes: &[u8]) -> Status {
    run.feed(bytes);
    run.status()
}

#[test]
fn rejects_at_the_first_hopeless_byte() {
    static PHONE: Mutex<Run> = Mutex::new(dfa!("[0-9]{3}-[0-9]{3}-[0-9]{4}").start());
    let phone = *PHONE.lock().unwrap();
    let inputs = ["111-222-33", "111-222-3333", "111-222-33333", "111-x", "111-x22-3333"];
    use Status::*;
    assert_eq!(
        inputs.map(|input| status_after(phone, input.as_bytes())),
        [Incomplete, Match, Rejected, Rejected, Rejected]
    );
    assert_eq!(const { status_after(dfa!(r"\p{Greek}").start(), b"\xCE") }, Incomplete);
    assert_eq!(status_after(dfa!(r"\p{Greek}").start(), b"\xD0"), Rejected);
}

#[test]
fn invalid_utf8_is_rejected_as_soon_as_it_shows() {
    let invalid: [&[u8]; 8] =
        [b"\x80", b"\xC0", b"\xC3a", b"\xE0\x9F", b"\xED\xA0", b"\xF0\x8F", b"\xF4\x90", b"\xF5"];
    for dfa in [dfa!("(?s).*"), dfa!(r"(?s)\w.*|\W+"), dfa!("(?s)é.*|[^é]+")] {
        for bytes in invalid {
            assert_ne!(
                status_after(dfa.start(), &bytes[..bytes.len() - 1]),
                Status::Rejected,
                "{bytes:?}"
            );
            assert_eq!(status_after(dfa.start(), bytes), Status::Rejected, "{bytes:?}");
        }
    }
}

/// The oracle is the same language built over bytes, where nothing is decoded: a prefix can be
/// completed exactly when that minimal DFA is not dead.
#[test]
fn the_verdict_is_exact_however_the_input_is_cut() {
    random::check(
        300,
        (random::pattern(false), random::haystacks(true)),
        |(pattern, haystacks)| {
            let expr = Expr::pattern(&pattern);
            let over_bytes = Form::Chain(
                Operator::Concat,
                vec![expr.clone(), Form::Literal(Text::Bytes(Vec::new())).at(Origin(0))],
            );
            let oracle = load::byte_dfas(&over_bytes.at(Origin(0)))[0].start();
            for start in [load::str_dfas(&expr)[0].start(), load::byte_dfas(&expr)[0].start()] {
                for haystack in &haystacks {
                    let mut by_bytes = start;
                    for cut in 0..haystack.len() {
                        assert_eq!(
                            by_bytes.status(),
                            status_after(oracle, &haystack[..cut]),
                            "{cut} bytes of {haystack:?}"
                        );
                        assert_eq!(
                            status_after(by_bytes, &haystack[cut..]),
                            status_after(start, haystack)
                        );
                        by_bytes.push(haystack[cut]);
                    }
                }
            }
        },
    );
}
