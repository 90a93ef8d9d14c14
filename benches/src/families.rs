//! Grows families of patterns across every threshold of the planner, and keeps the worst of each.

use crate::measure::{Row, Table, is_wanted, rounded};
use crate::model::Model::{self, *};
use crate::model::{Workload, race_in_time};
use crate::{cliffs, corpus, rebar, words};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// Whether to print every member, as `--members` asks.
pub static SHOWS_MEMBERS: AtomicBool = AtomicBool::new(false);

const LISTS: &[usize] = &[2, 5, 9, 17, 25, 40, 70, 150, 400, 1000, 3500, 10_000, 50_000];
const BRANCHES: &[usize] = &[1, 2, 4, 9, 20, 50, 120, 300];
const COUNTS: &[usize] = &[1, 2, 4, 7, 10, 14, 20, 33, 70, 150, 300, 600];
const FEW: &[usize] = &[1, 2, 3, 5, 8, 14, 30, 70];
/// Every family is grown in each of these settings.
const SETTINGS: [[&str; 2]; 4] =
    [["", ""], ["(?i)", ""], [r"\b(?:", r")\b"], [r"(?i)\b(?:", r")\b"]];

struct Families(Vec<Row>);

impl Families {
    fn keep_worst(
        &mut self,
        family: &str,
        members: impl Iterator<Item = (String, String)>,
        work: &Workload,
    ) {
        let measure = |(member, pattern): (String, String)| {
            let row = race_in_time(&format!("{family}: {member}"), &pattern, work);
            if SHOWS_MEMBERS.load(Relaxed) {
                let costs: Vec<String> = row.costs.iter().map(|&cost| rounded(cost)).collect();
                eprintln!(
                    "{}× {} ({})",
                    rounded(row.ratio().unwrap_or(f64::NAN)),
                    row.name,
                    costs.join(", ")
                );
            }
            row
        };
        let wanted = members.filter(|member| is_wanted(&format!("{family}: {}", member.0)));
        self.0.extend(
            wanted
                .map(measure)
                .min_by(|a, b| a.ratio().partial_cmp(&b.ratio()).expect("both were timed")),
        );
    }

    fn grow(
        &mut self,
        family: &str,
        sizes: &[usize],
        pattern: &dyn Fn(usize) -> String,
        model: Model,
        text: &str,
    ) {
        let members = SETTINGS.iter().flat_map(|&[before, after]| {
            let setting =
                if before.is_empty() { String::new() } else { format!(" in `{before}..{after}`") };
            sizes.iter().map(move |&size| {
                (format!("{size}{setting}"), format!("{before}{}{after}", pattern(size)))
            })
        });
        self.keep_worst(family, members, &Workload::new(model, text));
    }

    /// A family in which `#` is the size.
    fn count_up(&mut self, template: &str, sizes: &[usize], model: Model, text: &str) {
        self.grow(
            &format!("`{template}`"),
            sizes,
            &|size| template.replace('#', &size.to_string()),
            model,
            text,
        );
    }
}

pub fn run() -> Vec<Table> {
    let rows = measure().unwrap_or_else(|| vec![Row::ignored("every family")]);
    vec![Table {
        title: "The worst of each family",
        unit: "ns a byte",
        engines: &["Kleene", "`regex`"],
        rows,
        is_summarised: true,
    }]
}

/// The start of a text, which is enough to tell a cliff.
fn opening(text: &str) -> &str {
    &text[..(0..=text.len().min(150_000)).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0)]
}

