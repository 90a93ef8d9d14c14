//! Everything that `regex!` emits.

use super::classes::ClassTable;
use super::{Section, bit_parallel, nfa, search_dfa, shortcuts, tagged};
use crate::alphabet::{Domain, STRAY, SymbolSet, word_characters};
use crate::classes::Alphabet;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::expr::Expr;
use crate::groups::GroupInfo;
use crate::limits::Limit;
use crate::options::Options;
use crate::search::{Plan, Start};
use crate::syntax::compose::compose;

/// A search's tables. The runtime's `Tables` says what each section is for.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct RegexTables {
    pub pattern: String,
    pub groups: GroupInfo,
    pub symbols: Section,
    pub shortcuts: Section,
    pub forward: Section,
    pub backward: Section,
    pub tagged: Section,
    pub nfa: Section,
    pub bits: Section,
    /// The words of stack that the NFA takes to find a span, and to find groups.
    pub scratch_words: [usize; 2],
}

/// Compiles a pattern for search.
pub fn compile_regex(expr: &Expr, options: &Options) -> Result<RegexTables> {
    let cx = &mut Context::new(options);
    let (source, parsed) =
        compose(expr, options.bytes, &mut cx.work).map_err(|error| error.or_at(expr.origin))?;
    let groups = GroupInfo::new(&parsed);
    let plan =
        Plan::new(cx, &parsed.hir, groups.names.len()).map_err(|error| error.or_at(expr.origin))?;
    let tables =
        write(cx, &plan, RegexTables { pattern: source.text, groups, ..RegexTables::default() });
    let needed = 8 * tables.scratch_words[0].max(tables.scratch_words[1]);
    if needed > options.max_stack {
        return Err(
            Error::from(Limit::Stack { needed, allowed: options.max_stack }).or_at(expr.origin)
        );
    }
    Ok(tables)
}

fn write(cx: &Context, plan: &Plan, mut tables: RegexTables) -> RegexTables {
    let classes = ClassTable::new(&plan.alphabet.classes, plan.alphabet.domain);
    let columns = [&classes.columns[..], &[plan.alphabet.len()]].concat();
    tables.symbols = symbols(
        plan.alphabet.domain,
        &plan.alphabet,
        &classes,
        plan.nfa.looks.contains_word_unicode(),
    );

    let mut exits = Vec::new();
    if let Some(dfa) = &plan.forward {
        let looping = shortcuts::looping_states(dfa, plan, plan.alphabet.domain);
        let exits_of = |state| looping.iter().find(|entry| entry.0 == state).map(|entry| entry.1);
        let rows = search_dfa::write(
            dfa,
            &columns,
            |state| exits_of(state).is_some(),
            &mut tables.forward,
        );
        exits = rows.into_iter().take(1 + looping.len()).filter_map(exits_of).collect();
    } else if cx.options.max_states != Some(0) {
        tables.bits = bit_parallel::write(plan, &columns).unwrap_or_default();
    }
    tables.shortcuts = shortcuts::write(&exits, plan.prefilter.as_ref());
    match &plan.start {
        Start::Known => _ = tables.backward.number(0),
        Start::Before(len) => _ = tables.backward.number(1).number(*len),
        Start::Dfa(dfa) => {
            _ = search_dfa::write(dfa, &columns, |_| false, tables.backward.number(2))
        }
        Start::Nfa => _ = tables.backward.number(3),
    }
    tables.tagged = plan
        .tagged
        .as_ref()
        .and_then(|dfa| tagged::write(dfa, &columns, plan.is_anchored))
        .unwrap_or_default();

    let slots = 2 * (tables.groups.names.len() - 1);
    let needs = [
        plan.forward.is_none() || matches!(plan.start, Start::Nfa),
        slots > 0 && tables.tagged.is_absent(),
    ];
    if needs.contains(&true) {
        let table = nfa::write(plan, &columns, slots);
        tables.scratch_words = [0, 1].map(|part| if needs[part] { table.words[part] } else { 0 });
        tables.nfa = table.section;
    }
    tables
}

fn symbols(domain: Domain, alphabet: &Alphabet, classes: &ClassTable, sees_words: bool) -> Section {
    let (reading, by_neighbours) = match domain {
        Domain::Bytes => (0, 0..0),
        Domain::Chars => (1, 0..0),
        Domain::LossyChars => (2, STRAY..STRAY + 3),
        Domain::AnnotatedBytes => (3, 0x80..0x80 * 10),
    };
    let mut columns = vec![0; by_neighbours.len()];
    for (class, &column) in
        alphabet.classes.iter().zip(&classes.columns).filter(|_| !by_neighbours.is_empty())
    {
        let members =
            class.intersection(&SymbolSet::range(by_neighbours.start, by_neighbours.end - 1));
        members
            .symbols()
            .for_each(|symbol| columns[(symbol - by_neighbours.start) as usize] = column as u32);
    }
    let mut section = Section::default();
    classes.write(section.number(reading));
    section.number(alphabet.len()).cells(&columns, 2);
    if sees_words && !by_neighbours.is_empty() {
        let words =
            [Domain::Chars.universe().difference(word_characters()), word_characters().clone()];
        ClassTable::new(&words, Domain::Chars).write(&mut section);
    }
    section
}
