use kleene::{Dfa, Regex, dfa, regex};

const UNCLOSED: Dfa = dfa!("[0-9]+(\\.[0-9]+");
static LOOK_BEHIND: Regex = regex!(r"(?<=(;|,)\s*)\w+");
const AFTER_LOOKING: Dfa = dfa!(r"(?<!é)a(?=b{2,1})");
const UNCLOSED_LOOK: Dfa = dfa!(r"a(?<=b");
const BACK_REFERENCE: Dfa = dfa!(r"(\w)\1");
const SECOND_LINE: Dfa = dfa!("(?x) a\n\t語 {2,1} b");
const LONG: Dfa = dfa!("aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa\u{1B}\\p{Nope}bbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbb");
const NOT_UTF8: Dfa = dfa!(r"(?-u)\xFF");
const BYTE_STRING: Dfa = dfa!(b"a");
const NO_UNICODE: kleene::bytes::Dfa = kleene::bytes::dfa!(br"\pL");
const TOO_MANY: Dfa = dfa!("[ab]*a[ab]{4}", max_states = 16);
const SPLIT_GROUP: Regex = regex!("a" + "(b" + "c)");
const SAME_NAME: Regex = regex!("(?<x>a)" + "(?<x>b)");
const NO_PRIORITY: Regex = regex!("a" + ("b+" & "bb"));
const STACK: Regex = regex!("(?:a|bc){30000}");
const TWO_MEANINGS: Regex = regex!(r"\Q+\E\h");
const CONDITIONAL: Regex = regex!("(<)?a(?(1)>)");

fn main() {
    // A faulty matcher gives no further errors where it is used.
    let local = dfa!("*");
    assert!(local.matches("") && UNCLOSED.matches("1") && LOOK_BEHIND.is_match("a"));
}
