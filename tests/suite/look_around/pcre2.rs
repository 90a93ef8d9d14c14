//! The syntax that comes from PCRE2, in each macro, and what is said of the syntax that does not.

use kleene::{Regex, bytes, captures, dfa, regex, regex_set, switch, to_regex};
use kleene_automata::expr::{Expr, Text};
use kleene_automata::syntax::pattern::Source;
use kleene_automata::work::Work;
use kleene_engines::Compiler;
use kleene_testing::load::{self, Search};
use kleene_testing::{in_linear_time_and_fixed_stack, random, spans};
use std::ops::Range;

kleene::assert_equivalent!("(?>a|ab)c", "ac");
kleene::assert_equivalent!("(?>(?:|a)*b)", "a*b");
kleene::assert_equivalent!(r"\Qa+\E(?#twice){,2}", r"a\+{0,2}");
kleene::assert_equivalent!(r"\R", r"\r\n|[\n-\r\x85\u2028\u2029]");
kleene::assert_empty!(r"\R\n" & r"\r\n");
kleene::assert_same_matches!(r"(?>\d+)x", r"\d+x");
kleene::assert_same_captures!(r"(?=(\d+))(?:ab|ac|\d)", r"(?=(\d\d*)x?)(?:a[bc]|\d)");

type Groups = Vec<Option<Range<usize>>>;

fn groups(pattern: &str, text: &str) -> Option<Groups> {
    let each = Search::under_every_engine(pattern, false).into_iter();
    let mut answers =
        each.map(|search| search.over_str().captures(text).map(|groups| spans!(groups)));
    let first = answers.next().unwrap();
    assert!(answers.all(|other| other == first), "the engines disagree on {pattern}");
    first
}

fn error(pattern: &str) -> String {
    let options = load::options(false);
    let outcome = Compiler::new(&options, load::arena()).regex(&Expr::pattern(pattern));
    outcome.err().unwrap_or_else(|| panic!("{pattern} was accepted")).message
}

#[test]
fn each_construct_means_what_it_does_in_pcre2() {
    for (pattern, text, span) in [
        (r"(?>\d\d){1,2}", "2026", Some(0..4)),
        ("(?=)(?:ab)++a", "abab", None),
        (r"(?x) [0-9]+ (?# count ) \s px", "12 px", Some(0..5)),
        (r"a(?#one)(?#two)+", "aaa", Some(0..3)),
        (r"a\Z", "a\na\n", Some(2..3)),
        (r"a\Z", "a\n\n", None),
        (r"\R{2}", "\r\n\r\u{2028}", Some(0..3)),
        (r"(?s)\N{2}", "a\nbc", Some(2..4)),
        (r"\e\cA\cz\c?\0\07\0123\o{101}\o{400}", "\x1B\x01\x1A\x7F\0\x07\n3AĀ", Some(0..11)),
        (r"[\e\0-\c@\o{142}\Q^]\E]+", "a\x1B\0b^]", Some(1..6)),
        (r"(?xi) \Qa #.\E+ b \E", "A #..b", Some(0..6)),
        (r"\Q(é", "(é", Some(0..3)),
        (r"a{,2}b", "aaab", Some(1..4)),
        (r"\ea++a", "\x1Baa", None),
        (r"(?x)( ?=b)[+-[]?b", "ab", Some(1..2)),
    ] {
        assert_eq!(groups(pattern, text).and_then(|groups| groups[0].clone()), span, "{pattern}");
    }
    assert!(bytes::regex!(b"^\\Q\xFF\\\xFE.\\E\\R$").is_match(b"\xFF\\\xFE.\x85"));
    assert_eq!(regex!(r"\Qa+" + "b+").find("a+bb").unwrap().len(), 4);
    assert!(::regex::Regex::new(to_regex!(r"(?>a+|b)\R\Q.\E")).unwrap().is_match("aa\n."));
}

