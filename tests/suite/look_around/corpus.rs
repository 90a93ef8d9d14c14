//! Patterns from regexlib, with the spans on which Python's `re` and `fancy-regex` agree.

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
        let outcome = Compiler::new(&options, load::arena())
            .regex(&expr)
            .map(|regex| regex.tables.large.search);
        let texts = line["cases"].as_array().unwrap().iter().map(|case| {
            let end = |nth: usize| Some(case[1].get(nth)?.as_u64()? as usize);
            (case[0].as_str().unwrap(), end(0).zip(end(1)).map(|(start, end)| start..end))
        });
        if line["groups_inside"] == true {
            assert!(outcome.err().unwrap().to_string().contains("write `(?:`"), "{pattern}");
            let tables = Compiler::new(&options, load::arena()).dfa(&expr);
            let dfa =
                load::str_dfa(&tables.unwrap_or_else(|error| panic!("{pattern}: {error}")).large);
            let whole = fancy_regex::Regex::new(&format!(r"\A(?:{pattern})\z")).unwrap();
            for (text, span) in texts {
                for text in [text, &text[span.unwrap_or_default()]] {
                    assert_eq!(
                        dfa.matches(text),
                        whole.is_match(text).unwrap(),
                        "{pattern} on {text:?}"
                    );
                }
            }
        } else {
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
    }
    // A small target has fewer engines.
    assert!(cases > if cfg!(feature = "small") { 3000 } else { 6000 }, "{cases} cases");
    assert_eq!(deep.len(), 1, "those that need `max_stack`: {deep:#?}");
}
