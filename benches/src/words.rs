//! Lists of words, as a user would search for them.

use crate::random::Random;
use std::collections::HashSet;

/// `count` distinct words of `text` with at least `shortest` letters, in random order. If it has too
/// few, the rest each join the start of one word to the end of another.
pub fn from_text(text: &str, shortest: usize, count: usize) -> Vec<String> {
    let words =
        text.split(|c: char| !c.is_alphabetic()).filter(|word| word.chars().count() >= shortest);
    sample(words.map(str::to_owned).collect(), count)
}

/// The same of two words in a row.
pub fn phrases(text: &str, count: usize) -> Vec<String> {
    let words: Vec<&str> = text.split(' ').collect();
    let is_plain = |word: &&str| word.len() > 1 && word.chars().all(char::is_alphabetic);
    sample(
        words
            .windows(2)
            .filter(|pair| pair.iter().all(is_plain))
            .map(|pair| pair.join(" "))
            .collect(),
        count,
    )
}

/// The same of two to four characters in a row, for a script with no spaces.
pub fn unspaced(text: &str, count: usize) -> Vec<String> {
    let runs = text.split(|c: char| !c.is_alphabetic() || c.is_ascii());
    let pieces = |(nth, run): (usize, &str)| -> Vec<String> {
        run.chars().collect::<Vec<_>>().chunks_exact(2 + nth % 3).map(String::from_iter).collect()
    };
    sample(runs.enumerate().flat_map(pieces).collect(), count)
}

fn sample(mut words: Vec<String>, count: usize) -> Vec<String> {
    let (mut seen, random) = (HashSet::new(), &mut Random::new());
    words.retain(|word| seen.insert(word.clone()));
    (1..words.len()).for_each(|at| words.swap(at, random.below(at + 1)));
    let real = words.len();
    while words.len() < count {
        let [front, back]: [Vec<char>; 2] =
            [(); 2].map(|()| words[random.below(real)].chars().collect());
        let word: String =
            front[..front.len().div_ceil(2)].iter().chain(&back[back.len() / 2..]).collect();
        words.extend(seen.insert(word.clone()).then_some(word));
    }
    words.truncate(count);
    words
}

/// Parts of the lines of a text, of 3 to 18 characters, from places spread over it.
pub fn excerpts(text: &str, count: usize) -> Vec<&str> {
    let lines: Vec<&str> = text.lines().map(str::trim).filter(|line| line.len() > 20).collect();
    let excerpt = |nth: usize| {
        let line = lines[nth * lines.len() / count];
        let place = |chars| line.char_indices().nth(chars).map_or(line.len(), |(at, _)| at);
        line[place(nth % 3)..place(nth % 3 + 3 + nth % 16)].trim()
    };
    (0..count)
        .map(excerpt)
        .filter(|literal| !literal.is_empty() && !literal.contains('`'))
        .collect()
}
