use kleene::*;

fn main() {
    dfa!();
    dfa!(5);
    dfa!("a" "b");
    dfa!("a" +);
    dfa!("a" || "b");
    dfa!(star("a"));
    dfa!(include_str!("a"));
    dfa!(concat!("a", NAME));
    dfa!(repeat("a"));
    dfa!(repeat("a", 5..=2));
    dfa!("a", max_state = 4);
    dfa!("a", max_states = 4, max_states = 5);
    dfa!("a", max_states = many);
    dfa!("a", bytes = true);
    to_regex!("a", method = magic);
    assert_equivalent!("a");
    assert_accepts!("a");
    captures!("a");
    examples!("a");
}
