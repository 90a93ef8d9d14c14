//! Patterns with look-around, which `regex` does not have.

use crate::measure::{Row, Table, Work, is_wanted};
use crate::model::{Model, Workload};
use crate::random::Random;
use fancy_regex::RegexBuilder;
use kleene::{Regex, regex};
use std::hint::black_box;

#[cfg(feature = "peers")]
const ENGINES: &[&str] = &["Kleene", "`fancy-regex`", "PCRE2 JIT", "`resharp`"];
#[cfg(not(feature = "peers"))]
const ENGINES: &[&str] = &["Kleene", "`fancy-regex`"];

const PASSWORD: Regex = regex!(r"^(?=.*[a-z])(?=.*[A-Z])(?=.*\d)(?=.*[^\w\s]).{8,}$");

const TYPICAL: &[Regex] = &[
    regex!(r"(?<=\$)\d+"),
    regex!(r"\b\w+(?=\()"),
    regex!("&(?!amp;)"),
    regex!(r"\B(?=(?:\d{3})+(?!\d))"),
    regex!("<b>(?:(?!</b>).)*</b>"),
];

pub const OTHERS: &[(&str, &[Regex])] = &[
    (
        "sherlock",
        &[
            regex!(r"(?<=Mr\. )[A-Z]\w+"),
            regex!(r"\w+(?=,)"),
            regex!(r"\b(?!the\b|and\b|of\b)[a-z]+\b"),
            regex!("(?<!Sherlock )Holmes"),
            regex!(r#"(?<=")[^"]*(?=")"#),
            regex!(r"(?<=[.!?])\s+(?=[A-Z])"),
            regex!("q(?!u)"),
            regex!("(?m)^(?!.*Holmes).*Watson.*$"),
            regex!(r"\b(?=\w*a)(?=\w*e)\w{6,}\b"),
            regex!(r"(?<![\d.])\d+(?![\d.])"),
            regex!("(?<=[a-z])(?=[A-Z])"),
        ],
    ),
    ("unicode-data", &[regex!("(?<=;)[^;]+(?=;Lu;)"), regex!(r"\d(?=(?:\d{3})+\b)")]),
    ("russian", &[regex!(r"(?<=не )\w+"), regex!(r"\w+(?=\?)")]),
];

pub fn run() -> Vec<Table> {
    let (passwords, page) = (passwords(), page());
    let typical = [(&PASSWORD, Model::Grep, &passwords)].into_iter();
    let typical = typical.chain(TYPICAL.iter().map(|pattern| (pattern, Model::Count, &page)));
    let typical = typical.filter_map(|(pattern, model, text)| {
        race(&format!("`{pattern}`"), pattern, model, Some(text))
    });
    let others = OTHERS.iter().flat_map(|(name, patterns)| {
        let text = crate::corpus(&format!("text/{name}.txt"));
        let row = move |pattern| {
            race(&format!("`{pattern}` in {name}"), pattern, Model::Count, text.as_deref())
        };
        patterns.iter().filter_map(row)
    });
    let table = |title, rows| Table {
        title,
        unit: "ns a byte",
        engines: ENGINES,
        rows,
        is_summarised: true,
    };
    vec![
        table("Look-around, tuned on", typical.collect()),
        table("Look-around, not tuned on", others.collect()),
    ]
}

fn race(name: &str, kleene: &Regex, model: Model, text: Option<&str>) -> Option<Row> {
    let Some(text) = text.filter(|_| is_wanted(name)) else {
        return is_wanted(name).then(|| Row::ignored(name));
    };
    let (work, is_grep) = (Workload::new(model, text), model == Model::Grep);
    // Which of its three ways to seek a start is quickest depends on the pattern.
    let settings: [fn(&mut RegexBuilder) -> &mut RegexBuilder; 3] =
        [|builder| builder, |builder| builder.seek(true), |builder| builder.seek_filter(|_| true)];
    let fancy = settings.map(|setting| {
        let builder = &mut RegexBuilder::new(kleene.as_str());
        setting(builder).backtrack_limit(usize::MAX).build().expect("a valid pattern")
    });
    let by_kleene = || {
        work.sum(|text| match is_grep {
            true => kleene.is_match(black_box(text)).into(),
            false => kleene.find_iter(black_box(text)).map(black_box).count(),
        })
    };
    let by_fancy = fancy.each_ref().map(|fancy| {
        || {
            work.sum(|text| match is_grep {
                true => fancy.is_match(text).expect("no limit").into(),
                false => fancy.find_iter(text).count(),
            })
        }
    });
    let peers = peers(kleene.as_str(), &work);
    // RE# refuses some patterns, and takes the longest match, so its count may differ.
    let (agreeing, others) = peers.split_at(peers.len().min(1));
    let mut all: Vec<Work> = vec![&by_kleene];
    all.extend(by_fancy.iter().map(|work| work as Work));
    all.extend(agreeing.iter().filter_map(Option::as_deref));
    let others = Vec::from_iter(others.iter().map(Option::as_deref));
    Some(Row::race_beside(name, text.len(), &all, &others).with_best_of(1..1 + settings.len()))
}

type Peer<'a> = Option<Box<dyn Fn() -> usize + 'a>>;

#[cfg(feature = "peers")]
fn peers<'a>(pattern: &str, work: &'a Workload) -> Vec<Peer<'a>> {
    let pcre2 = crate::pcre2::Code::new(pattern, true, false);
    let options = resharp::RegexOptions::default().unicode(resharp::UnicodeMode::Full);
    // To RE#, `&` is intersection.
    let resharp = resharp::Regex::with_options(&pattern.replace('&', r"\&"), options).ok();
    let by_resharp = |regex: resharp::Regex| -> Box<dyn Fn() -> usize> {
        Box::new(move || {
            work.sum(|text| match work.model {
                Model::Grep => regex.is_match(text.as_bytes()).expect("within capacity").into(),
                _ => regex.find_all(text.as_bytes()).expect("within capacity").len(),
            })
        })
    };
    vec![Some(Box::new(move || pcre2.count(work))), resharp.map(by_resharp)]
}

#[cfg(not(feature = "peers"))]
fn peers<'a>(_: &str, _: &'a Workload) -> Vec<Peer<'a>> {
    Vec::new()
}

const LETTERS: &str = "eeeetttaaooiinnsshhrrdlcumwfgypbvk";

/// A line each. Some meet the policy, and the others miss it in various ways.
fn passwords() -> String {
    let random = &mut Random::new();
    let mut line = |_| {
        let parts =
            [("ABCDEFGH", 0..=2), (LETTERS, 3..=10), ("0123456789", 0..=4), ("!#$%", 0..=1)];
        parts.map(|(letters, lengths)| random.word(letters, lengths)).concat() + "\n"
    };
    (0..20_000).map(&mut line).collect()
}

/// Words, among which about one in five is a price, a call, an entity, a number or a bold phrase.
fn page() -> String {
    let (random, mut page) = (&mut Random::new(), String::new());
    while page.len() < 500_000 {
        let [word, other] = [(); 2].map(|()| random.word(LETTERS, 2..=9));
        let number = random.word("0123456789", 1..=9);
        page += &match random.below(30) {
            0 => format!("${number}"),
            1 => format!("{word}({other})"),
            2 => "&amp;".to_owned(),
            3 => "&".to_owned(),
            4 => number,
            5 => format!("<b>{word} <i>{other}</i> {word}</b>"),
            _ => word,
        };
        page.push(if random.below(12) == 0 { '\n' } else { ' ' });
    }
    page
}
