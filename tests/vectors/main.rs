//! Each vector kernel against scalar code, at each width, length and alignment, and beside memory that
//! cannot be read. A width that this CPU lacks shows as ignored.

mod sequences;

use kleene::__private::limit_vectors;
use kleene_automata::expr::Expr;
use kleene_automata::options::Options;
use kleene_engines::{Engine, Role};
use kleene_testing::load::{self, Search};
use kleene_testing::{oracle, random};
use libtest_mimic::{Arguments, Trial};
use proptest::collection::vec;
use proptest::sample::select;
use std::process::ExitCode;

macro_rules! named {
    ($($test:path,)*) => { &[$((stringify!($test), $test),)*] };
}

const TESTS: &[(&str, fn())] = named![
    whole_string_kernels_agree_with_the_compact_table,
    decoding_agrees_with_the_compact_table,
    prefilters_agree_with_the_bare_nfa,
    random_searches_agree_with_regex,
    random_languages_agree_with_regex,
    windows_after_a_gap_agree_with_regex,
    a_lexer_skips_through_a_long_token_at_every_length_and_alignment,
    sequences::matches_are_found_at_every_length_and_alignment,
    sequences::random_sequences_agree_with_regex,
    sequences::a_prefilter_and_a_sequence_take_turns,
];

fn main() -> ExitCode {
    let trial = |&(name, test): &(&str, fn()), lanes: u8| {
        let run = move || {
            assert_eq!(limit_vectors(lanes), lanes, "this CPU has no such vectors");
            test();
            Ok(())
        };
        Trial::test(format!("lanes_{lanes}::{name}"), run)
            .with_ignored_flag(limit_vectors(lanes) != lanes)
    };
    let trials = TESTS.iter().flat_map(|test| [0, 16, 32, 64].map(|lanes| trial(test, lanes)));
    libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit_code()
}

/// Memory between two pages that fault when they are read.
struct Guarded(&'static mut [u8]);

impl Guarded {
    const LEN: usize = 1 << 16;

    #[cfg(target_os = "linux")]
    fn new() -> Self {
        unsafe extern "C" {
            fn mprotect(address: *mut u8, len: usize, protection: i32) -> i32;
        }
        let memory = vec![0_u8; 4 * Self::LEN].leak();
        let first = memory.as_ptr().align_offset(Self::LEN);
        let [before, inside, after, ..] = memory[first..].as_chunks_mut::<{ Self::LEN }>().0 else {
            unreachable!()
        };
        for guard in [before, after] {
            // SAFETY: these are whole pages of a leaked allocation, and nothing uses them again.
            assert_eq!(unsafe { mprotect(guard.as_mut_ptr(), Self::LEN, 0) }, 0);
        }
        Self(inside)
    }

    #[cfg(not(target_os = "linux"))]
    fn new() -> Self {
        Self(vec![0; Self::LEN].leak())
    }

    /// Calls `test` on a copy of `bytes` against each guard, and at each of `alignments`.
    fn place(&mut self, bytes: &[u8], alignments: usize, mut test: impl FnMut(&[u8])) {
        // An emulator is slow, and an alignment can make no difference to NEON's plain loads.
        let alignments = if cfg!(target_arch = "aarch64") { alignments.min(2) } else { alignments };
        for start in (0..alignments).chain([Self::LEN - bytes.len()]) {
            let copy = &mut self.0[start..start + bytes.len()];
            copy.copy_from_slice(bytes);
            test(copy);
        }
    }
}

fn noise(letters: &[u8], len: usize) -> Vec<u8> {
    let states = std::iter::successors(Some(len as u32), |state| {
        Some(state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223))
    });
    states.skip(1).take(len).map(|state| letters[(state >> 16) as usize % letters.len()]).collect()
}

