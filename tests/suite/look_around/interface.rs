//! Each macro, as a user calls it.

use kleene::{Regex, Status, captures, dfa, explain, regex, regex_set, switch, to_regex};
use kleene_testing::in_linear_time_and_fixed_stack;

kleene::define! { POLICY = "(?=.*[0-9])(?=.*[a-z]).{8,}"; }
kleene::assert_equivalent!(POLICY, ".*[0-9].*" & ".*[a-z].*" & ".{8,}");
kleene::assert_empty!("a(?=b)");
kleene::assert_equivalent!("a(?=b)" + "[ab]", "ab");
kleene::assert_equivalent!("(?=(a))a(?<!(b))", "a");

fn found(regex: Regex, text: &str) -> Vec<&str> {
    regex.find_iter(text).map(|found| found.as_str()).collect()
}

#[test]
fn a_whole_string_language_has_it_removed() {
    let policy = dfa!(POLICY);
    assert!(policy.matches("hunter22") && !policy.matches("hunterxx") && !policy.matches("abc123"));
    assert_eq!(policy.state_count(), dfa!(".*[0-9].*" & ".*[a-z].*" & ".{8,}").state_count());
    let mut run = policy.start();
    run.feed(b"12345678");
    assert_ne!(run.status(), Status::Match);
    run.feed(b"a");
    assert_eq!(run.status(), Status::Match);

    let derived = ::regex::Regex::new(&format!("^(?:{})$", to_regex!(POLICY))).unwrap();
    assert!(derived.is_match("hunter22") && !derived.is_match("hunterxx"));
    let route = |path| switch!(path, "/(?!admin$)(?<page>[a-z]+)" => page, _ => "");
    assert_eq!(["/admin", "/admins"].map(route), ["", "admins"]);
}

#[test]
fn a_search_sees_the_whole_text() {
    assert_eq!(found(regex!(r"(?<=\$)\d+"), "12 $34 $5"), ["34", "5"]);
    assert_eq!(regex!(r"(?<=\$)\d+").find_at("$34", 1).unwrap().range(), 1..3);
    assert_eq!(regex!(r"\B(?=(?:\d{3})+(?!\d))").replace_all("1234567 12", ","), "1,234,567 12");
    assert_eq!(found(regex!(r"(?<=key.{0,40})\d"), "1 key = 2"), ["2"]);
    assert_eq!(found(regex!(r"(?<=(?<!no )way )\w+"), "no way in, one way out"), ["out"]);
    assert!(kleene::bytes::regex!(br"(?<=\xFF)a").is_match(b"\xFFa"));

    let call = captures!(r"(?<!\.)\b(?<name>\w+)(?=\()", "a.b() c()").unwrap();
    assert_eq!(call.name, "c");
    kleene::record! { struct Price { cents: u32 } = r"(?!0)(?<cents>\d+)(?!%|\d)"; }
    assert!(Price::find_iter("15% 25").flatten().map(|price| price.cents).eq([25]));
    assert!(Price::parse("012").is_err());
    assert!(regex_set!["a(?=b)", "b", "(?<!a)(b)"].matches("ab").iter().eq([0, 1]));
}

#[test]
fn a_long_look_needs_no_more_stack_and_is_not_taken_again() {
    in_linear_time_and_fixed_stack(|| {
        let words = "ab ".repeat(350_000);
        assert_eq!(regex!(r"\w+(?=.*!)").find_iter(&(words.clone() + "!")).count(), 350_000);
        assert_eq!(regex!(r"(\w+)(?!.*!)").captures_iter(&words).count(), 350_000);
        assert_eq!(regex!("(?<=a.*)b").find_iter(&words).count(), 350_000);
        assert!(
            !regex!("(?<=c.*)b").is_match(&words) && !regex!(r"\w[\w ]*(?<=c)").is_match(&words)
        );
        let exclaimed = words.clone() + "!";
        assert!(regex!("^((?:(?=.*!).)*)$").captures(&exclaimed).is_some());
        let letters = format!("ab{}", "a".repeat(1 << 20));
        assert_eq!(regex!("[ab]+(?=b|a.*!)").find_iter(&letters).count(), 1);
        kleene::lexer! { enum Token { Last = r"\w+(?!.*a)", Word = r"(?<!!.*)\w+", _ = " " } }
        assert_eq!(
            Token::lex(&words).filter(|item| matches!(item.0, Ok(Token::Word))).count(),
            349_999
        );
    });
}

