use kleene::{Dfa, Regex, RegexSet, captures, dfa, regex};

const DIGITS: Dfa = dfa!("[0-9]+");

fn main() {
    let _ = Regex::new("a+").unwrap();
    let _ = RegexSet::new(["a", "b"]).unwrap().is_match("a");
    let _ = DIGITS.is_match("1");
    let _ = captures!(r"(\d+)-(\d+)", "1-2").unwrap().1;
    let _: Regex<4> = regex!("a");
}
