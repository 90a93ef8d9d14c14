//! Patterns from regexlib, with the spans on which Python's `re` and `fancy-regex` agree, and from PCRE2's own tests.

use kleene_automata::expr::Expr;
use kleene_engines::Compiler;
use kleene_testing::corpus;
use kleene_testing::load::{self, Search};
use serde_json::Value;

#[test]
#[cfg_attr(not(corpus), ignore = "needs KLEENE_CORPUS")]
fn real_patterns_find_their_spans_under_every_engine() {
    let lines = std::fs::read_to_string(corpus("look-around/patterns.jsonl")).unwrap();
    let (options, mut deep, mut cases) = (load::options(false), Vec::new(), 0);
    for line in lines.lines().map(|line| line.parse::<Value>().unwrap()) {
        let pattern = line["pattern"].as_str().unwrap();
        let expr = Expr::pattern(pattern);
        let outcome =
            Compiler::new(&options, load::arena()).regex(&expr).map(|regex| regex.tables.search);
        let texts = line["cases"].as_array().unwrap().iter().map(|case| {
            let end = |nth: usize| Some(case[1].get(nth)?.as_u64()? as usize);
            (case[0].as_str().unwrap(), end(0).zip(end(1)).map(|(start, end)| start..end))
        });
        let search = outcome.unwrap_or_else(|error| panic!("{pattern}: {error}"));
        let words = search.span_scratch_words().max(search.group_scratch_words());
        deep.extend((8 * words > options.max_stack).then(|| pattern.to_owned()));
        let fancy = fancy_regex::Regex::new(pattern).unwrap();
        for search in Search::under_every_engine(pattern, false) {
            let regex: kleene::Regex<200> = search.over();
            for (text, span) in texts.clone() {
                let case = format!("{pattern} on {text:?}, with {:?}", search.tables.engines());
                assert_eq!(regex.find(text).map(|found| found.range()), span, "{case}");
                assert_eq!(
                    regex.captures(text).map(|groups| kleene_testing::spans!(groups)),
                    fancy.captures(text).unwrap().map(|groups| kleene_testing::spans!(groups)),
                    "{case}"
                );
                cases += 1;
            }
        }
    }
    // A small target has fewer engines.
    assert!(cases > if cfg!(feature = "small") { 3000 } else { 6000 }, "{cases} cases");
    assert_eq!(deep.len(), 1, "those that need `max_stack`: {deep:#?}");
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs KLEENE_CORPUS")]
fn the_tests_of_pcre2_find_its_groups_under_every_engine() {
    type Spans = Option<Vec<Option<[usize; 2]>>>;
    let lines = std::fs::read_to_string(corpus("pcre2/patterns.jsonl")).unwrap();
    for mut line in lines.lines().map(|line| line.parse::<Value>().unwrap()) {
        let cases: Vec<(String, Spans)> = serde_json::from_value(line["cases"].take()).unwrap();
        let pattern = line["pattern"].as_str().unwrap();
        for search in Search::under_every_engine(pattern, false) {
            for (text, expected) in &cases {
                let found: Spans = search.over_str().captures(text).map(|groups| {
                    let mut spans = Vec::from_iter(
                        groups.iter().map(|group| group.map(|group| [group.start(), group.end()])),
                    );
                    while spans.pop_if(|last| last.is_none()).is_some() {}
                    spans
                });
                assert_eq!(
                    &found,
                    expected,
                    "{pattern} on {text:?}, with {:?}",
                    search.tables.engines()
                );
            }
        }
    }
    assert_eq!(lines.lines().count(), 40);
}
