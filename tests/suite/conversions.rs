//! Derived regexes, grammars, drawings and facts.

use kleene::{examples, max_len, min_len, pump, to_dot, to_regex};
use kleene_automata::expr::{
    Expr, Form, Grammar, Item, Machine, Name, Operator, Production, Text, Transition,
};
use kleene_automata::id::Origin;
use kleene_automata::limits::Limit;
use kleene_automata::options::Options;
use kleene_languages::convert::{self, Method, Syntax};
use kleene_languages::proof::{Claim, prove};
use kleene_testing::language::{Language, first_literal};
use kleene_testing::{all_strings, load, oracle, random};

const METHODS: [Method; 2] = [Method::Elimination, Method::Paths];

fn derive(expr: &Expr, method: Method, syntax: Syntax, bytes: bool) -> String {
    convert::to_regex(expr, method, syntax, &load::options(bytes)).unwrap()
}

/// In a group it is no plain pattern, which could be its own answer.
fn grouped(pattern: &str) -> Expr {
    Form::Group(None, Expr::pattern(pattern).into()).at(Origin(0))
}

fn assert_same_language(a: &Expr, b: &Expr, bytes: bool) {
    prove(Claim::Equivalent(a, b), &load::options(bytes))
        .unwrap_or_else(|error| panic!("{error}\n{b:?}"));
}

#[test]
fn a_derived_regex_has_the_same_language() {
    for bytes in [false, true] {
        random::check(
            200,
            (random::pattern(bytes), random::haystacks(bytes)),
            |(pattern, haystacks)| {
                // Over bytes, a Unicode class is hundreds of states, and has no short regex.
                if bytes
                    && [r"\w", r"\W", r"\d", r"\p", r"\b", r"\B", r"\<", r"\>"]
                        .iter()
                        .any(|class| pattern.contains(class))
                {
                    return;
                }
                let (expr, original) = (Expr::pattern(&pattern), oracle::whole(&pattern));
                let plain = derive(&expr, Method::Elimination, Syntax::Regex, bytes);
                assert!(plain.chars().count() <= pattern.chars().count(), "{plain}");
                let by = |method| derive(&grouped(&pattern), method, Syntax::Regex, bytes);
                for derived in METHODS.map(by).into_iter().chain([plain]) {
                    assert_same_language(&expr, &Expr::pattern(&derived), bytes);
                    let reread = oracle::whole(&derived);
                    assert!(
                        haystacks
                            .iter()
                            .all(|text| reread.is_match(text) == original.is_match(text)),
                        "{derived}"
                    );
                }
            },
        );
    }
}

#[test]
fn so_has_that_of_any_expression_in_either_syntax() {
    random::check(400, Language::strategy(), |language| {
        let expr =
            Form::Chain(Operator::Intersection, vec![language.expr(), Expr::pattern("[ab+ ]*")])
                .at(Origin(0));
        for method in METHODS {
            assert_same_language(
                &expr,
                &Expr::pattern(&derive(&expr, method, Syntax::Regex, false)),
                false,
            );
            let notation = derive(&expr, method, Syntax::Textbook, false);
            assert_same_language(
                &expr,
                &Form::Textbook { notation, alphabet: None }.at(Origin(0)),
                false,
            );
        }
    });
}

#[test]
fn a_tidy_pattern_comes_back_as_it_went_in() {
    let patterns = [
        r"\w+@\w+",
        r"\d{4}-\d\d-\d\d",
        "[ab]*abb",
        "colou?r",
        "(?:ab)+c?",
        r"[^\s,]+",
        r"[\w.]{2,8}",
        r"\p{Greek}+",
        ".*",
        "(?s:.)",
        r"\.\*\\\n\x00",
        r"[\-\]\^]",
        "a{3,}",
        "(?:cat|dog)s?",
        "[ab]*a[ab]{20}",
        "",
        "[a&&b]",
        r"-?(?:0|[1-9][0-9]*)",
    ];
    for (pattern, method) in
        patterns.iter().flat_map(|pattern| METHODS.map(|method| (pattern, method)))
    {
        assert_eq!(derive(&grouped(pattern), method, Syntax::Regex, false), *pattern, "{method:?}");
    }
}

