//! Tidies a pattern that grew over the years, and proves that nothing changed.

use kleene::{
    Dfa, assert_equivalent, assert_not_equivalent, assert_same_captures, assert_same_matches,
    define, dfa, examples,
};

define! {
    OLD = "00:[0-5][0-9]|0[1-9]:[0-5][0-9]|1[0-9]:[0-5][0-9]|20:[0-5][0-9]|2[1-3]:[0-5][0-9]";

    HOUR = "[01][0-9]|2[0-3]";
    MINUTE = "[0-5][0-9]";
    NEW = HOUR + ":" + MINUTE;

    /// Shorter still, and wrong.
    TEMPTING = "[0-2][0-9]:" + MINUTE;
}

// Put `TEMPTING` here, and the build fails with: "24:00" matches the second but not the first.
assert_equivalent!(OLD, NEW);
assert_same_matches!(OLD, NEW);
assert_not_equivalent!(OLD, TEMPTING);

// A search reports groups too, and has a proof of its own for them.
assert_same_captures!(group(time, OLD) + " +(.*)", group(time, NEW) + "  *(.*)");

/// The matcher that ships is made from the very definition that was proved.
const TIME: Dfa = dfa!(NEW);

fn main() {
    println!("the new pattern is {}", kleene::to_regex!(NEW));
    println!("23:59 matches: {}", TIME.matches("23:59"));
    println!("the tempting one would also let in {:?} and more", examples!(TEMPTING - OLD, 3));
}
