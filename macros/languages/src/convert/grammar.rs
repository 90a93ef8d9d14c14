//! A right-linear grammar, with one name for each state of the minimal DFA.

use super::Bounded;
use super::class::{ClassWriter, NOTHING};
use crate::language::minimal_dfa;
use kleene_automata::context::Context;
use kleene_automata::error::Result;
use kleene_automata::expr::Expr;
use kleene_automata::intern::Memo;
use kleene_automata::options::Options;

/// The rules of a `grammar { .. }` with the same language, one to a line.
pub fn to_grammar(expr: &Expr, options: &Options) -> Result<String> {
    let cx = &mut Context::new(options);
    let (minimal, classes) = (minimal_dfa(cx, expr)?, ClassWriter::new(cx, expr));
    let prefix = if options.bytes { "b" } else { "" };
    let literal = |pattern: &str| match (pattern.contains('\\'), pattern.contains('"')) {
        (true, false) => format!("{prefix}r\"{pattern}\""),
        _ => format!("{prefix}{pattern:?}"),
    };
    if minimal.state_count() == 0 {
        return Ok(format!("S0 => {};\n", literal(NOTHING)));
    }
    let (mut text, mut known) = (Bounded::new(options.max_length), Memo::default());
    // The start state comes just after the dead one.
    for state in minimal.dfa.states().skip(1) {
        let edges = minimal.labelled_edges(state, &mut known, &mut |symbols| {
            cx.work.spend(200 * symbols.ranges().len())?;
            Ok(literal(&classes.write(&symbols)))
        })?;
        cx.work.spend(100 * edges.len())?;
        let mut alternatives: Vec<String> =
            edges.iter().map(|(label, next)| format!("{label} S{}", next.0 - 1)).collect();
        alternatives.extend(minimal.dfa.accepts(state).then(|| literal("")));
        text.push(&format!("S{} => {};\n", state.0 - 1, alternatives.join(" | ")))?;
    }
    Ok(text.text)
}