#[test]
fn derived_regexes_are_simplified() {
    kleene::define! {
        MULTIPLE_OF_THREE = automaton { start 0; accept 0; 0 => 0: "0"; 0 => 1: "1"; 1 => 0: "1"; 1 => 2: "0"; 2 => 1: "0"; 2 => 2: "1"; };
    }
    assert_eq!(
        [to_regex!(MULTIPLE_OF_THREE), to_regex!(MULTIPLE_OF_THREE, method = paths)],
        ["(?:0|1(?:01*0)*1)*"; 2]
    );
    assert_eq!(to_regex!(MULTIPLE_OF_THREE, syntax = textbook), "(0+1(01*0)*1)*");
    assert_eq!(
        [to_regex!("a|b|c|d"), to_regex!("aa*"), to_regex!("ab|a"), to_regex!("x|xx|xxx")],
        ["[a-d]", "a+", "ab?", "x{1,3}"]
    );
    assert_eq!(to_regex!("prefix_one_suffix|prefix_two_suffix"), "prefix_(?:one|two)_suffix");
    assert_eq!(to_regex!(br"\xFF+\w"), r"(?-u)\xFF+\w");
    assert_eq!(
        [to_regex!("[a&&b]", syntax = textbook), to_regex!(r"\+? ", syntax = textbook)],
        ["∅", r"(ε+\+)\u{20}"]
    );
}

#[test]
fn the_flag_for_case_comes_back_where_it_is_shorter() {
    for (pattern, expected) in [
        ("(?i)key", "(?i)key"),
        ("(?i)hello [a-f0-9]+", "(?i)hello [0-9a-f]+"),
        ("(?i)[^k]s", "(?i)[^k]s"),
        ("(?i)σπίτι", "(?i)σπίτι"),
        ("(?i:select) X", "(?i:select )X"),
        ("A(?i:yes|no)", "A(?i:no|yes)"),
        ("(?i)[α-ω]+", "(?i)[α-ω]+"),
        ("[Aa]", "[Aa]"),
        ("[Kk][Ee][Yy][Aa]", "[Kk](?i:eya)"),
    ] {
        assert_eq!(derive(&grouped(pattern), Method::Elimination, Syntax::Regex, false), expected);
    }
    assert_eq!(to_regex!(b"(?i)key" & b".*"), "(?i-u)key");
}

#[test]
fn folded_classes_keep_their_members() {
    let atoms = [
        "k",
        "s",
        "X",
        "ß",
        "ǅ",
        "σ",
        "[a-z]",
        "[^k]",
        "[^a-zé]",
        r"\w",
        r"\W",
        r"[\d-]",
        r"\p{Lu}",
        r"\P{Lu}",
        r"[\P{Greek}a]",
        r"[^\p{Ll}]",
        "[а-я]",
        "[k-s]{2}",
        ".",
        "(?-i:k)",
        "(?-i:[Ss])",
        "|",
    ];
    random::check(
        150,
        proptest::collection::vec(proptest::sample::select(atoms.to_vec()), 1..5),
        |atoms| {
            let expr = grouped(&format!("(?i){}", atoms.concat()));
            assert_same_language(
                &expr,
                &Expr::pattern(&derive(&expr, Method::Elimination, Syntax::Regex, false)),
                false,
            );
        },
    );
}

#[test]
fn a_plain_pattern_is_never_made_longer() {
    for (pattern, expected) in [
        (r"\w+\b.{0,20}\bx", r"\w+\b.{0,20}\bx"),
        (r"(?U)^(?<word>\w+?)\b.{0,20}?\bx$", r"(\w+)\b.{0,20}\bx"),
        ("(?x) \\w+ \\b .{0, 20} \\b x # why", r"(?x)\w+\b.{0,20}\bx"),
        (r".{0,20}\b(?:a+??)x", r".{0,20}\b(?:a+??)x"),
        (r"^\bcat\b$", "cat"),
    ] {
        assert_eq!(
            derive(&Expr::pattern(pattern), Method::Elimination, Syntax::Regex, false),
            expected
        );
    }
    let spaced = Expr::pattern(r"(?x).{0,3}\b[a& &b]");
    assert_same_language(
        &spaced,
        &Expr::pattern(&derive(&spaced, Method::Paths, Syntax::Regex, false)),
        false,
    );
}

