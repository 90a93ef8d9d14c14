//! What the tests share.

pub mod language;
pub mod load;
pub mod oracle;
pub mod random;
pub mod scratch;
pub mod shape;

use std::path::PathBuf;

/// A file or folder of the corpus.
pub fn corpus(name: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("KLEENE_CORPUS").expect("KLEENE_CORPUS names the corpus"))
        .join(name)
}

/// Every string of `letters` up to `max_len`, shortest first.
pub fn all_strings(letters: &str, max_len: usize) -> Vec<String> {
    let longer = |words: &Vec<String>| {
        Some(
            words
                .iter()
                .flat_map(|word| letters.chars().map(move |c| format!("{word}{c}")))
                .collect(),
        )
    };
    std::iter::successors(Some(vec![String::new()]), longer).take(max_len + 1).flatten().collect()
}