#[test]
fn a_group_captures_inside_a_look_around() {
    for (pattern, text, expected) in [
        ("(?=([0-9]{3}))", "1234", vec![Some(0..0), Some(0..3)]),
        ("(?<=([A-Z]))-", "A-", vec![Some(1..2), Some(0..1)]),
        (r"(?<=(\w)(.)|(c))-", "éc-", vec![Some(3..4), Some(0..2), Some(2..3), None]),
        ("(?!(a)b)(a)", "ac", vec![Some(0..1), None, Some(0..1)]),
        ("(?:(?=(a)?).)*", "aab", vec![Some(0..3), Some(1..2)]),
        ("(?=a(?<=(a))(b+?))", "abb", vec![Some(0..0), Some(0..1), Some(1..2)]),
    ] {
        assert_eq!(groups(pattern, text), Some(expected), "{pattern}");
    }
    let threes = regex!("(?=([0-9]{3}))").captures_iter("12345").map(|groups| groups.extract().1);
    assert!(threes.eq([["123"], ["234"], ["345"]]));
    let found = captures!(r"(?<=(?<unit>[$€]))(?!(?<zero>0))\d+", "$0 €12").unwrap();
    assert_eq!((found.unit, found.zero), ("€", None));
    assert_eq!(switch!("ab", "(?=(?<all>.*))a." => all, _ => ""), "ab");
    assert!(error("(?<=(a+))b").contains("one length\n    (?<=(a+))b\n        ^\n"));
    assert!(dfa!("a+(?<=(a+))").matches("aa") && regex!("(?<!(a+))b").is_match("b"));
}

#[test]
fn groups_may_share_a_name() {
    const EITHER: Regex = regex!("(?<x>a)|(?'x'b)");
    assert_eq!(EITHER.captures("b").unwrap().name("x").unwrap().range(), 0..1);
    assert_eq!(EITHER.replace_all("a-b", "<$x>"), "<a>-<b>");
    assert!(EITHER.capture_names().eq([None, Some("x"), Some("x")]));
    let found =
        captures!("(?<n>[0-9]+)(?<unit>px)?" | "(?<unit>#)(?<n>[a-f]+)" | "@(?<n>.)", "#ab")
            .unwrap();
    assert_eq!((found.n, found.unit), ("ab", Some("#")));
    kleene::define! { ISO = r"(?<year>\d{4})-(?<month>\d\d)"; }
    kleene::record! {
        struct Date { year: u16, month: u8, day: Option<u8> } = ISO | r"(?<month>\d\d)/(?<day>\d\d)/(?<year>\d{4})";
        struct Price<'h> { unit: &'h str } = r"(?<=(?<unit>\$)|(?<unit>EUR))\d+";
    }
    let dates = ["1956-04", "01/05/1909"].map(|text| Date::parse(text).unwrap());
    assert_eq!(
        dates.map(|date| (date.year, date.month, date.day)),
        [(1956, 4, None), (1909, 1, Some(5))]
    );
    assert!(Price::find_iter("EUR5 $6").map(|price| price.unwrap().unit).eq(["EUR", "$"]));
    macro_rules! arm {
        ($form:ident) => {
            |text| switch!(text, "(?<k>a)(?<v>.)|(?<v>b)(?<k>.)" => [k, v], _ => ["", ""], optimize = $form)
        };
    }
    for arms in [["a1", "b2"].map(arm!(size)), ["a1", "b2"].map(arm!(speed))] {
        assert_eq!(arms, [["a", "1"], ["2", "b"]]);
    }
    for pattern in
        ["(?<x>a)(?<x>b)", "(?:(?<x>a)|(?<x>b))+", "(?<x>a(?<x>b)|c)", "(?=(?<x>a))(?<x>a)?"]
    {
        assert!(
            error(pattern).starts_with("one match could set two groups named `x`"),
            "{pattern}"
        );
    }
    assert_eq!(groups("(?!(?<x>a))(?<x>b)", "b"), Some(vec![Some(0..1), None, Some(0..1)]));
}

#[test]
fn an_atomic_group_works_in_a_set_and_in_a_lexer() {
    assert!(regex_set!["(?>a|ab)c", "(?>ab|a)c", r"c\Z"].matches("abc\n").iter().eq([1, 2]));
    kleene::lexer! {
        #[derive(Debug, PartialEq)]
        enum Token { Comment = r"(?>/\*.*?\*/)", Word = r"^(?>[a-z]*)\b", Line = r"\R", _ = " " }, anchors = token
    }
    let tokens = [
        (Token::Comment, 0..4),
        (Token::Word, 4..6),
        (Token::Comment, 6..11),
        (Token::Line, 11..13),
    ];
    assert!(Token::lex("/**/ab/*c*/\r\n").eq(tokens.map(|(token, span)| (Ok(token), span))));
}

