//! What keeps many patterns small: the tries that they share, and the copies of a counted repeat.

use kleene::Status;
use kleene_automata::expr::Expr;
use kleene_automata::options::Options;
use kleene_engines::{Engine, shared_name};
use kleene_testing::load::{self, Search};
use kleene_testing::oracle;

/// Each with its trie on a large target, and on a small one.
const CLASSES: [(&str, Option<&str>, Option<&str>); 9] = [
    (r"\d", Some("DIGIT_SPACE_CASE"), Some("DIGIT")),
    (r"[\d\s]", Some("DIGIT_SPACE_CASE"), None),
    (r"(?i)[a-z]", Some("DIGIT_SPACE_CASE"), None),
    (r"\w", Some("WORD_DIGIT_SPACE"), Some("WORD")),
    (r"[^\W\d]", Some("WORD_DIGIT_SPACE"), None),
    (r"[\w\s--\d]", Some("WORD_DIGIT_SPACE"), None),
    (r"[\w--\u{212A}]", Some("WORD_DIGIT_SPACE_CASE"), None),
    (r"[\w--é]", None, None),
    (r"\p{L}", None, None),
];

#[test]
#[cfg_attr(feature = "small", ignore = "a small target cannot load a large one's tables")]
fn a_shared_trie_gives_every_character_its_class() {
    let all = String::from_iter('\0'..=char::MAX);
    for (class, large, small) in CLASSES {
        let theirs = regex::Regex::new(class).unwrap();
        let expected = Vec::from_iter(theirs.find_iter(&all).map(|found| found.range()));
        for (search, trie) in
            Search::for_each_target(class, &Options::default()).iter().zip([large, small])
        {
            let name = shared_name(search.tables.search.symbols.classes.leaves);
            assert_eq!(name, trie.map(|trie| format!("{trie}_LEAVES")), "{class}");
            assert!(
                search.over_str().find_iter(&all).map(|found| found.range()).eq(expected.clone()),
                "{class}"
            );
        }
    }
}

#[test]
fn a_run_is_rejected_inside_a_character_by_merged_entries() {
    for (class, ..) in CLASSES {
        // So many copies are decoded, and not spelt out in bytes.
        let (dfa, theirs) = (
            load::str_dfas(&Expr::pattern(&format!("{class}{{400}}")))[0],
            regex::Regex::new(class).unwrap(),
        );
        for block in [
            '\u{80}',
            '\u{140}',
            '\u{640}',
            '\u{2000}',
            '\u{2100}',
            '\u{2500}',
            '\u{4E00}',
            '\u{1D7C0}',
        ] {
            let members = String::from_iter((block..).take(64));
            let mut run = dfa.start();
            block.to_string().bytes().take(block.len_utf8() - 1).for_each(|byte| run.push(byte));
            assert_eq!(
                run.status() != Status::Rejected,
                theirs.is_match(&members),
                "{class} {block:?}"
            );
        }
    }
}

#[test]
fn the_copies_of_a_counted_repeat_take_little_room_and_match_as_it_does() {
    for count in [3, 4, 31, 32, 33, 64, 65, 130] {
        for repeat in [format!("{{{count}}}"), format!("{{2,{count}}}"), format!("{{0,{count}}}?")]
        {
            let pattern = format!("a([a-c]{repeat})(b{repeat}|c)");
            let texts = (count - 1..count + 3)
                .flat_map(|len| ["b", "c"].map(|fill| format!("aa{}bbc", fill.repeat(len))));
            let search = Search::new(&pattern, false, &[Engine::PikeVm, Engine::GroupsByPikeVm]);
            oracle::check_searches(
                &[search],
                (&pattern, false),
                &Vec::from_iter(texts.map(Vec::from)),
            );
        }
    }
    let [large, small] = Search::for_each_target("a.{0,1000}b", &Options::default())
        .map(|search| *search.tables.streaming.unwrap().nfa());
    assert!(
        large.state_count() == small.state_count() && large.states.len() < small.states.len() / 20
    );
}

#[test]
#[cfg_attr(feature = "small", ignore = "these are the plans of a large target")]
fn a_dfa_is_given_up_for_its_size_only_if_no_promise_rests_on_it() {
    let plan = |pattern, max_stack| {
        Search::for_each_target(pattern, &Options { max_stack, ..Options::default() })[0].tables
    };
    let spared = plan("; Moto([^;/]{1,100}) Build", Options::default().max_stack);
    assert!(spared.engines()[1] == Engine::Program && spared.iterates_linearly);
    assert_eq!(plan("; Moto([^;/]{1,100}) Build", 0).stack_words(), 0);
    let fenced = plan(";SM-[a-z ]{1,50}[^ ]* Build", Options::default().max_stack);
    assert!(fenced.engines()[1] == Engine::Program && fenced.iterates_linearly);
    let reads_far = plan("; Moto[a-z]{1,100}=(?s:.*!)?", Options::default().max_stack);
    assert!(reads_far.engines()[1] == Engine::ForwardDfa && reads_far.iterates_linearly);
}
