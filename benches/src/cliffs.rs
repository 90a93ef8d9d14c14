//! One pattern of each kind on which a compile-time engine is prone to fall far behind a lazy DFA.

use crate::measure::{Row, Table, is_wanted};
use crate::model::Model::{self, *};
use crate::model::{Workload, race};
use crate::{corpus, words};

/// Lines like those of a web server's log.
pub fn log_lines() -> String {
    let line = |nth: usize| {
        format!("GET https://www.site{}.example.org/docs/page?id={nth} 200\n", nth % 97)
    };
    (0..4000).map(line).collect()
}

pub fn run() -> Vec<Table> {
    let mut rows = Vec::new();
    let mut add = |name: &str, pattern: &str, model: Model, text: Option<&str>| {
        let name =
            if name.starts_with(' ') { format!("`{pattern}`{name}") } else { name.to_owned() };
        if is_wanted(&name) {
            rows.push(text.map_or(Row::ignored(&name), |text| {
                race(&name, pattern, &Workload::new(model, text))
            }));
        }
    };
    let (sherlock, russian) = (corpus("text/sherlock.txt"), corpus("text/russian.txt"));
    let (sherlock, russian, log) = (sherlock.as_deref(), russian.as_deref(), &log_lines());
    let list = |text: Option<&str>, count| {
        text.map_or(String::new(), |text| words::from_text(text, 4, count).join("|"))
    };
    let phrases = sherlock.map_or(String::new(), |text| words::phrases(text, 500).join("|"));

    for count in [50, 180, 5000, 50_000] {
        add(&format!("{count} words"), &list(sherlock, count), CountSpans, sherlock);
    }
    add(
        r"500 words in `\b(?:..)\b`",
        &format!(r"\b(?:{})\b", list(sherlock, 500)),
        CountSpans,
        sherlock,
    );
    add("500 words, case-folded", &format!("(?i){}", list(sherlock, 500)), CountSpans, sherlock);
    add("500 phrases", &phrases, CountSpans, sherlock);
    add("500 Russian words", &list(russian, 500), CountSpans, russian);
    for gap in ["site.{0,40}id=.*", r"\bGET .{1,64}/\S*", r"https?://[a-z0-9.]{1,32}\.\S*"] {
        add(" in a log", gap, CountSpans, Some(log));
    }
    for gap in
        ["site(.{0,40})id=(.*)", r"\bGET (.{1,64})/(\S*)", r"https?://([a-z0-9.]{1,32})\.(\S*)"]
    {
        add(" by line, with groups", gap, GrepCaptures, Some(log));
    }
    add(
        " in sherlock",
        r"Adler(?:\s*.+\s*){0,8}King|King(?:\s*.+\s*){0,8}Adler",
        CountSpans,
        sherlock,
    );
    add(" in sherlock", "e|x[ab]*a[ab]{10000}", CountSpans, sherlock);

    let overlapping = format!("{}\nc", "ab".repeat(400)).repeat(100);
    add(" on 400 `ab` to a line", "a.{0,300}b.{0,300}c", CountSpans, Some(&overlapping));
    let overlapping = format!("{}x", "foo".repeat(300)).repeat(100);
    add(" on 300 `foo` to an `x`", "(.{0,200})foo(.{0,200})x", CountCaptures, Some(&overlapping));

    let lines = |line: &str| format!("{line}\n").repeat(200);
    add(" on 2,000 bytes", "^.{300}$", Grep, Some(&lines(&"a".repeat(2000))));
    add(" on 11 letters", r"\p{Greek}{12,}", Grep, Some(&lines("αβγδεζηθικλ")));
    add(
        " on a megabyte of lines",
        ".*THE END$",
        CountSpans,
        Some(&"just a short line\n".repeat(58_000)),
    );
    add(
        "39 zeros and a 1, in zeros",
        &format!("{}1", "0".repeat(39)),
        Count,
        Some(&"0".repeat(1 << 18)),
    );
    add(" after 80 dashes", "[qrstz]", Grep, Some(&lines(&format!("{}z", "-".repeat(80)))));
    let literal = "abcdefghijklmnopqrstuvwxyz0123";
    add(
        "a 30-byte literal in 39 bytes",
        literal,
        Grep,
        Some(&lines(&format!("---------{literal}"))),
    );
    vec![Table {
        title: "Hard kinds",
        unit: "ns a byte",
        engines: &["Kleene", "`regex`"],
        rows,
        is_summarised: true,
    }]
}