#[test]
fn explain_says_whether_iteration_is_linear() {
    assert!(explain!(r"\w+(?=.*!)").contains("iteration: linear"));
    assert!(explain!(r"\w+(?=.*!)", max_states = 0).contains("quadratic"));
}

#[test]
fn in_a_lexer_it_is_trailing_context() {
    kleene::lexer! {
        #[derive(Debug, PartialEq)]
        enum Token { Float = r"[0-9]+\.(?!\.)[0-9]*", Integer = "[0-9]+", Range = r"\.\." }
    }
    let tokens = |text| Vec::from_iter(Token::lex(text).flat_map(|item| item.0));
    assert_eq!(tokens("1..2"), [Token::Integer, Token::Range, Token::Integer]);
    assert_eq!(tokens("1."), [Token::Float]);

    kleene::lexer! {
        #[derive(Debug, PartialEq)]
        enum Code { Call = r"\w+(?= *\()", Name = r"\w+", _ = "[ ()]" }
    }
    let mut partial = Code::lex_partial("f (x  ");
    assert!(partial.by_ref().eq([(Ok(Code::Call), 0..1)]));
    assert_eq!(partial.remainder(), "x  ");
}

#[test]
fn an_anchor_beside_it_still_sees_only_the_token() {
    kleene::lexer! { #[derive(Debug, PartialEq)] enum Token { A = "^a(?=b$)", _ = "." }, anchors = token }
    assert!(Token::lex("abab").eq([(Ok(Token::A), 2..3)]));
}

#[test]
fn the_shortest_match_is_that_of_the_leftmost_start() {
    let text = "z".repeat(200) + " abd";
    assert_eq!(regex!("(?:zz)*a(?!bc)|b").shortest_match(&text), Some(202));
    assert_eq!(regex!("(?:zz)*a(?!bc)|b", max_states = 0).shortest_match(&text), Some(202));
    assert_eq!(regex!("ab|a(?!bc)", max_states = 0).shortest_match("abd"), Some(1));
    assert_eq!(regex!("abc(?!x)|b", max_states = 0).shortest_match("abc"), Some(3));
}

#[test]
fn beside_it_a_repeat_may_be_possessive() {
    const CL100K: Regex = regex!(
        r"'(?i:[sdmt]|ll|ve|re)|[^\r\n\p{L}\p{N}]?+\p{L}++|\p{N}{1,3}+| ?[^\s\p{L}\p{N}]++[\r\n]*+|\s++$|\s*[\r\n]|\s+(?!\S)|\s"
    );
    assert_eq!(found(CL100K, "Hi, you"), ["Hi", ",", " you"]);
    assert_eq!(found(regex!(r"\d{1,3}+(?!x)"), "1234567"), ["123", "456", "7"]);
    assert_eq!(found(regex!("(?U)(?=a)a*+"), "aa"), ["aa"]);
    assert_eq!(found(regex!("(?=a)a?++"), "aa"), ["aa"]);
    assert_eq!(found(regex!("(?>a+)a|(?>b+?)"), "aabb"), ["b", "b"]);
    kleene::assert_empty!("(?=a)a++a");
    kleene::assert_equivalent!("(?>[ab]{1,2})b", "[ab]{2}b");
    kleene::lexer! { enum Token { Short = "(?=a)a{1,2}+" } }
    assert!(Token::lex("aaa").map(|(_, span)| span).eq([0..2, 2..3]));
}

#[test]
#[allow(deprecated, reason = "these look possessive, and warn that they are not")]
fn a_pattern_of_regex_keeps_its_repeat_of_a_repeat() {
    assert_eq!(found(regex!(r"\d{1,3}+"), "1234567"), ["1234567"]);
    const JOINED: Regex = regex!(r"(\d{1,3}+){1,2}+" + "(?!x)a++");
    assert_eq!(JOINED.as_str(), r"(?:(?:((?:\d{1,3})+){1,2})+)(?:(?!x)a++)");
    assert_eq!(found(JOINED, "1234567a"), ["1234567a"]);
    assert!(dfa!("a++" + "a(?!b)").matches("aa"));
}
