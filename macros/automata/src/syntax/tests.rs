//! Parsing gives what `regex-syntax` alone would: the same `Hir`, or the same error in one place.

use super::excerpt::excerpt;
use super::pattern::Source;
use crate::id::Origin;
use crate::intern::Memo;
use crate::work::Work;
use regex_syntax::ParserBuilder;
use regex_syntax::ast::ErrorKind;
use regex_syntax::hir::Hir;

const SETTINGS: &str = "i i i -i u -u i-u iu x -x ix s m R mR U -s";
const ATOMS: &str = r"a k K ſ ß é σ 中 1 _ . ^ $ \b \B \< \b{start} \b{end-half} \A \x6B \xE9 \x{E9}
    \u212A \n \w \W \d \s \S \pL \PL \p{Lu} \P{Ll} \p{sc!=Greek} \P{sc!=Greek} \p{Zl} \P{Any} \p{Nope}
    [ab] [a~b] [^k] ~ (?:) (?<name>a)";
const ITEMS: &str = r"a k K s ß ẞ σ ǅ İ 中 a-z K-M \x00-\x7F \x80-\xFF \xE9 ~ \x{100}-\x{2200} \n
    \x{D7FF} \x{E000} \x00-\x{D7FF} \x{E000}-\x{FFFF} \w \W \s \D \p{Lu} \P{Lu} \p{Lt} \p{Greek} \p{Zl}
    \P{Any} \p{gc=Nope} [:upper:] [:^lower:] [:^ascii:]";
const REPEATS: &str = "* + ? *? {0} {1} {2,} {2,3}?";

/// Patterns from a linear congruential generator, so the crate needs no dependency for them.
struct Patterns(u64);

impl Patterns {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as usize % bound
    }

    /// One of the words of `list`, in which `~` is a space.
    fn pick(&mut self, list: &str) -> String {
        let words: Vec<&str> = list.split_whitespace().collect();
        words[self.below(words.len())].replace('~', " ")
    }

    fn pattern(&mut self, depth: usize) -> String {
        let part = |_| match self.below(if depth == 0 { 8 } else { 12 }) {
            0..3 => self.pick(ATOMS),
            3..5 => self.class(2),
            5..7 => format!("(?{})", self.pick(SETTINGS)),
            7 => "|".to_owned(),
            8..10 => format!("(?{}:{})", self.pick(SETTINGS), self.pattern(depth - 1)),
            10 => format!("({})", self.pattern(depth - 1)),
            _ => format!("(?:{}){}", self.pattern(depth - 1), self.pick(REPEATS)),
        };
        (0..2 + depth).map(part).collect()
    }

    fn class(&mut self, depth: usize) -> String {
        let mut class = ["[", "[^"][self.below(2)].to_owned();
        for at in 0..=self.below(3) {
            class += ["", "", "", "&&", "--", "~~"][if at == 0 { 0 } else { self.below(6) }];
            let is_nested = depth > 0 && self.below(4) == 0;
            class += &if is_nested { self.class(depth - 1) } else { self.pick(ITEMS) };
        }
        class + "]"
    }
}

/// Returns whether the pattern is valid.
fn compare(text: &str, unicode: bool, bytes: bool, known: &mut Memo<Hir>) -> bool {
    let setting = crate::flag_setting::FlagSetting::parse(if unicode { "" } else { "-u" }).unwrap();
    let source = Source { text: text.to_owned(), setting };
    let ours = source.parse_sharing(bytes, Origin(0), known, &mut Work::new(u64::MAX));
    let theirs = ParserBuilder::new().unicode(unicode).utf8(!bytes).build().parse(text);
    let case = format!("{text:?} with unicode {unicode}, bytes {bytes}");
    let (what, span) = match &theirs {
        Ok(hir) => {
            assert_eq!(ours.map(|parsed| parsed.hir).as_ref(), Ok(hir), "{case}");
            return true;
        }
        // Groups may share a name here, so such a pattern is held to what it is with no names.
        Err(regex_syntax::Error::Parse(error))
            if matches!(error.kind(), ErrorKind::GroupNameDuplicate { .. }) =>
        {
            let is_valid = compare(&text.replace("?<name>", ""), unicode, bytes, known);
            assert!(is_valid || ours.is_err(), "{case} was accepted");
            return is_valid;
        }
        Err(regex_syntax::Error::Parse(error)) => (error.kind().to_string(), error.span()),
        Err(regex_syntax::Error::Translate(error)) => (error.kind().to_string(), error.span()),
        Err(other) => panic!("{other}"),
    };
    let place = excerpt(text, span.start.offset..span.end.offset);
    let message = ours.err().unwrap_or_else(|| panic!("{case} was accepted")).message;
    // What another dialect has is named for what it is there.
    assert!(
        message.starts_with(&format!("invalid pattern: {what}\n{place}\n"))
            || message.contains(&format!(" is not supported\n{place}\n")),
        "{case}: {message}"
    );
    false
}

#[test]
fn random_patterns_mean_the_same() {
    let cases = std::env::var("KLEENE_CASES").map_or(2000, |cases| cases.parse().unwrap());
    // One memo serves them all, so a key that leaves something out gives a wrong answer.
    let (mut patterns, mut known, mut valid) = (Patterns(1956), Memo::default(), 0);
    for _ in 0..cases {
        let text = ["", "(?i)"][patterns.below(2)].to_owned() + &patterns.pattern(2);
        valid +=
            usize::from(compare(&text, patterns.below(5) > 0, patterns.below(2) > 0, &mut known));
    }
    assert!(valid > cases / 3 && valid < cases, "{valid} of {cases} were valid");
}

#[test]
fn many_branches_of_classes_mean_the_same() {
    let mut patterns = Patterns(7);
    for (front, back) in [("", ""), ("x", ""), ("", "|xy"), ("x", "|xyz")] {
        let branch = |_| {
            format!("{front}[{}\\x{{{:X}}}]", patterns.pick("a é \\d"), 0x100 + patterns.below(99))
        };
        let text = (0..40).map(branch).collect::<Vec<_>>().join("|") + back;
        assert!(compare(&text, true, false, &mut Memo::default()));
    }
}