#[test]
fn neither_takes_more_than_linear_time() {
    in_linear_time_and_fixed_stack(|| {
        let letters = "a".repeat(1 << 20);
        assert!(!regex!("(?>a+)b|(?>a*?c)").is_match(&letters));
        assert!(
            regex!("^(?:(?=(a*))(?>a|ab))*$")
                .captures(&letters)
                .is_some_and(|groups| &groups[1] == "a")
        );
    });
}

#[test]
fn what_stays_refused_is_named_with_its_rewrite() {
    for (pattern, place, words) in [
        (r"\e\h+", r"\h", [r"[\t\p{Zs}]", "[0-9a-fA-F]"]),
        (r"[\H]", r"\H", ["two meanings", r"[^\t\p{Zs}]"]),
        (r"a\Kb", r"\K", ["resets the start", "(?<=a)b"]),
        (r"\Ga", r"\G", ["last match", "lexer!"]),
        (r"\X", r"\X", ["grapheme", r"\p{M}"]),
        (r"(?=a)\101", r"\1", ["octal", r"\o{101}"]),
        (r"(?<n>a)\k<n>", r"\k", ["back-reference", "compare"]),
        (r"(?P<n>a)(?P=n)", "(?P=", ["back-reference", "compare"]),
        (r"\N{U+41}", r"\N", ["by its name", r"\x{E9}"]),
        (r"[\R]", r"\R", ["in a class", "move it"]),
        (r"[\b]", r"\b", ["backspace", r"\x08"]),
        (r"\p{^L}", r"\p{^L}", ["negates", r"\P{L}"]),
        (r"\Qé\E(a)?(?(1)b|c)", "(?(", ["conditional", "(?!c)"]),
        ("(?|(a)|(b))", "(?|", ["branch reset", "one name"]),
        (r"(?[\w-\d])", "(?[", ["extended class", "&&"]),
        ("(a(?-1))", "(?-1", ["call of a group", "define!"]),
        ("a(*SKIP)(*F)|b", "(*SKIP", ["verb", "a|(b)"]),
        ("(?iJ)a", "J", ["flag `J`", "share a name"]),
        ("a(?#b", "(?#", ["comment", "`)`"]),
        (r"(?#é)(?'n'\R\p{Nope})", r"\p{Nope}", ["not found", "script"]),
    ] {
        let message = error(pattern);
        let indent = " ".repeat(pattern[..pattern.find(place).unwrap()].chars().count());
        let carets = format!("\n    {pattern}\n    {indent}{}\n", "^".repeat(place.len()));
        assert!(words.iter().chain([&&*carets]).all(|part| message.contains(part)), "{message}");
    }
}

/// The scan must leave alone whatever `regex` reads, however it is spelt.
#[test]
fn a_comment_changes_no_pattern_of_regex() {
    let pieces = r"( ) (?x) (?-x) (?x: (?<n[> [ ] [^ - -- && [:alpha:] \ \\ \[ # ~ ; a , { } {1,2} | Q e 0 Z ?= ?# * ' \p{L}";
    let pieces =
        Vec::from_iter(pieces.split(' ').map(|piece| piece.replace('~', " ").replace(';', "\n")));
    let patterns = proptest::collection::vec(proptest::sample::select(pieces), 1..9);
    random::check_on_this_cpu(20_000, patterns, |pieces| {
        let (pattern, options) = (pieces.concat(), load::options(false));
        if let Ok(hir) = regex_syntax::parse(&pattern) {
            let commented = Text::Str(format!("(?#){pattern}"));
            let source = Source::new(&commented, Default::default());
            let parsed = source.parse(false, Default::default(), &mut Work::new(options.max_work));
            assert_eq!(parsed.map(|parsed| parsed.hir), Ok(hir), "{pattern:?}");
        }
    });
}
