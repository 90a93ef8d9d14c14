//! Random rules, against a lexer that tries each one in turn with the engine of `regex`, or
//! by the definition of look-around.

use kleene::__private::lexer::{self, Lexeme, Lexicon, Memory, Outlook, TokenPath};
use kleene_automata::expr::Expr;
use kleene_automata::id::Origin;
use kleene_automata::options::{Anchors, Options};
use kleene_engines::{Compiler, Target};
use kleene_languages::lexer::Rule;
use kleene_testing::shape::{Count, OPENERS, Shape, Trial};
use kleene_testing::{all_strings, load, random};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use regex_automata::nfa::thompson::{self, pikevm::PikeVM};
use regex_automata::util::syntax;
use regex_automata::{Anchored, Input, MatchKind};
use regex_syntax::hir::{Hir, HirKind};
use std::cell::Cell;

/// A rule, and another way to find its tokens.
trait Naive {
    fn pattern(&self) -> String;

    /// Where its token at `start` ends.
    fn end(&self, text: &[u8], start: usize, is_boundary: &dyn Fn(usize) -> bool) -> Option<usize>;

    /// Whether it matches the empty string in some short text. `None` if that would prove nothing.
    fn may_be_empty(&self) -> Option<bool>;
}

struct NaiveRule {
    pattern: String,
    engine: PikeVM,
    anchors: Anchors,
}

fn is_lazy(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(repeat) if !repeat.greedy && repeat.max != Some(repeat.min))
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
            pattern: pattern.to_owned(),
            engine: builder.configure(PikeVM::config().match_kind(kind)).build(pattern).unwrap(),
            anchors,
        }
    }
}

impl Naive for NaiveRule {
    fn pattern(&self) -> String {
        self.pattern.clone()
    }

    fn may_be_empty(&self) -> Option<bool> {
        let contexts = all_strings("a \n\ré", if self.anchors == Anchors::Text { 2 } else { 0 });
        let cache = &mut self.engine.create_cache();
        Some(contexts.iter().any(|text| {
            (0..=text.len()).any(|at| self.engine.is_match(cache, Input::new(text).range(at..at)))
        }))
    }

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

/// A rule with look-around, and whether it is over bytes.
impl Naive for (Shape, bool) {
    fn pattern(&self) -> String {
        self.0.to_string()
    }

    fn may_be_empty(&self) -> Option<bool> {
        None
    }

