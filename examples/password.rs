//! A password policy as one DFA, from rules that each have a name and a message.
//!
//! ```text
//! cargo run --example password -- 'Tr0ub4dor&3'
//! ```

use kleene::{Dfa, assert_accepts, assert_equivalent, assert_subset, define, dfa};

define! {
    LENGTH = ".{10,64}";
    MIXED_CASE = r".*\p{Ll}.*" & r".*\p{Lu}.*";
    DIGIT = r".*\d.*";
    NOT_GUESSABLE = !"(?i).*(?:password|qwerty|1234).*";
    POLICY = LENGTH & MIXED_CASE & DIGIT & NOT_GUESSABLE;
}

// The rules do not contradict each other, and no password breaks a line-based file.
assert_accepts!(POLICY, "Correct horse 9");
assert_subset!(POLICY, r"[^\n]*");

// It is the policy that one pattern gives with look-ahead.
assert_equivalent!(
    POLICY,
    r"(?=.*\p{Ll})(?=.*\p{Lu})(?=.*\d)(?!.*(?i:password|qwerty|1234)).{10,64}"
);

const ALLOWED: Dfa = dfa!(POLICY);
const RULES: [(Dfa, &str); 4] = [
    (dfa!(LENGTH), "needs 10 to 64 characters"),
    (dfa!(MIXED_CASE), "needs both cases"),
    (dfa!(DIGIT), "needs a digit"),
    (dfa!(NOT_GUESSABLE), "is too easy to guess"),
];

fn main() {
    let mut candidates: Vec<String> =
        std::env::args_os().skip(1).map(|text| text.to_string_lossy().into_owned()).collect();
    if candidates.is_empty() {
        candidates = ["Correct horse 9", "hunter2", "MyPassword2026"].map(String::from).into();
    }
    println!("the policy is a DFA of {} states", ALLOWED.state_count());
    for candidate in candidates {
        let broken: Vec<&str> =
            RULES.iter().filter(|(rule, _)| !rule.matches(&candidate)).map(|rule| rule.1).collect();
        println!(
            "{candidate:?} {}",
            if ALLOWED.matches(&candidate) { "is allowed".to_owned() } else { broken.join(", ") }
        );
    }
}
