//! The engines that look for many patterns at once: those of lexers, and those of sets.

use super::{Saving, opening};
use crate::measure::Row;
use crate::model::{Model, Workload};
use crate::sets::{self, Case, WORDS, digest};
use crate::{corpus, lexer, load};
use kleene::__private::VECTORS;
use kleene::__private::lexer::{Lexeme, Lexicon, Memory, next};
use kleene_automata::expr::Expr;
use kleene_engines::Engine::{self, ByteRows, Keys, ShortPatterns};
use kleene_engines::{Compiler, Overrides, SetTables};
use kleene_languages::lexer::Rule;

pub const ENGINES: [Engine; 3] = [ByteRows, ShortPatterns, Keys];

pub fn lexers() -> Vec<Saving> {
    let race = |(name, rules, text): (&str, &[&str], String)| {
        let [with, without] = [&[][..], &[ByteRows]].map(|disabled| lexicon(rules, disabled));
        let text = opening(&text).as_bytes();
        (ByteRows, Row::race(name, text.len(), &[&|| lex(&with, text), &|| lex(&without, text)]))
    };
    lexer::cases().map(race).into()
}

fn lexicon(patterns: &[&str], disabled: &[Engine]) -> Lexicon {
    let rule = |&pattern: &&str| Rule { name: pattern.into(), language: Expr::pattern(pattern) };
    let options = load::options(false);
    let compiler = Compiler::new(&options, load::arena()).with(Overrides { forced: &[], disabled });
    let lexer = compiler.lexer(&Vec::from_iter(patterns.iter().map(rule)));
    Lexicon::new(lexer.expect("valid rules").tables)
}

/// A sum over the tokens.
fn lex(lexicon: &Lexicon, text: &[u8]) -> usize {
    let (mut at, mut sum, mut memory) = (0, 0, Memory::BLANK);
    while at < text.len() {
        match next(lexicon, text, at, false, &mut memory) {
            Lexeme::Token { rule, end } => (at, sum) = (end, sum + rule + end),
            Lexeme::Error | Lexeme::Unfinished => at += 1,
        }
    }
    sum
}

pub fn sets() -> Option<Vec<Saving>> {
    let (mut cases, agents) = (sets::cases()?, corpus("user-agents/agents.txt")?);
    let patterns = Vec::from_iter(corpus("user-agents/patterns.txt")?.lines().map(str::to_owned));
    for len in [5, 25, patterns.len()] {
        cases.extend(patterns.chunks(len).enumerate().take(5).map(|(nth, some)| Case {
            name: format!("{len} user-agent patterns, from line {}", nth * len + 1),
            patterns: some.to_vec(),
            haystack: agents.clone(),
        }));
    }
    Some(cases.iter().flat_map(set).collect())
}

fn set(Case { name, patterns, haystack }: &Case) -> Vec<Saving> {
    let compile = |disabled: &[Engine]| {
        let [large, _] =
            load::set_tables(patterns, &load::options(true), Overrides { forced: &[], disabled });
        large
    };
    let work = &Workload::new(Model::Grep, opening(haystack));
    let ways = [ShortPatterns, Keys];
    let plans = [0, 1, 2].map(|nth| compile(&ways[..nth]));
    let race = |(&engine, [with, without]): (&Engine, &[SetTables<'static>; 2])| {
        // The tables do not tell which engine made them, but they change if it was the one turned off.
        (with.table_bytes(VECTORS) != without.table_bytes(VECTORS)).then_some(())?;
        let [with, without] =
            [with, without].map(|tables| load::set::<WORDS, [u8]>(tables, patterns.len()));
        let count = |set: &kleene::bytes::RegexSet<WORDS>| {
            work.sum(|line| digest(set.matches(line.as_bytes())))
        };
        Some((engine, Row::race(name, work.bytes(), &[&|| count(&with), &|| count(&without)])))
    };
    ways.iter().zip(plans.array_windows()).filter_map(race).collect()
}