    fn end(&self, text: &[u8], start: usize, _: &dyn Fn(usize) -> bool) -> Option<usize> {
        let is_lazy = |part: &Shape| matches!(part, Shape::Repeat(_, count) if !count.is_greedy);
        let (trial, longest) = (Trial::new(text, self.1), Cell::new(None));
        trial.attempt(&self.0, start, &|end| {
            longest.set(longest.get().max(Some(end)));
            self.0.count(&is_lazy) > 0
        });
        assert!(!trial.gave_up());
        longest.get()
    }
}

struct Case<R> {
    /// For a large target, and for a small one.
    lexicons: [Lexicon; 2],
    kept: Vec<R>,
    /// Each rule that was refused as one that can never win, and how many of the others come before it.
    useless: Vec<(R, usize)>,
    bytes: bool,
}

impl Case<NaiveRule> {
    fn new(patterns: Vec<String>, bytes: bool, anchors: Anchors) -> Self {
        Self::of(
            patterns.iter().map(|pattern| NaiveRule::new(pattern, anchors)).collect(),
            bytes,
            anchors,
        )
    }
}

impl<R: Naive> Case<R> {
    /// Leaves out the rules that the compiler refuses.
    fn of(mut kept: Vec<R>, bytes: bool, anchors: Anchors) -> Self {
        let (options, mut useless) =
            (Options { anchors: Some(anchors), ..load::options(bytes) }, Vec::new());
        let [large, mut small] = loop {
            let rule = |(at, naive): (usize, &R)| {
                let language = Expr { origin: Origin::new(at), ..Expr::pattern(&naive.pattern()) };
                Rule { name: at.to_string(), language }
            };
            let rules: Vec<Rule> = kept.iter().enumerate().map(rule).collect();
            let compiler = Compiler::new(&options, load::arena());
            let error = match compiler.lexer(&rules) {
                Ok(large) => {
                    break [large, compiler.for_target(Target::Small).lexer(&rules).unwrap()]
                        .map(|lexer| lexer.tables);
                }
                Err(mut errors) => errors.remove(0),
            };
            let at = error.origin.unwrap_or_else(|| panic!("{error}")).index();
            let refused = kept.remove(at);
            if error.message.contains("never win") {
                assert_eq!(refused.end(b"", 0, &|_| true), None, "{error}");
                useless.push((refused, at));
            } else {
                assert!(error.message.contains("empty string"), "{error}");
                assert_ne!(refused.may_be_empty(), Some(false), "{error}");
                // A rule that was of no use beside this one may be of some without it.
                useless.clear();
            }
        };
        load::as_on_a_small_target(&mut small.dfa.classes);
        small
            .context
            .iter_mut()
            .for_each(|context| load::as_on_a_small_target(&mut context.symbols.classes));
        Self { lexicons: [large, small].map(Lexicon::new), kept, useless, bytes }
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
            Some(end) => Lexeme::Token {
                rule: ends.iter().position(|&reached| reached == Some(end)).unwrap(),
                end,
            },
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
                let mut memory = Memory::BLANK;
                self.lex(text, |at| lexer::next(lexicon, text, at, is_partial, &mut memory))
            };
            assert_eq!(lex(text, false), expected, "in \"{shown}\"");
            for cut in (0..=text.len()).filter(|&cut| self.boundaries(text)(cut)) {
                assert!(
                    expected.starts_with(&lex(&text[..cut], true)),
                    "in \"{shown}\", cut at {cut}"
                );
            }
            for step in [1, 3] {
                assert_eq!(
                    self.streamed(lexicon, text, step),
                    expected,
                    "in \"{shown}\", by {step}"
                );
            }
        }
    }

    /// The lexemes of a text that grows by `step`, and loses all that its lexicon says is needless.
    fn streamed(&self, lexicon: &Lexicon, text: &[u8], step: usize) -> Vec<Lexeme> {
        let (mut path, mut gone, mut end) = (TokenPath::NONE, 0, 0);
        // A window keeps back a character that is cut short.
        let is_whole = |at: usize| text.get(at).is_none_or(|byte| byte & 0xC0 != 0x80);
        self.lex(text, |at| {
            loop {
                match path.next(lexicon, &text[gone..end], at - gone, || end < text.len()) {
                    Outlook::Lexeme(Lexeme::Unfinished) => {}
                    Outlook::Lexeme(Lexeme::Token { rule, end }) => {
                        return Lexeme::Token { rule, end: gone + end };
                    }
                    Outlook::Lexeme(error) => return error,
                    Outlook::Lost(_) => unreachable!(),
                }
                assert!(end < text.len());
                end = ((end + step).min(text.len())..).find(|&end| is_whole(end)).unwrap();
                if let Some(demands) = lexicon.demands() {
                    let mut starts = (gone..=at).rev().filter(|&at| is_whole(at));
                    let kept = starts.nth(demands.history).unwrap_or(gone);
                    path.shift::<&Lexicon>(kept - gone);
                    gone = kept;
                }
            }
        })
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
        .prop_map(|all| all.iter().map(|run| run.0.repeat(run.1)).collect::<String>());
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
                lexer::next(lexicon, text.as_bytes(), 0, is_partial, &mut { Memory::BLANK })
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

/// A row of atoms, repeats, look-arounds and atomic groups. None of its own repeats is of what may be empty, so a
/// trial is quick. Nor is one inside a look-around lazy, since that does not make the rule so.
fn looking_rule(
    atoms: &'static [&'static str],
    looks: &'static [&'static str],
) -> BoxedStrategy<Shape> {
    let row = move |is_greedy: BoxedStrategy<bool>, other: BoxedStrategy<Shape>| {
        let counts = select(&[(0, None), (1, None), (0, Some(1)), (1, Some(3))][..]);
        let repeat =
            (select(atoms), counts, is_greedy).prop_map(|(atom, (min, max), is_greedy)| {
                Shape::Repeat(Shape::Atom(atom).into(), Count { min, max, is_greedy })
            });
        let part = prop_oneof![3 => select(atoms).prop_map(Shape::Atom), 3 => repeat, 3 => other];
        vec(part, 1..4).prop_map(Shape::Concat)
    };
    let body = row(Just(true).boxed(), select(looks).prop_map(Shape::Atom).boxed());
    let body = body.boxed();
    let atomic =
        vec(body.clone(), 1..3).prop_map(|branches| Shape::Atomic(Shape::Union(branches).into()));
    let around =
        (select(&OPENERS), body).prop_map(|(opener, body)| Shape::Around(opener, body.into()));
    let other =
        prop_oneof![5 => around, 2 => atomic, 1 => select(looks).prop_map(Shape::Atom)].boxed();
    let branch = row(prop::bool::weighted(0.7).boxed(), other);
    vec(branch, 1..3).prop_map(Shape::Union).boxed()
}