fn measure() -> Option<Vec<Row>> {
    let [english, russian, chinese] =
        ["sherlock", "russian", "chinese"].map(|name| corpus(&format!("text/{name}.txt")));
    let (english, russian, chinese, log) = (&english?, &russian?, &chinese?, &cliffs::log_lines());
    let (prose, mut all) = (opening(english), Families(Vec::new()));

    let most = LISTS[LISTS.len() - 1];
    for (family, list, text) in [
        ("words", words::from_text(english, 2, most), prose),
        ("long words", words::from_text(english, 9, most), prose),
        ("phrases", words::phrases(english, most), prose),
        ("Russian words", words::from_text(russian, 4, most), opening(russian)),
        ("Chinese words", words::unspaced(chinese, most), opening(chinese)),
    ] {
        all.grow(family, LISTS, &|size| list[..size].join("|"), CountSpans, text);
    }
    let list = words::from_text(english, 4, 1000);
    for (template, model) in [
        (r"#\s+\w+", CountSpans),
        (r"\w+ #", CountSpans),
        ("#.{0,30}[.!?]", CountSpans),
        ("[a-z]{3,12} #[^a-z]{1,3}[a-z]{8}", CountSpans),
        (r"(#)\W", GrepCaptures),
    ] {
        let branches = |size: usize| {
            list[..size]
                .iter()
                .map(|word| template.replace('#', word))
                .collect::<Vec<_>>()
                .join("|")
        };
        let sizes = if model == GrepCaptures { FEW } else { BRANCHES };
        all.grow(&format!("branches like `{template}`"), sizes, &branches, model, prose);
    }

    for template in [
        "[a-z]{#}",
        r"\w{#,}",
        "[^.]{#}",
        r"(?:\w+\W+){#}",
        "e.{#}t",
        "[aeiou][a-z ]{#}[xq]",
        "Holmes.{0,#}the",
        "the.{0,#}Holmes",
        "(?s)the.{0,#}?of",
        r"[A-Z]\w+.{0,#}\d",
        ".{0,#}Holmes.{0,#}",
        "a.{0,#}b.{0,#}c",
        r"[a-z]+\s[^.]{0,#}[a-z]+ing",
        r"\w+.{0,#}$",
    ] {
        all.count_up(template, COUNTS, CountSpans, prose);
    }
    for template in [
        r"Holmes(?:\s*.+\s*){0,#}Watson",
        r"the(?:\W+\w+){0,#}\W+of",
        r"(?:[a-z]+,? ?){#}\.",
        r"(?:\s*\w*){#}Holmes",
    ] {
        all.count_up(template, FEW, CountSpans, prose);
    }
    for template in [r"\p{L}{#}", r"не.{0,#}\p{Lu}"] {
        all.count_up(template, COUNTS, CountSpans, opening(russian));
    }
    all.count_up(r"\p{Han}{2}.{0,#}我", COUNTS, CountSpans, opening(chinese));
    let code = rebar::sources("rust");
    if let Some(code) = &code {
        all.count_up(r"fn \w+.{0,#}-> \w+", COUNTS, Grep, opening(code));
    }
    let texts = [("English", english), ("Russian", russian), ("Chinese", chinese)];
    for (name, text) in texts.into_iter().chain(code.as_ref().map(|code| ("Rust", code))) {
        let members = words::excerpts(text, 60)
            .into_iter()
            .map(|literal| (format!("`{literal}`"), regex::escape(literal)));
        all.keep_worst(&format!("literals in {name}"), members, &Workload::new(Count, text));
    }

    for template in ["site.{0,#}id=.*", r"(\w+)://(.{1,#})/(\S*)", r"^(.{0,#})\?(.{0,#}) (\d+)$"] {
        all.count_up(template, COUNTS, GrepCaptures, opening(log));
    }
    all.grow(
        r"groups like `(\w+)\W+`",
        FEW,
        &|size| r"(\w+)\W+".repeat(size),
        CountCaptures,
        prose,
    );
    all.grow("groups like `(.*?) `", FEW, &|size| "(.*?) ".repeat(size), GrepCaptures, prose);
    all.grow(
        "groups like `([a-z]*)e?`",
        FEW,
        &|size| format!("t{}", "([a-z]*)e?".repeat(size)),
        CountCaptures,
        prose,
    );

    let letters = "zqxjkvbpygfwmucldrhsnioate";
    for template in ["[#]", "[#]{3}", "[#]+s", "[^#]{12}"] {
        let class = |size: usize| template.replace('#', &letters[..size]);
        all.grow(
            &format!("classes like `{template}`"),
            &[1, 2, 3, 4, 6, 9, 13, 18, 26],
            &class,
            CountSpans,
            prose,
        );
    }
    let characters = words::unspaced(chinese, 3000).concat();
    let class =
        |size: usize| format!("[{}]{{2}}", characters.chars().take(size).collect::<String>());
    all.grow(
        "classes of Chinese characters",
        &[1, 3, 10, 40, 200, 3000],
        &class,
        CountSpans,
        opening(chinese),
    );

    let (patterns, agents) =
        (corpus("user-agents/patterns.txt")?, corpus("user-agents/agents.txt")?);
    for (family, model) in
        [("user agents, `is_match`", Grep), ("user agents, groups", GrepCaptures)]
    {
        let members = (1..)
            .zip(patterns.lines())
            .map(|(line, pattern)| (format!("line {line}"), pattern.to_owned()));
        all.keep_worst(family, members, &Workload::new(model, &agents));
    }
    Some(all.0)
}
