use kleene::*;

assert_empty!(UNDEFINED | "a");
assert_equivalent!("a", b"a");
assert_accepts!("a", b"a");
assert_empty!(textbook("a + ~b"));
assert_empty!(textbook("(a + )b"));
assert_empty!(textbook("(ab"));
assert_empty!(textbook("012", alphabet = "01"));
assert_empty!(automaton { start begn; accept end; begin => end: "a"; begin => begin: "b"; });
assert_empty!(automaton { start begin; accept ends; begin => end: "a"; });
assert_empty!(automaton { start begin; accept end; begin => end: "a"; begin => emd: "b"; });
assert_empty!(automaton { start begin; accept end; begin => end: "a"; bgin => end: "b"; });
assert_empty!(automaton { accept q; q => q: "a"; });
assert_empty!(automaton { start q; accept q; q => q: "(" });
assert_empty!(automaton { start q; accept q; q => q: "a" push X; });
assert_equivalent!(pushdown { start q; accept q; q => q: "a" push X pop X; }, "");
assert_empty!(pushdown { depth 2; start q; accept q; q => q: "a" push Open; q => q: "b" pop Opne; });
assert_empty!("c" + grammar { S => "a" S "b" | ""; });
assert_empty!(grammar { Start => "a" Strt | ""; });
assert_empty!(grammar { S => "a" | ; });

define! {
    BROKEN = "a(";
    USES_BROKEN = BROKEN + "b";
    CIRCULAR = "a" + CIRCULAR;
    TWICE = "a";
    TWICE = "b";
}

// A faulty name was reported above, and gives no further errors.
assert_empty!(USES_BROKEN);
const USER: Dfa = dfa!(BROKEN);

fn main() {
    pump!("ab*", "ba");
    pump!("ab*", "a");
}
