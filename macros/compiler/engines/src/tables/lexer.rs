//! The tables of a `lexer!`.

use super::arrays::cells;
use super::dfa::Compact;
use super::layout::Layout;
use super::{byte_rows, dfa, looks, symbols};
use crate::plan::{Automaton, ByTarget, LexerPlan};
use kleene_automata::alphabet::Kind;
use kleene_automata::arena::Arena;
use kleene_automata::dfa::ContextDfa;
use kleene_format::cells::Width;
use kleene_format::dfa::{Dfa, Encoding};
use kleene_format::lexer::{Context, Lexer};
use kleene_format::looks::KINDS;

pub fn write<'a>(plan: &LexerPlan, arena: &'a Arena) -> ByTarget<Lexer<'a>> {
    let (dfa, context) = match &plan.automaton {
        Automaton::Token(encoded) => (Compact::new(encoded, arena).header, None),
        Automaton::Text(own) => in_context(own, plan.rules, arena),
    };
    let patience = plan.patience.map_or(u32::MAX, |patience| patience as u32);
    let compact = Lexer { dfa, context, patience, speed: None };
    let large = Lexer { speed: byte_rows::write(&compact, plan, arena), ..compact };
    ByTarget { large, small: for_small_target(compact) }
}

fn for_small_target(lexer: Lexer<'_>) -> Lexer<'_> {
    let Some(context) = lexer.context else {
        return Lexer { dfa: dfa::for_small_target(lexer.dfa), ..lexer };
    };
    let symbols = symbols::for_small_target(context.symbols);
    let dfa = Dfa { classes: symbols.classes, ..lexer.dfa };
    Lexer { dfa, context: Some(Context { symbols, ..context }), ..lexer }
}

fn in_context<'a>(
    ContextDfa { alphabet, dfa, verdicts }: &ContextDfa,
    rules: usize,
    arena: &'a Arena,
) -> (Dfa<'a>, Option<Context<'a>>) {
    let (symbols, columns) = symbols::write(alphabet, arena);
    let layout = Layout::new(dfa, dfa.columns, |state| usize::from(dfa.accepts(state)));
    let mut next = layout.cells(dfa, &columns);
    for (row, &state) in next.chunks_mut(dfa.columns).zip(&layout.rows) {
        row[symbols.edge] = dfa.rule(state).unwrap_or_default().0;
    }
    let width = Width::holding(next.len().max(rules).max(verdicts.len()) as u32);
    let mut starts = [0; KINDS];
    for (&kind, start) in alphabet.behind.iter().chain([&Kind::Edge]).zip(&dfa.starts) {
        starts[kind as usize] = layout.values[start.index()];
    }
    let mut rows = vec![0; verdicts.len() * KINDS];
    for (row, verdict) in rows.chunks_mut(KINDS).zip(verdicts) {
        row.iter_mut()
            .zip(verdict)
            .for_each(|(cell, rule)| *cell = rule.map_or(0, |own| own.0 + 1));
    }
    let header = Dfa {
        classes: symbols.classes,
        encoding: Encoding::Bytes,
        cells: arena.keep(cells(&next, width)),
        width,
        columns: dfa.columns,
        start: starts[Kind::Edge as usize] as usize,
        first_accepting: layout.rows.partition_point(|&state| !dfa.accepts(state)) * dfa.columns,
        summaries: &[],
        summary_len: 0,
        state_count: dfa.len() - 1,
        table_bytes: 0,
    };
    let [starts, verdicts] = [&starts[..], &rows].map(|own| arena.keep(cells(own, width)));
    (
        header,
        Some(Context { symbols, kinds: looks::kinds(alphabet, &columns, arena), starts, verdicts }),
    )
}
