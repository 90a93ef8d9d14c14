//! `Dfa::matches` on megabytes that never reach the dead state.

use crate::measure::{Row, Table};
use crate::random::Random;
use crate::short::dense_dfa;
use std::hint::black_box;

const LEN: usize = 2 << 20;

pub struct Case {
    pub name: &'static str,
    pub pattern: &'static str,
    kleene: kleene::bytes::Dfa,
    /// `None` if it is in the corpus, and there is none.
    pub input: Option<String>,
}

macro_rules! row {
    ($name:literal, $pattern:expr, $input:expr) => {
        Case {
            name: $name,
            pattern: $pattern,
            kleene: kleene::bytes::dfa!($pattern),
            input: $input.clone(),
        }
    };
}

pub fn cases() -> Vec<Case> {
    let random = &mut Random::new();
    let coin_flips = Some(random.word("ab", LEN..=LEN));
    let mixed = Some(random.word("abcdefgh éßжя☃語😀", LEN / 2..=LEN / 2));
    let digits = Some(random.word("0123456789", LEN..=LEN));
    let unicode_data = crate::corpus("text/unicode-data.txt");
    let [russian, chinese] = ["text/russian.txt", "text/chinese.txt"].map(crate::corpus);
    let words = |letters, len| Some(Random::new().word(letters, len..=len));
    vec![
        row!("`(a|b)*abb`", "(a|b)*abb", coin_flips),
        row!(
            "UTF-8 validity",
            r"(?-u)(?:[\x00-\x7F]|[\xC2-\xDF][\x80-\xBF]|(?:\xE0[\xA0-\xBF]|[\xE1-\xEC\xEE\xEF][\x80-\xBF]|\xED[\x80-\x9F])[\x80-\xBF]|(?:\xF0[\x90-\xBF]|[\xF1-\xF3][\x80-\xBF]|\xF4[\x80-\x8F])[\x80-\xBF]{2})*",
            mixed
        ),
        row!("letters counted modulo 13", "b*(?:(?:ab*){13})*", coin_flips),
        row!("`(a|b)*a(a|b){4}`", "(a|b)*a(a|b){4}", coin_flips),
        row!("odd digits counted modulo 50", "[02468]*(?:(?:[13579][02468]*){50})*", digits),
        row!("`(a|b)*a(a|b){7}`", "(a|b)*a(a|b){7}", coin_flips),
        row!("letters counted modulo 250", "b*(?:(?:ab*){250})*", coin_flips),
        row!(
            "UnicodeData.txt, whole",
            r"(?:[0-9A-F]{4,6};[ -:<-~]+;(?:L[ultmo]|M[nce]|N[dlo]|P[cdseifo]|S[mcko]|Z[slp]|C[cfso]);[0-9]{1,3};[A-Z]{1,3};(?:(?:<[A-Za-z]+> )?[0-9A-F]{4,6}(?: [0-9A-F]{4,6})*)?;[0-9]?;[0-9]?;(?:-?[0-9]+(?:/[0-9]+)?)?;[YN];[ -:<-~]*;(?:;(?:[0-9A-F]{4,6})?){3}\n)*",
            unicode_data
        ),
        row!(r"`[\w ]*` on English letters", r"[\w ]*", words("abcdefghijklmnop ", LEN)),
        row!(r"`[\w ]*` on Russian letters", r"[\w ]*", words("абвгдежзиклмнопр ", LEN / 2)),
        row!("lines of words in russian", r"(?:[^\w\n]*(?:\w+[^\w\n]*)*\n)*", russian),
        row!(
            "capitals counted modulo 40 in russian",
            "[^А-ЯA-ZÀ-ÞΑ-Ω]*(?:(?:[А-ЯA-ZÀ-ÞΑ-Ω][^А-ЯA-ZÀ-ÞΑ-Ω]*){40})*",
            russian
        ),
        row!(
            "capitals counted modulo 400 in russian",
            "[^А-ЯA-ZÀ-ÞΑ-Ω]*(?:(?:[А-ЯA-ZÀ-ÞΑ-Ω][^А-ЯA-ZÀ-ÞΑ-Ω]*){400})*",
            russian
        ),
        row!("runs of Han in chinese", r"(?:\p{Han}{0,60}\P{Han})*", chinese),
    ]
}

pub fn run() -> Vec<Table> {
    let rows = cases().iter().map(race).collect();
    vec![Table {
        title: "Long inputs",
        unit: "ns a byte",
        engines: &["Kleene", "`regex`", "dense DFA"],
        rows,
        is_summarised: true,
    }]
}

fn race(Case { name, pattern, kleene, input }: &Case) -> Row {
    let name = format!("{name}, {}-state", kleene.state_count());
    let Some(input) = input.as_deref().map(str::as_bytes) else { return Row::ignored(&name) };
    let mut run = kleene.start();
    run.feed(input);
    assert_ne!(run.status(), kleene::Status::Rejected, "{name} must read all of its input");
    let (regex, dense) = (
        regex::bytes::Regex::new(&format!("^(?:{pattern})$")).expect("a valid pattern"),
        dense_dfa(pattern),
    );
    Row::race(
        &name,
        input.len(),
        &[
            &|| kleene.matches(black_box(input)).into(),
            &|| regex.is_match(black_box(input)).into(),
            &|| dense(black_box(input)).into(),
        ],
    )
}
