//! A match every few bytes: the tokenizers of language models, and graphemes.

use crate::corpus;
use crate::measure::{Row, Table, is_wanted};
use crate::model::peer;
use kleene::{Regex, regex};
use std::hint::black_box;

pub const SPLITTERS: &[(&str, Regex)] = &[
    ("r50k", regex!(r"'(?:[sdmt]|ll|ve|re)| ?\p{L}+| ?\p{N}+| ?[^\s\p{L}\p{N}]+|\s+(?!\S)|\s+")),
    (
        "cl100k",
        regex!(concat!(
            r"'(?i:[sdmt]|ll|ve|re)|[^\r\n\p{L}\p{N}]?+\p{L}++|\p{N}{1,3}+| ?[^\s\p{L}\p{N}]++[\r\n]*+",
            r"|\s++$|\s*[\r\n]|\s+(?!\S)|\s",
        )),
    ),
    (
        "o200k",
        regex!(concat!(
            r"[^\r\n\p{L}\p{N}]?[\p{Lu}\p{Lt}\p{Lm}\p{Lo}\p{M}]*[\p{Ll}\p{Lm}\p{Lo}\p{M}]+(?i:'s|'t|'re|'ve|'m|'ll|'d)?",
            r"|[^\r\n\p{L}\p{N}]?[\p{Lu}\p{Lt}\p{Lm}\p{Lo}\p{M}]+[\p{Ll}\p{Lm}\p{Lo}\p{M}]*(?i:'s|'t|'re|'ve|'m|'ll|'d)?",
            r"|\p{N}{1,3}| ?[^\s\p{L}\p{N}]+[\r\n/]*|\s*[\r\n]+|\s+(?!\S)|\s+",
        )),
    ),
    (
        "graphemes",
        regex!(
            r"(?x) \r\n | [\p{gcb=Control}\r\n] | \p{gcb=Prepend}*
            (?: \p{gcb=L}* (?:\p{gcb=V}+ | \p{gcb=LV}\p{gcb=V}* | \p{gcb=LVT}) \p{gcb=T}* | \p{gcb=L}+ | \p{gcb=T}+
              | \p{gcb=RI}\p{gcb=RI}
              | \p{Extended_Pictographic} (?:\p{gcb=Extend}* \p{gcb=ZWJ} \p{Extended_Pictographic})*
              | [^\p{gcb=Control}\r\n]
            ) [\p{gcb=Extend}\p{gcb=ZWJ}\p{gcb=SpacingMark}]*"
        ),
    ),
];

pub fn run() -> Vec<Table> {
    let mut rows = Vec::new();
    for (splitter, kleene) in SPLITTERS {
        // `regex` has no look-ahead and no possessive repeat, so it cuts some runs of spaces elsewhere.
        let plain = [(r"(?!\S)", ""), ("++", "+"), ("?+", "?"), ("*+", "*"), ("3}+", "3}")];
        let plain =
            plain.iter().fold(kleene.to_string(), |text, (old, new)| text.replace(old, new));
        let regex = peer(&plain);
        for text in ["sherlock", "russian", "chinese", "unicode-data"] {
            let name = format!("{splitter} in {text}");
            let Some(haystack) = corpus(&format!("text/{text}.txt")) else {
                rows.push(Row::ignored(&name));
                continue;
            };
            let ours = || kleene.find_iter(black_box(&haystack)).map(|found| found.len()).sum();
            let theirs = || regex.find_iter(black_box(&haystack)).map(|found| found.len()).sum();
            rows.extend(
                is_wanted(&name).then(|| Row::race(&name, haystack.len(), &[&ours, &theirs])),
            );
        }
    }
    let (title, unit) = ("Tokenizers and graphemes", "ns a byte");
    vec![Table { title, unit, engines: &["Kleene", "`regex`"], rows, is_summarised: true }]
}
