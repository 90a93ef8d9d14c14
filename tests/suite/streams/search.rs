//! A stream's search, against that of the whole text.

use kleene::{Piece, Regex, StreamError, bytes, explain, regex};
use kleene_automata::expr::Expr;
use kleene_automata::options::Options;
use kleene_engines::{Arena, Compiler};
use kleene_testing::cpu::Cpu;
use kleene_testing::load::{self, Search};
use kleene_testing::random::{self, Dice};
use kleene_testing::shape::Shape;
use kleene_testing::streams::{self, check_search};
use kleene_testing::{all_strings, everyday, in_linear_time, samples};
use proptest::prelude::*;
use proptest::sample::select;

fn check_patterns(cases: u32, patterns: impl Strategy<Value = String>, bytes: bool) {
    let strategy = (patterns, random::haystacks(bytes), any::<u64>());
    random::check(cases, strategy, |(pattern, mut haystacks, seed)| {
        let options = Options { max_work: 20_000_000, ..load::options(bytes) };
        if Compiler::new(&options, &Arena::default()).regex(&Expr::pattern(&pattern)).is_ok() {
            haystacks.extend(samples::haystacks(&pattern, bytes, 600, seed));
            check_search(&pattern, bytes, &haystacks, seed);
        }
    });
}

#[test]
fn agrees_with_the_whole_text_however_it_is_cut() {
    [false, true].into_iter().for_each(|bytes| check_patterns(300, random::pattern(bytes), bytes));
}

#[test]
fn agrees_on_everyday_patterns() {
    let typical = || everyday::TYPICAL.iter().map(|&pattern| pattern.to_owned()).collect();
    for bytes in [false, true] {
        check_patterns(30, everyday::mutated(typical()), bytes);
        check_patterns(100, everyday::tiny(), bytes);
    }
}

#[test]
fn agrees_inside_look_around() {
    for bytes in [false, true] {
        let shapes = Shape::strategy(random::atom(bytes)).prop_map(|shape| shape.to_string());
        check_patterns(200, shapes, bytes);
    }
}

/// No byte stops these, so the prefilter and the DFA must tell what is decided.
#[test]
fn agrees_where_nothing_is_a_fence() {
    let patterns = [
        r#""[^"]*""#,
        r"(?s)BEGIN(.*?)END",
        r#"(?i)(\w+)\s*=\s*"([^"]*)""#,
        r"[^,]*,END",
        r#"(?<=")[^"]*(?=")"#,
        r#"(?<=key\s*=\s*)("[^"]*")"#,
        r#""(?:[^"\\]|\\.)*"|\w+"#,
        r"(?s)key(?=(.*?),)",
    ];
    let pieces =
        ["BEGIN", "END", "EN", "\"", "key", " = ", "=", ",", "\\", "é", "\n", "words and spaces, "];
    let text = prop::collection::vec(select(pieces.to_vec()), 20..120);
    random::check(60, (select(patterns.to_vec()), text, any::<u64>()), |(pattern, text, seed)| {
        check_search(pattern, seed % 2 == 0, &[text.concat().into_bytes()], seed);
    });
}

/// What some ending of the text could still change is all that is kept back.
#[test]
fn an_item_comes_as_soon_as_it_is_decided() {
    let (texts, endings) = (all_strings("ab ", 3), all_strings("ab ", 4));
    for pattern in [
        "ab", "a|ab", "ab|a", "a+", "a+?b", "a.*?b", r"ab\b", r"\ba", "a(?!b)", "a(?=bb)",
        "(?<=a)b", "^ab", "b$",
    ] {
        let regex = Search::new(pattern, false, &[]).over_str();
        for text in &texts[1..] {
            let spans = |more: &String| {
                Vec::from_iter(regex.find_iter(&format!("{text}{more}")).map(|it| it.range()))
            };
            let all = Vec::from_iter(endings.iter().map(spans));
            let is_common = |nth: usize| all.iter().all(|other| other.get(nth) == all[0].get(nth));
            let common = (0..all[0].len()).take_while(|&nth| is_common(nth)).count();
            let starts = all.iter().filter_map(|spans| spans.get(common)).map(|span| span.start);
            let streamed = streams::search(&regex, text.as_bytes(), 16, &mut || 1);
            let expected = [text.len(), starts.fold(text.len(), usize::min)];
            assert_eq!(streamed.progress[text.len() - 1], expected, "{pattern} in {text:?}");
        }
    }
}

#[test]
fn no_part_of_a_match_that_is_too_long_is_given_as_text_between() {
    let text = format!("a key-{} b key-1 c", "7".repeat(40));
    for step in [1, 5, 99] {
        let streamed = streams::search(&regex!(r"key-\d+"), text.as_bytes(), 16, &mut || step);
        assert_eq!(streamed.matches, [[Some(49..54)]]);
        assert_eq!(
            streamed.errors,
            [2..18, 18..34, 34..46].map(|span| (StreamError::TooLong, span))
        );
    }
}

