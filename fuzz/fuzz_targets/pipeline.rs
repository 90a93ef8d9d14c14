//! Any pattern means what it means in `regex`, under every engine. The input is `pattern`, a NUL,
//! and a haystack. The parts of the pattern between its `|` are a set.

#![no_main]

use kleene_automata::expr::Expr;
use kleene_automata::options::Options;
use kleene_engines::{Arena, Compiler};
use kleene_testing::cpu::Cpu;
use kleene_testing::{load, oracle, streams};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let mut parts = input.splitn(2, |&byte| byte == 0);
    let (Some(Ok(pattern)), Some(haystack)) = (parts.next().map(str::from_utf8), parts.next())
    else {
        return;
    };
    if pattern.len() > 60 {
        return;
    }
    let (expr, bytes) = (
        Expr::pattern(pattern),
        input.len().is_multiple_of(2) || str::from_utf8(haystack).is_err(),
    );
    let options = Options { max_work: 1_000_000, ..load::options(bytes) };
    Cpu::ALL[input.len() % Cpu::ALL.len()].adopt();
    let arena = &Arena::default();
    let verdict = match bytes {
        true => regex::bytes::RegexBuilder::new(pattern).size_limit(1 << 18).build().map(drop),
        false => regex::RegexBuilder::new(pattern).size_limit(1 << 18).build().map(drop),
    };
    match (verdict, Compiler::new(&options, arena).regex(&expr)) {
        (Err(regex::Error::CompiledTooBig(_)), _) => {}
        (_, Err(error)) if error.limit.is_some() => {}
        (Ok(()), Ok(_)) => {
            oracle::check_search(pattern, bytes, &[haystack.to_vec()]);
            streams::check_search(pattern, bytes, &[haystack.to_vec()], input.len() as u64);
            let parts: Vec<&str> = pattern.split('|').collect();
            if parts.len() > 1
                && regex::RegexSetBuilder::new(&parts).size_limit(1 << 18).build().is_ok()
            {
                oracle::check_set(&parts, bytes, &[haystack.to_vec()]);
            }
            if Compiler::new(&options, arena).dfa(&expr).is_ok() {
                oracle::check_membership(pattern, bytes, &[haystack.to_vec()]);
            }
        }
        // What `regex` lacks has a target of its own.
        (Err(regex::Error::Syntax(message)), _)
            if message.contains("look-around") || is_of_pcre2(pattern) => {}
        (theirs, ours) => assert_eq!(theirs.is_ok(), ours.is_ok(), "{pattern:?}"),
    }
});

/// Whether it may have any of the other syntax that only we accept, or two groups of one name.
fn is_of_pcre2(pattern: &str) -> bool {
    let marks =
        ["?>", "?#", "?'", "{,", r"\Z", r"\R", r"\N", r"\e", r"\c", r"\0", r"\o", r"\Q", r"\E"];
    marks.iter().any(|mark| pattern.contains(mark)) || pattern.matches('<').count() > 1
}
