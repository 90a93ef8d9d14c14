//! Worked examples from automata courses. The false claims are in `tests/ui/course.rs`.

use kleene::{
    assert_accepts, assert_empty, assert_equivalent, assert_kleene, assert_rejects, assert_subset,
    dfa,
};

macro_rules! equivalent {
    ($($first:literal $(= $other:literal)+;)*) => {
        $($(assert_equivalent!(textbook($first), textbook($other));)+)*
    };
}

assert_equivalent!(textbook("b(a|b)*"), "b.*" & "[ab]*");
assert_equivalent!(textbook("((a|b)(a|b))*"), "(..)*" & "[ab]*");
assert_equivalent!(textbook("(ε|a)(ε|b)|bb"), "|a|b|ab|bb");
assert_equivalent!(textbook("∅b|a"), "a");

equivalent! {
    "ε|ab*" = "ε|(a(b*))";
    "a+b·a*" = "a+(b·(a*))";
    "b*a(b*a)*" = "(a|b)*a";
    "(a|b)*(a|b)*" = "(a|b)*";
    "L+M" = "M+L";
    "L" = "L+L" = "∅+L" = "εL";
    "∅L" = "∅";
    "L(M+N)" = "LM+LN";
    "(M+N)L" = "ML+NL";
    "L*" = "(L*)*" = "L*L*" = "(ε+L)*" = "ε+LL*";
    "ε" = "∅*" = "ε*";
    "LL*" = "L*L";
    "L(ML)*" = "(LM)*L";
    "(L+M)*" = "(L*M*)*" = "(L*+M*)*" = "L*(ML*)*";
}

kleene::define! {
    THREE_AS = automaton {
        start q0; accept q3;
        q0 => q1: "a"; q1 => q2: "a"; q2 => q3: "a"; q3 => q3: "a"; q3 => q3: "b";
        q0 => q0: "b"; q1 => q0: "b"; q2 => q0: "b";
    };
    TEMPTING = automaton { start 0; accept 0; 0 => 0: "a"; 0 => 1: "b"; 1 => 2: "a"; 2 => 0: "a"; 2 => 1: "b"; };
    BINARY = automaton { start A; accept C; A => A: "1"; A => B: "0"; B => B: "0"; B => C: "1"; C => C: "0"; C => B: "1"; };
    WITH_TRAP = automaton { start 0; accept 1; 0 => 1: "a"; 0 => 2: "b"; 1 => 1: "a"; 1 => 1: "b"; 2 => 2: "a"; 2 => 2: "b"; };
    WITH_EPSILON = automaton { start 0; accept 3; 0 => 1: "a"; 0 => 2: ""; 1 => 3: "b"; 2 => 2: "a"; 2 => 3: "a"; };
    AS_THEN_BS = automaton { start q0; accept q2; q0 => q0: "a"; q0 => q1: ""; q0 => q2: ""; q1 => q1: "a"; q2 => q2: "b"; };
}

macro_rules! denotes {
    ($($machine:ident = $claim:literal;)*) => {$(
        assert_kleene!($machine, textbook($claim));
        assert_kleene!($machine, textbook($claim), method = paths);
    )*};
}

denotes! {
    THREE_AS = "(a|b)*aaa(a|b)*";
    TEMPTING = "a*|a*b(ε|aa*b)*aaa*";
    BINARY = "1*00*1(0+10*1)*";
    WITH_TRAP = "a(a+b)*";
    WITH_EPSILON = "ab+a*a";
    AS_THEN_BS = "a*b*";
}

assert_accepts!(THREE_AS, "aaab");
assert_rejects!(THREE_AS, "abaa");
static_assertions::const_assert_eq!(dfa!(THREE_AS).state_count(), 4);
assert_equivalent!(WITH_EPSILON, grammar { S => "a" A | "a" C; A => "b" B; B => ""; C => "a" C | ""; });

#[test]
fn the_subset_construction_reaches_three_sets() {
    let drawing = kleene::to_dot!(AS_THEN_BS, stage = subset);
    let states: Vec<&str> = drawing
        .lines()
        .filter(|line| line.contains("circle"))
        .filter_map(|line| line.split('"').nth(1))
        .collect();
    assert_eq!(states, ["{q0,q1,q2}", "{q2}", "∅"]);
}

assert_empty!(textbook("~((a|b)*)", alphabet = "ab"));
assert_accepts!(textbook("~((a|b)*)", alphabet = "abc"), "c");
assert_equivalent!(textbook("r&s"), textbook("~(~r|~s)"), alphabet = "rs");
assert_equivalent!(textbook("r*s & rs*"), textbook("~(~(r*s)|~(rs*))"), alphabet = "rs");
assert_rejects!(textbook("(a*b)*"), "a");

// Swapping an NFA's accepting states does not complement it: both of these accept `a`.
assert_accepts!(automaton { start p; accept q; p => p: "a"; p => q: "a"; q => q: "a"; }, "a");
assert_accepts!(automaton { start p; accept p; p => p: "a"; p => q: "a"; q => q: "a"; }, "a");

assert_equivalent!(pushdown { depth 3; start p; accept q; p => p: "a" push Y; p => q: ""; q => q: "b" pop Y; }, "|ab|aabb|aaabbb");
assert_equivalent!(grammar { depth 3; S => "a" S "b" | ""; }, "|ab|aabb|aaabbb");

#[test]
fn a_long_word_can_be_pumped() {
    assert_eq!(
        (kleene::pumping_length!(BINARY), kleene::pump!(BINARY, "0111")),
        (3, ("0", "11", "1"))
    );
    assert_subset!("0(11)*1", BINARY);
}