#[test]
fn a_buffer_need_hold_only_what_is_undecided() {
    let text = format!("{}b", "a".repeat(100));
    let streamed = streams::search(&regex!("a{3}b"), text.as_bytes(), 4, &mut || 9);
    assert_eq!((streamed.matches, streamed.errors), (vec![vec![Some(97..101)]], vec![]));
}

#[test]
fn a_look_behind_sees_text_that_has_left_the_buffer() {
    let text = format!("key={0}one val={0}two key=3", " ".repeat(100));
    let streamed = streams::search(&regex!(r"(?<=key= *)(\w)\w*"), text.as_bytes(), 8, &mut || 3);
    assert_eq!(
        streamed.matches,
        [[104..107, 104..105], [220..221, 220..221]].map(|all| all.map(Some))
    );
}

#[test]
fn invalid_bytes_are_those_that_a_lossy_conversion_replaces() {
    const ANY: Regex = regex!("(?s).");
    let pieces: [&[u8]; 16] = [
        b"a",
        b"\xC3\xA9",
        b"\xE2\x98\x83",
        b"\xF0\x9F\x98\x80",
        b"\xF4\x8F\xBF\xBF",
        b"\xED\x9F\xBF",
        b"\xE0\xA0\x80",
        &[b'x'; 300],
        b"\xFF",
        b"\x80",
        b"\xC1\xBF",
        b"\xE0\x9F\xBF",
        b"\xED\xA0\x80",
        b"\xF0\x8F\xBF\xBF",
        b"\xF4\x90\x80\x80",
        b"\xF5\x80\x80\x80",
    ];
    random::check(300, any::<u64>(), |seed| {
        let (dice, mut text) = (&mut Dice(seed), Vec::new());
        for _ in 0..dice.below(300) {
            let piece = if dice.one_in(90) {
                dice.pick(&pieces)
            } else {
                dice.pick(&pieces[..if seed % 4 == 0 { 8 } else { 7 }])
            };
            text.extend(&piece[..piece.len() - usize::from(dice.one_in(200))]);
        }
        let (mut at, mut expected) = (0, Vec::new());
        for chunk in text.utf8_chunks() {
            at += chunk.valid().len() + chunk.invalid().len();
            let invalid = at - chunk.invalid().len()..at;
            expected.extend((!invalid.is_empty()).then_some((StreamError::InvalidUtf8, invalid)));
        }
        let streamed = streams::search(&ANY, &text, 1000, &mut || dice.pick(&[1, 2, 200, 1000]));
        assert_eq!(streamed.errors, expected);
    });
}

/// Each two bytes that begin a character, or fail to, at each place in a vector.
#[test]
fn vectors_find_every_fault_in_utf8() {
    for cpu in Cpu::ALL {
        cpu.adopt();
        for (place, first) in (60..).zip(0x7F..=0xFF_u8) {
            for second in [0x20, 0x80, 0x8F, 0x90, 0x9F, 0xA0, 0xBF, 0xC2] {
                for continuations in 0..4 {
                    let text = [
                        &vec![b'a'; place][..],
                        &[first, second],
                        &[0x80; 3][..continuations],
                        &[b'a'; 140],
                    ]
                    .concat();
                    let mut stream = regex!("z").stream([0; 400]);
                    stream.feed(&text);
                    let Some(Ok(Piece::Between(valid))) = stream.next() else { panic!() };
                    assert_eq!(valid.len(), text.utf8_chunks().next().unwrap().valid().len());
                }
            }
        }
    }
    Cpu::ALL[0].adopt();
}

#[test]
fn a_byte_at_a_time_is_linear() {
    in_linear_time(|| {
        let text = format!("\"{}\"", "ab ".repeat(150_000));
        let patterns = [
            bytes::regex!(br#""([^"]*)""#),
            bytes::regex!(br#"(?s)"(?=.*?")"#),
            bytes::regex!(br#"(?<=")[a-c ]+""#),
        ];
        for regex in patterns {
            assert_eq!(
                streams::search(&regex, text.as_bytes(), 1 << 20, &mut || 1).matches.len(),
                1
            );
        }
    });
}

#[test]
fn explain_says_when_a_stream_may_read_text_again() {
    assert!(explain!(r#""[^"]*""#).contains("linear in the text"));
    assert!(explain!(r"a{500}b").contains("linear in the text"));
    assert!(explain!(r"(?s)a(?:.*b)?").contains("again for each match"));
    assert!(explain!(r"a{500}b+").contains("again at each feed"));
}

#[test]
fn a_finished_stream_takes_no_more() {
    let mut stream = regex!("a*").stream([0; 8]);
    stream.finish();
    assert_eq!((stream.feed(b"a"), stream.space().len()), (0, 0));
    assert!(matches!(stream.next(), Some(Ok(Piece::Match(found))) if found[0].is_empty()));
    assert!(stream.next().is_none());
}
