//! A mail session's state machine, turned into a regex and checked against what it must guarantee.

use kleene::{assert_disjoint, assert_kleene, define, dfa, examples, to_regex};

define! {
    /// One letter for each command: Hello, Mail from, Recipient, Data and Quit.
    SESSION = automaton {
        start connected;
        accept closed;
        connected => greeted: "H";
        greeted => has_sender: "M";
        has_sender => has_recipient: "R";
        has_recipient => has_recipient: "R";
        has_recipient => greeted: "D";
        greeted => closed: "Q";
    };
}

assert_kleene!(SESSION, "H(MR+D)*Q");
// Data never comes without a recipient just before it.
assert_disjoint!(SESSION, "(.*[^R])?D.*");

fn main() {
    println!("as a regex:         {}", to_regex!(SESSION));
    println!("in course notation: {}", to_regex!(SESSION, syntax = textbook));
    println!("shortest sessions:  {:?}", examples!(SESSION, 4));
    for log in ["HMRRDQ", "HMDQ"] {
        println!(
            "{log} is {}",
            if dfa!(SESSION).matches(log) { "a session" } else { "not a session" }
        );
    }
}
