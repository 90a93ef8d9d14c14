//! The searches that are measured on every CPU.

use kleene::{Regex, regex};

/// The name of each text, and its patterns.
pub type Rows = &'static [(&'static str, &'static [Regex])];

pub const MAIN: Rows = &[
    (
        "sherlock",
        &[
            regex!("Sherlock Holmes"),
            regex!("(?i)Sherlock Holmes"),
            regex!("Sherlock|Watson|Adler|Lestrade|Moriarty"),
            regex!("[a-zA-Z]+ing"),
            regex!("[A-Za-z]{8,13}"),
            regex!(r"\b\w+\b"),
            regex!(r"\w+\s+Holmes"),
            regex!(r#""[^"]{0,30}[?!.]""#),
        ],
    ),
    ("russian", &[regex!(r"\b\w+\b"), regex!(r"\p{L}{8,13}"), regex!("(?i)спасибо")]),
    ("chinese", &[regex!(r"\p{Han}{4,}")]),
];

/// Other patterns of the same kinds, and some of the kinds that Kleene is worst at.
pub const OTHERS: Rows = &[
    (
        "sherlock",
        &[
            regex!("the"),
            regex!("zq"),
            regex!("(?i)baker street|scotland yard|pall mall"),
            regex!(r"[A-Z][a-z]+ [A-Z][a-z]+"),
            regex!(r"\d+"),
            regex!(r#""[^"]*""#),
            regex!(r"(?m)^.*Watson.*$"),
            regex!(r"\s[a-zA-Z]{0,12}ing\s"),
            regex!("Holmes.{0,25}Watson|Watson.{0,25}Holmes"),
            regex!("[a-q][^u-z]{13}x"),
            regex!("[a-e].{20}[f-j].{10}[k-p]"),
        ],
    ),
    ("russian", &[regex!("что"), regex!(r"\w+ться"), regex!("[А-Я][а-я]+")]),
    ("chinese", &[regex!("我们|他们|你们"), regex!("[A-Za-z]+")]),
];

pub const BY_CLASS: Rows = &[
    (
        "russian",
        &[
            regex!(r"\p{Cyrillic}{15,}"),
            regex!(r"\p{Lu}\p{Ll}{9,}"),
            regex!(r"[аеиоуыэюя]{3}"),
            regex!(r"\w+,\s+\w+"),
            regex!(r"(?:\w{5,}\s){3}"),
            regex!(r"\b(?:\p{Lu}\w*|\w{14})\W{3}"),
        ],
    ),
    (
        "chinese",
        &[
            regex!(r"\p{Han}{16,}"),
            regex!(r"\p{Han}+\d+"),
            regex!(r"\w+\p{P}\w{3}"),
            regex!(r"\p{Han}{20}|\p{Lu}{5}"),
        ],
    ),
];
