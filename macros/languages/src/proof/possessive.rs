//! Warns of a repeat that looks possessive and is not, unless that is proved to make no difference.
//!
//! In `a++b` the two readings find the same matches, and in `a++a` they do not. The proof is of the
//! whole expression, since `"a++" + "a"` is the second of those.

use super::searches::{Findings, same};
use kleene_automata::context::Context;
use kleene_automata::error::Error;
use kleene_automata::expr::{Expr, Form, Operator, Text};
use kleene_automata::flag_setting::FlagSetting;
use kleene_automata::id::Origin;
use kleene_automata::limits::{DEFAULT_MAX_WORK, MAX_MESSAGES};
use kleene_automata::options::Options;
use kleene_automata::syntax::pattern::Source;
use kleene_automata::syntax::possessive::{Lookalike, spell_out};
use kleene_automata::work::Work;

/// The work that one proof may take, and that all those of one macro call may.
const PROOF_WORK: u64 = DEFAULT_MAX_WORK / 10;
const TOTAL_WORK: u64 = DEFAULT_MAX_WORK / 3;

/// How a macro matches its language.
#[derive(Clone, Copy, PartialEq)]
pub enum Usage {
    /// Anywhere in a haystack.
    Search,
    /// Against whole strings.
    Whole,
    /// In both ways.
    Both,
}

/// Reviews the expressions of one macro call.
pub struct PossessiveReview {
    usage: Usage,
    bytes: bool,
    work: Work,
    /// What it has found.
    pub warnings: Vec<Error>,
}

/// A lookalike, with its literal.
struct Suspect<'a> {
    literal: &'a Expr,
    setting: FlagSetting,
    lookalike: Lookalike,
}

impl PossessiveReview {
    pub fn new(usage: Usage, bytes: bool) -> Self {
        Self { usage, bytes, work: Work::new(TOTAL_WORK), warnings: Vec::new() }
    }

    pub fn review(&mut self, expr: &Expr) {
        self.parts(expr, FlagSetting::default(), self.usage);
    }

    /// Reviews the largest parts of `expr` that each spell out one pattern.
    fn parts(&mut self, expr: &Expr, setting: FlagSetting, usage: Usage) {
        if expr.walk().all(|part| part.form.has_priorities()) {
            return self.pattern(expr, setting, usage);
        }
        let usage = if let Form::Containing(_) = expr.form { Usage::Search } else { Usage::Whole };
        for operand in expr.operands() {
            self.parts(operand, setting.then(expr.form.setting()), usage);
        }
    }

    fn pattern(&mut self, expr: &Expr, outer: FlagSetting, usage: Usage) {
        let mut suspects = Vec::new();
        for (literal, inner) in expr.walk_with_flags() {
            if let Form::Pattern(text) = &literal.form {
                let setting = outer.then(inner);
                let lookalikes = Source::new(text, setting).lookalikes().into_iter();
                suspects.extend(lookalikes.map(|lookalike| Suspect {
                    literal,
                    setting,
                    lookalike,
                }));
            }
        }
        if suspects.is_empty() || self.warnings.len() >= MAX_MESSAGES {
            return;
        }
        let mut is_harmless = |mut count: usize| {
            let possessive = made_possessive(expr, &mut &suspects[..], &mut count);
            self.agree([expr.clone(), possessive], outer, usage)
        };
        if is_harmless(suspects.len()) {
            return;
        }
        // Halving finds one that makes a difference once all those before it are possessive.
        let (mut cleared, mut blamed) = (0, suspects.len());
        while blamed - cleared > 1 {
            let middle = (cleared + blamed) / 2;
            *(if is_harmless(middle) { &mut cleared } else { &mut blamed }) = middle;
        }
        self.warnings.extend(warning(&suspects[cleared]));
    }

    /// Whether it is proved that the two have the same matches and groups.
    fn agree(&mut self, readings: [Expr; 2], setting: FlagSetting, usage: Usage) -> bool {
        let origin = readings[0].origin;
        let bytes = self.bytes || readings[0].walk().any(Expr::is_byte_string);
        let options = Options { bytes, max_work: PROOF_WORK, ..Options::default() };
        let readings = readings.map(|reading| Form::Flags(setting, reading.into()).at(origin));
        let mut agree = |[plain, possessive]: &[Expr; 2]| {
            let proof = self.work.attempt(PROOF_WORK, |work| {
                let cx = &mut Context::new(&options);
                std::mem::swap(&mut cx.work, work);
                let verdict = same(cx, Findings::Captures, [plain, possessive]);
                std::mem::swap(&mut cx.work, work);
                verdict
            });
            proof.is_some()
        };
        (usage == Usage::Whole || agree(&readings))
            && (usage == Usage::Search || agree(&readings.map(|reading| anchored(reading, origin))))
    }
}

fn anchored(expr: Expr, origin: Origin) -> Expr {
    Form::Chain(Operator::Concat, vec![Expr::pattern(r"\A"), expr, Expr::pattern(r"\z")]).at(origin)
}

/// `expr`, in which the first `count` of the `suspects` are possessive. Each literal uses up its share of both.
fn made_possessive(expr: &Expr, suspects: &mut &[Suspect], count: &mut usize) -> Expr {
    let mut inner = |inner: &Expr| made_possessive(inner, suspects, count);
    let form = match &expr.form {
        Form::Chain(operator, operands) => {
            Form::Chain(*operator, operands.iter().map(inner).collect())
        }
        &Form::Repeat { inner: ref body, min, max } => {
            Form::Repeat { inner: inner(body).into(), min, max }
        }
        Form::Group(name, body) => Form::Group(name.clone(), inner(body).into()),
        Form::Flags(setting, body) => Form::Flags(*setting, inner(body).into()),
        Form::Pattern(text) => {
            let here = suspects.iter().take_while(|suspect| std::ptr::eq(suspect.literal, expr));
            let lookalikes = Vec::from_iter(here.map(|suspect| suspect.lookalike.clone()));
            let source = Source::new(text, FlagSetting::default());
            let spelt = spell_out(&source.text, &lookalikes, *count);
            *suspects = &suspects[lookalikes.len()..];
            *count = count.saturating_sub(lookalikes.len());
            Form::Pattern(match text {
                Text::Str(_) => Text::Str(spelt),
                Text::Bytes(_) => Text::Bytes(spelt.into_bytes()),
            })
        }
        other => other.clone(),
    };
    form.at(expr.origin)
}

fn warning(Suspect { literal, setting, lookalike }: &Suspect) -> Option<Error> {
    let Form::Pattern(text) = &literal.form else { return None };
    let place = Source::new(text, *setting).excerpt(lookalike.repeat.start..lookalike.mark + 1);
    let message = format!(
        "this repeat is not possessive here: in a pattern of `regex` it is a repeat of a repeat\n{place}\n\
         write `(?>x+)` for a possessive repeat, or `(?:x+)+` to keep this meaning"
    );
    Some(Error::at(literal.origin, message))
}
