//! The tables of a `lexer!`.

use super::around::{self, numbers};
use super::arrays::{cells, values};
use super::dfa::Compact;
use super::layout::Layout;
use super::{byte_rows, dfa, looks, symbols};
use crate::arena::Arena;
use crate::plan::{Automaton, LexerPlan, Profile};
use crate::reach::met;
use kleene_automata::alphabet::Kind;
use kleene_automata::dfa::{self as automata, DEAD};
use kleene_automata::id::DfaState;
use kleene_automata::lexer::{AroundLexerDfa, ContextDfa, Question};
use kleene_format::around::Numbers;
use kleene_format::cells::Width;
use kleene_format::dfa::{Dfa, Encoding};
use kleene_format::layout::Layout::Dense;
use kleene_format::lexer::{Context, Lexer, LookAround};
use kleene_format::looks::KINDS;
use kleene_format::symbols::Symbols;

pub(crate) fn write<'a>(plan: &LexerPlan, profile: Profile, arena: &'a Arena) -> Lexer<'a> {
    let mut first_final = 0;
    let (dfa, context) = match &plan.automaton {
        Automaton::Token(encoded) => {
            let compact = Compact::new(encoded, profile, arena);
            first_final = compact.first_final;
            (compact.header, None)
        }
        Automaton::Text(in_text) => in_context(in_text, plan.rules, profile, arena),
        Automaton::Around(around) => with_look_around(around, plan, profile, arena),
    };
    let (patience, long_paths) =
        plan.failures.map_or((u32::MAX, 0), |paths| (paths.patience as u32, paths.most));
    let history = plan.hindsight.try_into().unwrap_or(u32::MAX);
    let dense = Lexer { dfa, context, patience, long_paths, first_final, history, speed: None };
    match dense.context {
        _ if !profile.is_compact() => {
            Lexer { speed: byte_rows::write(&dense, plan, arena), ..dense }
        }
        None => {
            let mut firsts = [first_final];
            let dfa = dfa::with_roles((dfa, &mut firsts), Some(plan.rules), profile, arena);
            Lexer { dfa, first_final: firsts[0], ..dense }
        }
        Some(context) => {
            let (dfa, context) = for_profile((dfa, context), profile, arena);
            Lexer { dfa, context: Some(context), ..dense }
        }
    }
}

/// A context holds states too, in cells as wide as the DFA's.
fn for_profile<'a>(
    (mut dfa, mut context): (Dfa<'a>, Context<'a>),
    profile: Profile,
    arena: &'a Arena,
) -> (Dfa<'a>, Context<'a>) {
    context.symbols = symbols::for_profile(context.symbols, profile);
    dfa.classes = context.symbols.classes;
    let verdicts = values(context.verdicts, dfa.width);
    let rows = verdicts.len() * dfa.width.bytes() / context.starts.len();
    let greatest = verdicts.iter().fold(rows, |most, &verdict| most.max(verdict as usize));
    let Some(packed) = dfa::pack((&dfa, &[]), Some(greatest), profile) else {
        return (dfa, context);
    };
    context.starts = arena.keep(packed.states(context.starts, dfa.width));
    context.verdicts = arena.keep(cells(&verdicts, packed.width));
    if let Some(LookAround { starts, .. }) = &mut context.look_around {
        let bytes = arena.keep(packed.states(starts.bytes, starts.width));
        *starts = Numbers { bytes, width: packed.width };
    }
    (dfa::with_rows(dfa, packed, arena), context)
}

/// A table with no start state yet, whose cells can hold `most` too, and the value of each state.
fn table<'a>(
    dfa: &automata::Dfa,
    (symbols, columns): (&Symbols<'a>, &[usize]),
    most: usize,
    arena: &'a Arena,
) -> (Dfa<'a>, Vec<u32>) {
    let layout = Layout::new(dfa, dfa.columns, |state| usize::from(dfa.accepts(state)));
    let mut next = layout.cells(dfa, columns);
    for (row, &state) in next.chunks_mut(dfa.columns).zip(&layout.rows) {
        row[symbols.edge] = dfa.rule(state).unwrap_or_default().0;
    }
    let width = Width::holding(next.len().max(most) as u32);
    let header = Dfa {
        classes: symbols.classes,
        encoding: Encoding::Bytes,
        cells: arena.keep(cells(&next, width)),
        width,
        layout: Dense,
        columns: dfa.columns,
        start: 0,
        first_accepting: layout.rows.partition_point(|&state| !dfa.accepts(state)) * dfa.columns,
        summaries: &[],
        summary_len: 0,
    };
    (header, layout.values)
}