fn whole_string_kernels_agree_with_the_compact_table() {
    let cases: [(&str, &[u8]); 11] = [
        ("(?-u)[a-z_][a-z0-9]*x?[0-9]+", b"abx01"),
        (r"(?-u)[\xB0-\xFF]*\x00?", b"\xB0\xFF\xC3"),
        ("(?-u)(a|b)*ab", b"ab"),
        ("(?-u)b*(?:(?:ab*){13})*(?:ab*){0,6}", b"ab"),
        (
            r"(?-u)(?:\xFF*a\xFF*a){0,12}(?:\xFF|a)*a[a\xFF]{4}|(?:\xFF*(?:a\xFF*){40})*(?:a\xFF*){0,20}",
            b"a\xFF",
        ),
        ("(?-u)b*(?:(?:ab*){50})*(?:ab*){0,25}", b"ab"),
        ("(?-u)b*(?:(?:ab*){200})*(?:ab*){0,100}", b"ab"),
        ("(?-u)[ab]*a[ab]{9}", b"ab"),
        (
            "(?-u)[a-z]*(?:a.?|bb|cc|dd|ee|ff|gg|hh|ii|jj|kk|ll|mm|[n-z])",
            b"abcdefghijklmnopqrstuvwxyz",
        ),
        ("(?-u)(?:[ab]*\n){0,300}|(?:[ab]*\n[ab]*\n)*[ab]*", b"aaaaaabbbbbb\n"),
        (r"(?:\w\w)*", b"ab"),
    ];
    let (mut memory, mut matchers, mut used) = (Guarded::new(), Vec::new(), Vec::new());
    for (pattern, letters) in cases {
        let mut seen = Vec::new();
        for forced in [
            &[][..],
            &[Engine::Quads],
            &[Engine::Shift],
            &[Engine::Pairs],
            &[Engine::Table, Engine::Streams],
        ] {
            let tables = load::dfa_tables(&Expr::pattern(pattern), true, forced);
            // Quads then run with any vectors, and not only with the widest.
            let is_wider = matches!(forced, [Engine::Quads]) && tables.engines()[0] == forced[0];
            if is_wider || !seen.contains(&tables.engines()) {
                matchers.push((load::byte_dfa(&tables), letters));
            }
            seen.push(tables.engines());
        }
        used.extend(seen.concat());
    }
    for engine in
        [Engine::Quads, Engine::Shift, Engine::Pairs, Engine::Table, Engine::Maps, Engine::Streams]
    {
        assert!(used.contains(&engine), "no case takes {engine:?}");
    }
    for &(dfa, letters) in &matchers {
        let mut verdicts = [0, 0];
        for len in (0..600).chain([1023, 1040, 1041, 2100, 8191, 8300, 20_000, 45_001, 60_000]) {
            let mut input = noise(letters, len);
            // Past two of the widest vectors, a sample of the lengths gets every alignment.
            let alignments = if len < 130 || (len < 600 && len % 17 == 0) { 64 } else { 2 };
            for _ in 0..2 {
                let expected = dfa.matches_const(&input);
                memory.place(&input, alignments, |input| {
                    assert_eq!(dfa.matches(input), expected, "{dfa:?} at {len}")
                });
                verdicts[usize::from(expected)] += 1;
                input
                    .iter_mut()
                    .skip(len * 7 / 9)
                    .take(2)
                    .zip("é".bytes())
                    .for_each(|(byte, wide)| *byte = wide);
            }
        }
        assert!(!verdicts.contains(&0), "{dfa:?} must both match and fail");
    }
}

/// Characters of each length, whose columns are decided by their lead bytes, by leaves and by the trie.
const CHARACTERS: &[&str] = &[
    "a",
    " ",
    "ж",
    "Ж",
    "é",
    "×",
    "β",
    "ะ",
    "一",
    "語",
    "。",
    "한",
    "\u{D7A3}",
    "𝐀",
    "😀",
    "\u{40000}",
];
const NOT_UTF8: &[&[u8]] = &[
    b"\x80",
    b"\xC1\x81",
    b"\xD0",
    b"\xE0\x9F\x80",
    b"\xE8\xAA",
    b"\xED\xA0\x80",
    b"\xF0\x8F\x80\x80",
    b"\xF1\x80\x80",
    b"\xF4\x90\x80\x80",
    b"\xFF",
];

fn decoding_agrees_with_the_compact_table() {
    // Each counts, so that one wrong column shows. They have 3, 41 and 301 rows.
    let patterns = [2, 40, 300].map(|count| {
        format!(
            r"[^\p{{Ll}}\p{{Han}}]*(?:(?:[\p{{Ll}}\p{{Han}}][^\p{{Ll}}\p{{Han}}]*){{{count}}})*"
        )
    });
    let dfas = patterns
        .map(|pattern| load::byte_dfa(&load::dfa_tables(&Expr::pattern(&pattern), true, &[])));
    let (mut memory, numbers) = (Guarded::new(), Vec::from_iter(0..CHARACTERS.len() as u8));
    for len in (100..260).chain([3700, 3701, 9000]) {
        let text = noise(&numbers, len).into_iter().map(|nth| CHARACTERS[usize::from(nth)]);
        let text = text.collect::<String>().into_bytes();
        for dfa in dfas {
            let mut word = text.clone();
            while !dfa.matches_const(&word) {
                word.push(b'a');
            }
            let alignments = if len % 16 == 0 { 64 } else { 1 };
            memory.place(&word, alignments, |word| assert!(dfa.matches(word), "{dfa:?} at {len}"));
            for (nth, invalid) in NOT_UTF8.iter().enumerate() {
                let places = (0..=word.len()).rev().skip((len + 7 * nth) % 200);
                let at =
                    places.into_iter().find(|&at| str::from_utf8(&word[at..]).is_ok()).unwrap_or(0);
                let spoilt = [&word[..at], invalid, &word[at..]].concat();
                memory.place(&spoilt, 0, |spoilt| {
                    assert!(!dfa.matches(spoilt), "{invalid:?} at {at}")
                });
            }
        }
    }
}

