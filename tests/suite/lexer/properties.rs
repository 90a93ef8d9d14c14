//! Random rules, against a lexer that tries each one in turn with the engine of `regex`.

use crate::support::{all_strings, load, random};
use kleene::__private::lexer::{self, Failed, Lexeme, Lexicon};
use kleene_compiler::expr::Expr;
use kleene_compiler::{Anchors, Options, Origin, Rule, compile_lexer};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use regex_automata::nfa::thompson::{self, pikevm::PikeVM};
use regex_automata::util::syntax;
use regex_automata::{Anchored, Input, MatchKind};
use regex_syntax::hir::{Hir, HirKind};

struct NaiveRule {
    engine: PikeVM,
    anchors: Anchors,
}

fn is_lazy(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(own) if !own.greedy && own.max != Some(own.min))
        || hir.kind().subs().iter().any(is_lazy)
}

impl NaiveRule {
    fn new(pattern: &str, anchors: Anchors) -> Self {
        let syntax = syntax::Config::new().utf8(false);
        let is_lazy = is_lazy(&syntax::parse_with(pattern, &syntax).unwrap());
        let kind = if is_lazy { MatchKind::LeftmostFirst } else { MatchKind::All };
        let mut builder = PikeVM::builder();
        builder.syntax(syntax).thompson(thompson::Config::new().utf8(false));
        Self {
            engine: builder.configure(PikeVM::config().match_kind(kind)).build(pattern).unwrap(),
            anchors,
        }
    }

    /// Where its token at `start` ends.
    fn end(&self, text: &[u8], start: usize, is_boundary: &dyn Fn(usize) -> bool) -> Option<usize> {
        let cache = &mut self.engine.create_cache();
        let mut find =
            |input: Input| Some(self.engine.find(cache, input.anchored(Anchored::Yes))?.end());
        match self.anchors {
            Anchors::Text => find(Input::new(text).range(start..)),
            Anchors::Token => (start..=text.len()).rfind(|&end| {
                is_boundary(end) && find(Input::new(&text[start..end])) == Some(end - start)
            }),
        }
    }
}

struct Case {
    /// For a large target, and for a small one.
    lexicons: [Lexicon; 2],
    kept: Vec<NaiveRule>,
    /// Each rule that was refused as one that can never win, and how many of the others come before it.
    useless: Vec<(NaiveRule, usize)>,
    bytes: bool,
}

impl Case {
    /// Leaves out the rules that the compiler refuses.
    fn new(mut patterns: Vec<String>, bytes: bool, anchors: Anchors) -> Self {
        let (options, mut useless) =
            (Options { anchors: Some(anchors), ..load::options(bytes) }, Vec::new());
        let tables = loop {
            let rule = |(at, pattern): (usize, &String)| {
                let language = Expr { origin: Origin::new(at), ..Expr::pattern(pattern) };
                Rule { name: at.to_string(), language }
            };
            let rules: Vec<Rule> = patterns.iter().enumerate().map(rule).collect();
            let error = match compile_lexer(&rules, &options, load::arena()) {
                Ok(lexer) => break lexer.tables,
                Err(mut errors) => errors.remove(0),
            };
            let at = error.origin.unwrap().index();
            let refused = NaiveRule::new(&patterns.remove(at), anchors);
            let is_empty = |text: &String| {
                (0..=text.len()).any(|at| {
                    refused.engine.is_match(
                        &mut refused.engine.create_cache(),
                        Input::new(text).range(at..at),
                    )
                })
            };
            if error.message.contains("never win") {
                assert!(!is_empty(&String::new()), "{error}");
                useless.push((refused, at));
            } else {
                let contexts = all_strings("a \n\ré", if anchors == Anchors::Text { 2 } else { 0 });
                assert!(
                    error.message.contains("empty string") && contexts.iter().any(is_empty),
                    "{error}"
                );
                // A rule that was of no use beside this one may be of some without it.
                useless.clear();
            }
        };
        let kept = patterns.iter().map(|pattern| NaiveRule::new(pattern, anchors)).collect();
        let mut small = tables.small;
        load::as_on_a_small_target(&mut small.dfa.classes);
        small
            .context
            .iter_mut()
            .for_each(|own| load::as_on_a_small_target(&mut own.symbols.classes));
        Self { lexicons: [tables.large, small].map(Lexicon::new), kept, useless, bytes }
    }

    fn boundaries(&self, text: &[u8]) -> impl Fn(usize) -> bool {
        move |at| self.bytes || text.get(at).is_none_or(|byte| byte & 0xC0 != 0x80)
    }