fn in_context<'a>(
    ContextDfa { alphabet, dfa, verdicts }: &ContextDfa,
    rules: usize,
    profile: Profile,
    arena: &'a Arena,
) -> (Dfa<'a>, Option<Context<'a>>) {
    let (symbols, columns) = symbols::write(alphabet, profile, arena);
    let (header, values) = table(dfa, (&symbols, &columns), rules.max(verdicts.len()), arena);
    let mut starts = [0; KINDS];
    for (&kind, start) in alphabet.behind.iter().chain([&Kind::Edge]).zip(&dfa.starts) {
        starts[kind as usize] = values[start.index()];
    }
    let mut rows = vec![0; verdicts.len() * KINDS];
    for (row, verdict) in rows.chunks_mut(KINDS).zip(verdicts) {
        row.iter_mut()
            .zip(verdict)
            .for_each(|(cell, rule)| *cell = rule.map_or(0, |winner| winner.0 + 1));
    }
    let header = Dfa { start: starts[Kind::Edge as usize] as usize, ..header };
    let [starts, verdicts] =
        [&starts[..], &rows].map(|values| arena.keep(cells(values, header.width)));
    let kinds = looks::kinds(alphabet, &columns, arena);
    (header, Some(Context { symbols, kinds, starts, verdicts, look_around: None }))
}

fn with_look_around<'a>(
    AroundLexerDfa { alphabet, dfa, contexts, oracle, verdicts, questions, .. }: &AroundLexerDfa,
    LexerPlan { rules, long_paths, .. }: &LexerPlan,
    profile: Profile,
    arena: &'a Arena,
) -> (Dfa<'a>, Option<Context<'a>>) {
    let (symbols, columns) = symbols::write(alphabet, profile, arena);
    let most = verdicts.len().max(rules + questions.len());
    let (header, values) = table(dfa, (&symbols, &columns), most, arena);
    let start_in = |context: DfaState| values[dfa.starts[context.index()].index()];

    let (mut starts, mut is_doubtful) = (vec![start_in(contexts.starts[0]); dfa.columns], false);
    for (class, &column) in columns.iter().enumerate().take(alphabet.len()) {
        let mut all =
            met(contexts).into_iter().map(|context| start_in(contexts.row(context)[class]));
        let first = all.next().filter(|&first| all.all(|other| other == first));
        is_doubtful |= first.is_none();
        starts[column] = first.unwrap_or(values[DEAD.index()]);
    }
    let mut rows = vec![0; verdicts.len() * dfa.columns];
    for (row, verdict) in rows.chunks_mut(dfa.columns).zip(verdicts) {
        verdict
            .iter()
            .zip(&columns)
            .for_each(|(outcome, &column)| row[column] = outcome.number(*rules));
    }
    let question =
        |asking: &Question| [asking.asked.0, asking.yes.number(*rules), asking.no.number(*rules)];
    let look_around = LookAround {
        contexts: is_doubtful.then(|| around::contexts(contexts, &columns, arena)),
        starts: numbers(
            &contexts.states().filter(|_| is_doubtful).map(start_in).collect::<Vec<_>>(),
            arena,
        ),
        oracle: around::oracle(
            (oracle, !questions.is_empty()),
            long_paths.as_ref(),
            &columns,
            arena,
        ),
        questions: numbers(
            questions.iter().map(question).collect::<Vec<_>>().as_flattened(),
            arena,
        ),
        rules: *rules,
    };
    let header = Dfa { start: starts[symbols.edge] as usize, ..header };
    let [starts, verdicts] = [&starts, &rows].map(|values| arena.keep(cells(values, header.width)));
    (
        header,
        Some(Context { symbols, kinds: &[], starts, verdicts, look_around: Some(look_around) }),
    )
}