#[test]
fn what_is_invisible_or_passes_for_ascii_is_escaped() {
    assert_eq!(to_regex!("[Kk\u{212A}]x"), r"(?i:k)x");
    assert_eq!(to_regex!("k|\u{212A}\u{3164}"), r"k|\x{212A}\x{3164}");
    assert_eq!([to_regex!("c\u{430}t"), to_regex!("[а-я]+")], [r"c\x{430}t", "[а-я]+"]);
    let error =
        prove(Claim::Subset(&Expr::pattern("(?i)k"), &Expr::pattern("[Kk]")), &Options::default());
    assert!(error.unwrap_err().message.contains(r#""\u{212a}" matches"#));
}

fn name(text: impl ToString) -> Name {
    Name { origin: Origin(0), text: text.to_string() }
}

#[test]
fn an_acyclic_machine_of_twenty_states_takes_little_work() {
    let transition = |(from, to): (u32, u32)| {
        let label = Expr::pattern(&char::from_u32(0x100 + 20 * from + to).unwrap().to_string());
        Transition { from: name(from), to: name(to), label, actions: Vec::new() }
    };
    let transitions =
        (0..20).flat_map(|from| (from + 1..20).map(move |to| (from, to))).map(transition).collect();
    let machine =
        Form::Machine(Machine { depth: None, start: name(0), accept: vec![name(19)], transitions })
            .at(Origin(0));
    for method in METHODS {
        let derived = convert::to_regex(
            &machine,
            method,
            Syntax::Regex,
            &Options { max_work: 20_000_000, ..Options::default() },
        );
        assert_same_language(&machine, &Expr::pattern(&derived.unwrap()), false);
    }
}

/// Reads back what `to_grammar` writes.
fn read_grammar(text: &str) -> Expr {
    let mut productions = Vec::new();
    for line in text.lines() {
        let (head, mut rest) = line.split_once(" =>").unwrap();
        while !rest.is_empty() {
            let (prefix, quoted) = rest.split_once('"').unwrap();
            let (pattern, after) = match prefix.ends_with('r') {
                true => quoted
                    .split_once('"')
                    .map(|(raw, after)| (raw.as_bytes().to_vec(), after))
                    .unwrap(),
                false => first_literal(rest),
            };
            let (next, after) = after.split_once(['|', ';']).unwrap();
            let label = if prefix.contains('b') {
                Text::Bytes(pattern)
            } else {
                Text::Str(String::from_utf8(pattern).unwrap())
            };
            let mut body = vec![Item::Terminal(Form::Pattern(label).at(Origin(0)))];
            body.extend(next.split_whitespace().map(|next| Item::Variable(name(next))));
            productions.push(Production { name: name(head), body });
            rest = after;
        }
    }
    Form::Grammar(Grammar { depth: None, productions }).at(Origin(0))
}

#[test]
fn a_derived_grammar_has_the_same_language() {
    for bytes in [false, true] {
        random::check(120, random::pattern(bytes), |pattern| {
            let expr = Expr::pattern(&pattern);
            match convert::to_grammar(&expr, &load::options(bytes)) {
                Ok(text) => assert_same_language(&expr, &read_grammar(&text), bytes),
                // Spelt out in bytes, a few Unicode classes or boundaries take thousands of rules.
                Err(error) => {
                    assert!(bytes && matches!(error.limit, Some(Limit::Length(_))), "{error}")
                }
            }
        });
    }
    assert_eq!(
        kleene::to_grammar!(r#"\d"|\."#),
        "S0 => r\"\\.\" S1 | r\"\\d\" S2;\nS1 => \"\";\nS2 => \"\\\"\" S1;\n"
    );
    kleene::assert_equivalent!(grammar { S0 => r"\." S1 | r"\d" S2; S1 => ""; S2 => "\"" S1; }, r#"\d"|\."#);
}

#[test]
fn a_drawing_marks_its_states_and_escapes_its_labels() {
    let expected = r#"digraph {
    rankdir=LR;
    start [shape=point];
    start -> 0;
    0 [shape=circle, label="0"];
    1 [shape=doublecircle, label="1"];
    0 -> 1 [label="[\"\\&amp;\\\\]"];
    1 -> 1 [label="\\d"];
}
"#;
    assert_eq!(to_dot!(r#"(?:"|&|\\)\d*"#), expected);
    assert!(to_dot!(r"a|\b", stage = nfa).contains(r#"label="\\b""#));
    assert!(to_dot!(automaton { start p; accept q; p => q: "a"; p => q: "b"; p => q: ""; }, stage = nfa).contains("label=\"[ab], ε\""));
}

#[test]
fn the_drawings_in_the_docs_are_current() {
    assert_eq!(to_dot!("(a|b)*abb", stage = nfa), include_str!("../../docs/images/nfa.dot"));
    assert_eq!(to_dot!("(a|b)*abb", stage = subset), include_str!("../../docs/images/subset.dot"));
    assert_eq!(to_dot!("(a|b)*abb"), include_str!("../../docs/images/minimal.dot"));
}

#[test]
fn lengths_are_in_bytes() {
    assert_eq!(
        [min_len!("☃|éa{2}"), max_len!("☃|éa{2}"), max_len!(".{2}"), max_len!(b".{2}")],
        [3, 4, 8, 2].map(Some)
    );
    assert_eq!(
        [min_len!("[a&&b]"), max_len!("[a&&b]"), max_len!("a+"), min_len!(""), max_len!("")],
        [None, None, None, Some(0), Some(0)]
    );
    assert_eq!((min_len!(".*a.{100}"), max_len!(".*a.{30}")), (Some(101), None));
}

#[test]
fn facts_over_bytes_are_bytes() {
    let (words, (x, y, z)): (&[&[u8]], _) =
        (examples!(br"\xFF*", 2), pump!(br"a\xFF*", b"a\xFF\xFF"));
    assert_eq!(words, [&b""[..], b"\xFF"]);
    assert_eq!([x, y, z], [&b"a"[..], b"\xFF", b"\xFF"]);
    assert_eq!(
        [examples!("a|b", 5), examples!("[a&&b]", 5), examples!("a", 0)],
        [&["a", "b"][..], &[], &[]]
    );
}

#[test]
fn facts_agree_with_listing_the_words() {
    let (candidates, options) = (all_strings("ab", 6), &Options::default());
    random::check(300, Language::strategy(), |language| {
        let expr =
            &Form::Chain(Operator::Intersection, vec![language.expr(), Expr::pattern("[ab]*")])
                .at(Origin(0));
        let words: Vec<&String> =
            candidates.iter().filter(|word| language.contains(word)).collect();
        let listed = convert::examples(expr, words.len() + 1, options).unwrap();
        let lengths: Vec<usize> = listed.iter().map(|word| word.as_bytes().len()).collect();
        assert!(
            listed
                .iter()
                .map(Text::as_bytes)
                .filter(|word| word.len() <= 6)
                .eq(words.iter().map(|word| word.as_bytes())),
            "{listed:?}"
        );
        assert_eq!(convert::min_len(expr, options).unwrap(), lengths.first().copied());
        if listed.len() == words.len() {
            assert_eq!(convert::max_len(expr, options).unwrap(), lengths.last().copied());
        }

        let length = convert::pumping_length(expr, options).unwrap();
        for word in words.iter().filter(|word| word.len() >= length).take(3) {
            let parts =
                convert::pump(expr, &Text::Str(word.to_string()), Origin(0), options).unwrap();
            let [x, y, z] = parts.map(|part| String::from_utf8(part.as_bytes().to_vec()).unwrap());
            assert!(!y.is_empty() && x.len() + y.len() <= length && format!("{x}{y}{z}") == **word);
            prove(Claim::Subset(&Expr::pattern(&format!("{x}(?:{y})*{z}")), expr), options)
                .unwrap();
        }
    });
}
