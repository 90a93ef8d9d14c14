//! Runs each search by Kleene and then by `regex`, between calls of `mark`, which QEMU's trace shows.

#[allow(dead_code)]
#[path = "../src/search_rows.rs"]
mod search_rows;

use std::hint::black_box;

/// The bytes of each text that are searched.
const OPENING: usize = 30_000;

#[unsafe(no_mangle)]
#[inline(never)]
extern "C" fn mark() {
    black_box(0);
}

/// The first run fills the cache of `regex`, and is not counted.
fn marked(search: &dyn Fn() -> usize) -> usize {
    black_box(search());
    mark();
    let sum = black_box(search());
    mark();
    sum
}

fn main() {
    let folder = std::env::args().nth(1).expect("the folder of the texts");
    for (name, patterns) in [search_rows::MAIN, search_rows::OTHERS].concat() {
        let text = std::fs::read_to_string(format!("{folder}/{name}.txt")).expect("a text");
        let text = &text[..(0..=OPENING).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0)];
        for ours in patterns {
            let theirs = regex::Regex::new(ours.as_str()).expect("a valid pattern");
            let sum = marked(&|| ours.find_iter(black_box(text)).map(|found| found.len()).sum());
            assert_eq!(
                sum,
                marked(&|| theirs.find_iter(black_box(text)).map(|found| found.len()).sum())
            );
            println!("{} `{ours}` in {name}", text.len());
        }
    }
}