fn prefilters_agree_with_the_bare_nfa() {
    let cases: [(&str, &[u8]); 12] = [
        ("(?-u)<[^>]{0,20}>!", b"<an element>!"),
        ("Z", b"Z"),
        (r"(?-u)\x00\x00", b"\0\0"),
        ("(?i)needle", b"NeedLe"),
        ("the", b"the"),
        ("a very long literal indeed", b"a very long literal indeed"),
        ("Watson|Holmes|Adler|Mycroft", b"Adler"),
        ("[0-9]", b"7"),
        ("[qrstz]", b"z"),
        ("(?-u)Baskerville|Reichenbach|Scotland Yard|Baker Street|[Bb]ohemia.", b"bohemia\0"),
        ("[A-Za-z]{8}", b"abcdEFGH"),
        (r#"(?-u)"[^"]*"|<"#, b"\"\""),
    ];
    let mut memory = Guarded::new();
    for (pattern, needle) in cases {
        let bare = Options { max_states: Some(0), ..load::options(true) };
        let bare = Search::for_each_target(pattern, &bare)[0].over_bytes();
        let force = |&engine| {
            Some(Search::new(pattern, true, &[engine]))
                .filter(|search| search.tables.engines()[0] == engine)
        };
        let searches: Vec<Search> = Role::Prefilter.engines().iter().filter_map(force).collect();
        assert!(searches.len() >= 4, "{pattern} must take each kind of prefilter");
        let matchers: Vec<_> = searches.iter().map(Search::over_bytes).collect();
        for len in 0..300_usize {
            // With no needle, and with one at the start, in the middle, and at the very end.
            for at in [None, Some(0), Some(len / 2), len.checked_sub(needle.len())] {
                let mut haystack = noise(b"-. .-.-e\xFF", len);
                haystack
                    .iter_mut()
                    .take(usize::from(needle[0] == b'"'))
                    .for_each(|byte| *byte = b'"');
                haystack
                    .iter_mut()
                    .skip(at.unwrap_or(len))
                    .zip(needle)
                    .for_each(|(byte, new)| *byte = *new);
                let expected = bare.find(&haystack).map(|found| found.range());
                // Only a search that goes to the end could read too far at some alignment.
                let alignments = if at.is_none_or(|at| at > len / 2) { 64 } else { 1 };
                memory.place(&haystack, alignments, |haystack| {
                    for matcher in &matchers {
                        let found = matcher.find(haystack).map(|found| found.range());
                        assert_eq!(found, expected, "{pattern} at {len}");
                    }
                });
            }
        }
    }
}

fn random_searches_agree_with_regex() {
    random::check_on_this_cpu(
        150,
        (random::pattern(true), random::haystacks(true)),
        |(pattern, haystacks)| {
            oracle::check_search(&pattern, true, &haystacks);
        },
    );
}

fn random_languages_agree_with_regex() {
    random::check_on_this_cpu(
        60,
        (random::pattern(true), random::haystacks(true)),
        |(pattern, haystacks)| {
            oracle::check_membership(&pattern, true, &haystacks);
        },
    );
}

/// Their first bytes are looked for after rewinding, which random patterns seldom call for.
fn windows_after_a_gap_agree_with_regex() {
    let pattern = (
        select(&["<", "[<é]", r"\b1", "(?:<|1 )", "<+", "<?"][..]),
        select(&[".{0,20}", "[^<]{0,30}?", ".*", r"(?s:.){14}", r"[\w ]{2,}"][..]),
        select(&["QZ", "(?:QZ|☃)", r"QZ\b", "QZ.{0,3}<"][..]),
    );
    let piece =
        select(&["<", "1 ", "é", "©", "QZ", "QZ", "☃", "\n", "a", "abcdefg", "so on and on"][..]);
    let used = std::cell::Cell::new(0);
    random::check_on_this_cpu(
        60,
        (pattern, vec(vec(piece, 0..40), 8)),
        |((first, gap, last), texts)| {
            let (pattern, texts) = (
                [first, gap, last].concat(),
                texts.iter().map(|pieces| pieces.concat().into_bytes()),
            );
            let prefilter = Search::new(&pattern, false, &[]).tables.search.prefilter;
            used.set(
                used.get() + usize::from(prefilter.is_some_and(|filter| filter.first.is_some())),
            );
            let texts: Vec<_> = texts.collect();
            oracle::check_search(&pattern, false, &texts);
        },
    );
    assert!(used.get() > 10);
}

fn a_lexer_skips_through_a_long_token_at_every_length_and_alignment() {
    kleene::bytes::lexer! { enum Token { Quoted = br"'(?:[^'\\]|\\.)*'", Comment = b"#.*" } }
    let mut memory = Guarded::new();
    for len in 0..200 {
        let inside = noise(b"ab\xFF#\0", len);
        let quoted = [b"'", &inside[..len / 3], br"\'", &inside[len / 3..], b"'"].concat();
        let text = [&quoted, &b"#"[..], &inside].concat();
        memory.place(&text, 64, |text| {
            let ends = Token::lex(text).map(|(token, span)| (token.is_ok(), span.end));
            assert!(ends.eq([(true, quoted.len()), (true, text.len())]), "at {len}");
        });
    }
}
