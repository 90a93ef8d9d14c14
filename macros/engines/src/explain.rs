//! Says in words what a search's tables hold.

use crate::engine::Engine;
use crate::tables::{Rereading, SearchTables, size};
use kleene_automata::limits::{DEFAULT_MAX_STATES, digits};
use kleene_automata::options::Options;
use kleene_format::Describe;
use kleene_format::around::{AroundGroups, AroundVm, Numbers};
use kleene_format::attempts::{AnchoredDfa, Attempts};
use kleene_format::compact_program::CompactProgram;
use kleene_format::layout::Layout;
use kleene_format::pike_vm::PikeVm;
use kleene_format::search::{EndEngine, GroupEngine, Search, StartEngine};
use kleene_format::search_dfa::SearchDfa;
use kleene_format::sequence::Step;
use kleene_format::tagged_dfa::{Cell, TaggedDfa};
use kleene_format::vectors::Vectors;

/// What `explain!` says.
pub fn explain(tables: &SearchTables, vectors: Vectors, options: &Options) -> String {
    let tables = &SearchTables { search: tables.search.usable_by(vectors), ..*tables };
    let search @ Search {
        symbols, prefilter, sequence, end, start, groups, program_jobs: jobs, ..
    } = tables.search;
    let [finder, for_end, for_start, _, in_blocks] = tables.engines().map(Engine::name);
    let columns = symbols.columns();
    let sized = |name: &str, states: usize, unit: &str, header: &dyn Describe| {
        format!("{name}, {}, {}", count(states, unit), count(size(header), "byte"))
    };
    let dfa = |name: &str, states: usize, dfa: &SearchDfa| {
        let rows = if dfa.table.layout == Layout::Sparse { " in sparse rows" } else { "" };
        sized(name, states, "state", dfa) + rows
    };
    let compact = |program: &CompactProgram| {
        let scope = if program.searches { "" } else { " from one start" };
        let (name, bytes) = (Engine::CompactProgram.name(), count(size(program), "byte"));
        format!("{name}, {bytes}, proved linear{scope}")
    };
    let nfa = |nfa: &PikeVm| sized(Engine::PikeVm.name(), nfa.state_count(), "state", nfa);
    let program = search.program.map_or_else(String::new, |program| {
        let proof = if program.is_linear { "proved" } else { "not proved" };
        format!(
            "{}, {}, {proof} linear from one start",
            Engine::Program.name(),
            count(size(&program), "byte")
        )
    });
    let tagged = |dfa: &TaggedDfa| {
        sized(Engine::TaggedDfa.name(), dfa.cells.len() / Cell::SIZE / columns - 1, "state", dfa)
    };
    let attempts = |attempts: &Attempts| {
        let engine = match &attempts.dfa {
            Some(dfa @ AnchoredDfa { table, .. }) => {
                sized(Engine::AnchoredDfa.name(), table.states, "state", dfa)
            }
            None => program.clone(),
        };
        let guard = if jobs.guards && attempts.dfa.is_some() {
            program.clone() + FALLBACK
        } else {
            String::new()
        };
        format!("{engine}{FALLBACK}{guard}{}", nfa(&attempts.fallback))
    };

    let prefilter = match prefilter {
        Some(prefilter) if prefilter.literals.is_some() => {
            format!("{finder}, {}, which finds whole matches", count(size(&prefilter), "byte"))
        }
        Some(prefilter) => format!("{finder}, {}", count(size(&prefilter), "byte")),
        None => "none".to_owned(),
    };
    let end = match &end {
        EndEngine::Dfa(table) | EndEngine::FromEnd(table) => dfa(for_end, tables.states[0], table),
        EndEngine::Compact(program) => compact(program),
        EndEngine::Attempts(tables) => attempts(tables),
        EndEngine::PikeVm(vm) => nfa(vm),
        EndEngine::Around(around) => {
            let dfa = around
                .dfa
                .map(|dfa| sized(for_end, dfa.first_question / columns - 1, "state", &dfa));
            let program = (jobs.verifies || jobs.guards).then(|| program.clone());
            let engines =
                dfa.into_iter().chain(program).chain(around.fallback.map(|vm| nfa(&vm.nfa)));
            let rows = |numbers: Numbers| (numbers.len() / columns).saturating_sub(1);
            format!(
                "{}\n  {}\n  {}",
                engines.collect::<Vec<_>>().join(FALLBACK),
                sized("looking behind: DFA", rows(around.contexts.next), "state", &around.contexts),
                match rows(around.oracle.next) {
                    0 => "looking past a match: within that engine".to_owned(),
                    states => sized("looking past a match: DFA", states, "state", &around.oracle),
                }
            )
        }
    };
    let start = match &start {
        StartEngine::Known | StartEngine::FixedLength(_) => for_start.to_owned(),
        StartEngine::ReverseDfa(table) => dfa(for_start, tables.states[1], table),
        StartEngine::Attempts(tables) => attempts(tables),
        StartEngine::PikeVm(vm) => nfa(vm),
    };
    let automaton = match &groups {
        GroupEngine::None => None,
        GroupEngine::Compact(program) => Some(compact(program)),
        GroupEngine::TaggedDfa(table) => Some(tagged(table)),
        GroupEngine::PikeVm(vm)
        | GroupEngine::Around(AroundGroups { vm: AroundVm { nfa: vm, .. }, .. }) => Some(nfa(vm)),
    };
    let groups = Vec::from_iter(jobs.tags.then(|| program.clone()).into_iter().chain(automaton));
    let groups = if groups.is_empty() { "none".to_owned() } else { groups.join(FALLBACK) };
    let mut lines = vec![
        format!("prefilter: {prefilter}"),
        format!("end of a match: {end}"),
        format!("start: {start}"),
        format!("groups: {groups}"),
        match search.lone_program() {
            Some(_) => "alphabet: within the program".to_owned(),
            None => format!(
                "alphabet: {}, {}",
                count(symbols.edge, "class"),
                count(size(&symbols), "byte")
            ),
        },
        format!("tables: {} in all", count(tables.table_bytes(vectors), "byte")),
    ];
    if let Some(sequence) = sequence {
        let finds =
            if sequence.steps.is_empty() { "where matches may start" } else { "whole matches" };
        let steps = count(sequence.filter.len().max(sequence.steps.len()) / Step::SIZE, "step");
        lines.insert(1, format!("blocks: {in_blocks}, {steps}, which finds {finds}"));
    }
    if let Some(tester) = search.tester {
        lines.insert(1, format!("`is_match`: DFA, {}", count(size(&tester), "byte")));
    }
    if jobs.guesses {
        lines.insert(1, "first, for groups: their program, at the likeliest start".to_owned());
    }
    if jobs.leads {
        lines.insert(1, format!("where the last match ended: {program}"));
    }
    let words = tables.stack_words();
    if words > 0 {
        lines.push(format!("stack: {} for the Pike VM", count(words, "word")));
    }
    // Behind another engine the Pike VM is only a guard, and a larger DFA would seldom be quicker.
    let is_by_vm = |engine: &Engine| {
        matches!(engine, Engine::PikeVm | Engine::StartByPikeVm | Engine::GroupsByPikeVm)
    };
    if tables.engines().iter().any(is_by_vm) {
        lines.push(format!(
            "to try: `max_states = {}` allows larger DFAs, which take at least {} a state",
            digits(options.max_states.map_or(DEFAULT_MAX_STATES, |states| {
                DEFAULT_MAX_STATES.max(states.saturating_mul(4))
            }) as u64),
            count(2 * columns, "byte"),
        ));
    }
    if let Some(streaming) = &tables.streaming {
        let time = match tables.rereading {
            None => "linear in the text",
            Some(Rereading::Threads) => {
                "may read what is undecided again at each feed, since it has more threads than a stream keeps"
            }
            Some(Rereading::Overrun) => {
                "may read what is undecided again for each match, if it reads far past that; bound the repeats to rule that out"
            }
        };
        let (nfa, stack) = (nfa(streaming.nfa()), count(streaming.scratch_words(), "word"));
        lines.push(format!("in a stream, also: {nfa}, and {stack} of stack\n  {time}"));
    }
    lines.push(match tables.iterates_linearly {
        true => "iteration: linear in the haystack".to_owned(),
        false => "iteration: each search is linear, but all of them together may be quadratic in the haystack, \
            if each reads far past its match; bound the repeats to rule that out"
            .to_owned(),
    });
    lines.join("\n")
}

const FALLBACK: &str = "\n  where that takes too long: ";

fn count(number: usize, unit: &str) -> String {
    let plural = if number == 1 {
        ""
    } else if unit.ends_with('s') {
        "es"
    } else {
        "s"
    };
    format!("{} {unit}{plural}", digits(number as u64))
}
