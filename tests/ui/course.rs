use kleene::*;

assert_equivalent!(textbook("LM"), textbook("ML"));
assert_equivalent!(textbook("(L+M)*"), textbook("L*+M*"));
assert_kleene!(
    automaton { start 0; accept 0; 0 => 0: "a"; 0 => 1: "b"; 1 => 2: "a"; 2 => 0: "a"; 2 => 1: "b"; },
    textbook("a*|a*b(ab)*aaa*"),
);

fn main() {}