    fn naive(&self, text: &[u8], start: usize) -> Lexeme {
        let is_boundary = &self.boundaries(text);
        let ends: Vec<_> =
            self.kept.iter().map(|rule| rule.end(text, start, is_boundary)).collect();
        for (rule, earlier) in &self.useless {
            let end = rule.end(text, start, is_boundary);
            assert!(end <= ends[..*earlier].iter().copied().max().flatten(), "a rule could win");
        }
        match ends.iter().copied().max().flatten() {
            Some(end) => {
                Lexeme::Token { rule: ends.iter().position(|&own| own == Some(end)).unwrap(), end }
            }
            None => Lexeme::Error,
        }
    }

    /// The lexemes up to the first that is unfinished, by `next`.
    fn lex(&self, text: &[u8], mut next: impl FnMut(usize) -> Lexeme) -> Vec<Lexeme> {
        let (mut all, mut at) = (Vec::new(), 0);
        while at < text.len() {
            let lexeme = next(at);
            at = match lexeme {
                Lexeme::Token { end, .. } => end,
                Lexeme::Error => (at + 1..).find(|&at| self.boundaries(text)(at)).unwrap(),
                Lexeme::Unfinished => break,
            };
            all.push(lexeme);
        }
        all
    }

    fn check(&self, text: &[u8]) {
        let (expected, shown) = (self.lex(text, |at| self.naive(text, at)), text.escape_ascii());
        for lexicon in &self.lexicons {
            let lex = |text: &[u8], is_partial| {
                let mut failed = Failed::NONE;
                self.lex(text, |at| lexer::next(lexicon, text, at, is_partial, &mut failed))
            };
            assert_eq!(lex(text, false), expected, "in \"{shown}\"");
            for cut in (0..=text.len()).filter(|&cut| self.boundaries(text)(cut)) {
                assert!(
                    expected.starts_with(&lex(&text[..cut], true)),
                    "in \"{shown}\", cut at {cut}"
                );
            }
        }
    }
}

fn anchors() -> impl Strategy<Value = Anchors> {
    select(&[Anchors::Token, Anchors::Text][..])
}

#[test]
fn agrees_with_a_naive_lexer_wherever_the_text_is_cut() {
    for bytes in [false, true] {
        let cases = (vec(random::pattern(bytes), 1..5), anchors(), random::haystacks(bytes));
        random::check(400, cases, |(patterns, anchors, haystacks)| {
            let case = Case::new(patterns, bytes, anchors);
            haystacks.iter().filter(|text| text.len() < 80).for_each(|text| case.check(text));
        });
    }
}

/// Only a run that fails far from its token is remembered.
#[test]
fn agrees_where_runs_fail_far_ahead() {
    let rule = (random::small_pattern(), select(&["", "", "+c", "*b c", "+?c", "{2,}é"][..]))
        .prop_map(|(pattern, end)| format!("(?:{pattern}){end}"));
    let piece =
        (select(&["a", "a", "b", "ab", "aab", "c", " ", "é"][..]), select(&[1, 1, 2, 19, 45][..]));
    let text = vec(piece, 1..5)
        .prop_map(|all| all.iter().map(|own| own.0.repeat(own.1)).collect::<String>());
    random::check(
        150,
        (vec(rule, 1..5), any::<bool>(), vec(text, 4)),
        |(patterns, bytes, texts)| {
            let case = Case::new(patterns, bytes, Anchors::Text);
            texts.iter().for_each(|text| case.check(text.as_bytes()));
        },
    );
}

#[test]
fn a_partial_lexer_keeps_a_token_back_only_if_more_input_changes_it() {
    let (texts, endings) = (all_strings("ab ", 3), all_strings("ab ", 5));
    random::check(150, (vec(random::small_pattern(), 1..4), anchors()), |(patterns, anchors)| {
        if patterns.iter().any(|pattern| pattern.len() > 14 || pattern.contains('{')) {
            return;
        }
        for lexicon in &Case::new(patterns, false, anchors).lexicons {
            let first = |text: &str, is_partial| {
                lexer::next(lexicon, text.as_bytes(), 0, is_partial, &mut { Failed::NONE })
            };
            for text in &texts[1..] {
                let can_change = endings
                    .iter()
                    .any(|more| first(&format!("{text}{more}"), false) != first(text, false));
                assert_eq!(first(text, true) == Lexeme::Unfinished, can_change, "{text:?}");
            }
        }
    });
}
