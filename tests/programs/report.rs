//! Prints what some matchers find. Each line of the input is a matcher's number and a haystack in hexadecimal.

#![forbid(unsafe_code, warnings)]

use kleene::{Haystack, Regex};

const MATCHERS: &[fn(&[u8]) -> String] = &include!("matchers.rs");

fn report<const N: usize, H: Haystack + ?Sized>(regex: Regex<N, H>, text: &H) -> String {
    report_wide(&regex.widen(), text)
}

/// All the matchers share this, so that the build's time goes on their own code.
#[inline(never)]
fn report_wide<H: Haystack + ?Sized>(regex: &Regex<128, H>, text: &H) -> String {
    let spans = |groups: kleene::Captures<128, H>| Vec::from_iter(groups.iter().map(|group| Some(group?.range())));
    let all = Vec::from_iter(regex.captures_iter(text).map(spans));
    let wholes = regex.find_iter(text).map(|found| Some(found.range()));
    let agree = regex.captures(text).map(spans).as_ref() == all.first()
        && regex.is_match(text) != all.is_empty()
        && wholes.eq(all.iter().map(|groups| groups[0].clone()));
    if agree { format!("{all:?}") } else { "its methods disagree".to_owned() }
}

fn main() {
    for line in std::fs::read_to_string("haystacks.txt").unwrap().lines() {
        let (number, digits) = line.split_once(' ').unwrap();
        let byte = |at| u8::from_str_radix(&digits[at..at + 2], 16).unwrap();
        let haystack = Vec::from_iter((0..digits.len()).step_by(2).map(byte));
        println!("{}", MATCHERS[number.parse::<usize>().unwrap()](&haystack));
    }
}