#[test]
fn look_around_agrees_with_its_definition_wherever_the_text_is_cut() {
    const ATOMS: &[&str] = &["a", "a", "b", "ab", "[ab]", "c", " ", ".", "[^a]", "é", "[a-cé]"];
    for (bytes, anchors, looks) in [
        (false, Anchors::Token, &["a", "b"][..]),
        (false, Anchors::Text, &["a", "$", "(?m:^)", r"\b"]),
        (true, Anchors::Text, &["a", "$", r"\b", r"(?-u:\xFF)"]),
    ] {
        let cases = (vec(looking_rule(ATOMS, looks), 1..5), random::haystacks(bytes));
        random::check(200, cases, |(shapes, haystacks)| {
            let case =
                Case::of(shapes.into_iter().map(|shape| (shape, bytes)).collect(), bytes, anchors);
            haystacks.iter().filter(|text| text.len() < 20).for_each(|text| case.check(text));
        });
    }
}

/// Only a long run of the oracle is remembered.
#[test]
fn look_around_agrees_where_it_looks_far() {
    let far = |(atom, end, opener): (_, _, _)| {
        let any =
            Shape::Repeat(Shape::Atom(atom).into(), Count { min: 0, max: None, is_greedy: true });
        Shape::Around(opener, Shape::Concat(vec![any, Shape::Atom(end)]).into())
    };
    let look = (select(&["[ab]", "a", "..", "."]), select(&["c", "b", " ", "é"]), select(&OPENERS));
    let rule =
        (select(&["a", "b", "[ab]", "ab"]), any::<[bool; 2]>(), select(&["", "", "c"]), look);
    let rule = rule.prop_map(move |(atom, [repeats, is_greedy], end, look)| {
        let count = Count { min: 1, max: (!repeats).then_some(2), is_greedy };
        let first = Shape::Repeat(Shape::Atom(atom).into(), count);
        (Shape::Concat(vec![first, Shape::Atom(end), far(look)]), false)
    });
    let piece = (select(&["a", "a", "b", "ab", "c", " ", "é"]), select(&[1, 1, 2, 19]));
    let text = vec(piece, 1..5)
        .prop_map(|all| String::from_iter(all.iter().map(|run| run.0.repeat(run.1))));
    random::check(100, (vec(rule, 1..5), vec(text, 4)), |(rules, texts)| {
        let case = Case::of(rules, false, Anchors::Token);
        texts.iter().filter(|text| text.len() < 64).for_each(|text| case.check(text.as_bytes()));
    });
}
