//! Joins the real compiler to the real runtime, as the macros do but without rustc.

use kleene::__private::{
    Backward, Forward, Groups, Kernel, Machine, Pattern, Scratch, Section, Tables, Tagger,
};
use kleene_compiler::expr::Expr;
use kleene_compiler::{DfaTables, Options, RegexTables, compile_dfa, compile_regex};

/// Enough groups for every pattern that is loaded.
pub const GROUPS: usize = 40;

/// Budgets that between them reach every engine: the default, the bare NFA, the NFA with its
/// shortcuts, and some that fit only some of a pattern's DFAs.
pub const BUDGETS: [Option<usize>; 5] = [None, Some(0), Some(1), Some(5), Some(9)];

pub fn leak<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

pub fn section(section: &kleene_compiler::Section) -> Section {
    Section::new(section.numbers.clone().leak(), section.data.clone().leak())
}

pub fn options(bytes: bool) -> Options {
    Options { bytes, ..Options::default() }
}

pub fn dfa_tables(expr: &Expr, bytes: bool) -> DfaTables {
    compile_dfa(expr, &options(bytes)).unwrap_or_else(|error| panic!("{expr:?}: {error}"))
}

/// The chosen kernel, and the table kernel too where that is another that the pattern can use.
fn kernels(tables: &DfaTables) -> Vec<(&'static Machine, &'static Kernel)> {
    const TABLE: u32 = 0;
    const DECODE: u32 = 2;
    let machine = leak(Machine::read(section(&tables.machine)));
    let mut choices = vec![tables.kernel.clone()];
    let mut plain = tables.kernel.clone();
    if ![TABLE, DECODE].contains(&std::mem::replace(plain.numbers.last_mut().unwrap(), TABLE)) {
        choices.push(plain);
    }
    choices.iter().map(|kernel| (machine, leak(Kernel::read(machine, section(kernel))))).collect()
}

pub fn str_dfas(expr: &Expr) -> Vec<kleene::Dfa> {
    kernels(&dfa_tables(expr, false))
        .into_iter()
        .map(|(machine, kernel)| kleene::Dfa::__new(machine, kernel))
        .collect()
}

pub fn byte_dfas(expr: &Expr) -> Vec<kleene::bytes::Dfa> {
    kernels(&dfa_tables(expr, true))
        .into_iter()
        .map(|(machine, kernel)| kleene::bytes::Dfa::__new(machine, kernel))
        .collect()
}

pub fn regex_tables(pattern: &str, bytes: bool, max_states: Option<usize>) -> RegexTables {
    let options = Options { max_states, max_stack: usize::MAX, ..options(bytes) };
    compile_regex(&Expr::pattern(pattern), &options)
        .unwrap_or_else(|error| panic!("{pattern:?}: {error}"))
}

/// Lends exactly the words that were asked for, so that a wrong bound shows.
const SCRATCH: Scratch = |words, task| task(&mut vec![0; words]);

fn parts(
    tables: &RegexTables,
) -> (&'static Forward, &'static Backward, &'static Tagger, &'static Pattern) {
    let names: Vec<_> =
        tables.groups.names.iter().map(|name| name.clone().map(|name| &*name.leak())).collect();
    assert!(names.len() <= GROUPS, "{} has too many groups for this test", tables.pattern);
    let groups = leak(Groups { names: names.leak(), static_len: tables.groups.static_len });
    let all = Tables {
        symbols: section(&tables.symbols),
        shortcuts: section(&tables.shortcuts),
        forward: section(&tables.forward),
        backward: section(&tables.backward),
        tagged: section(&tables.tagged),
        nfa: section(&tables.nfa),
        bits: section(&tables.bits),
        span_scratch: SCRATCH,
        group_scratch: SCRATCH,
    };
    let pattern = leak(Pattern { text: tables.pattern.clone().leak(), groups });
    (
        leak(Forward::new(&all)),
        leak(Backward::new(&all)),
        leak(Tagger::new(&all, groups.names.len())),
        pattern,
    )
}

pub fn str_regex(tables: &RegexTables) -> kleene::Regex<GROUPS> {
    let (forward, backward, tagger, pattern) = parts(tables);
    kleene::Regex::__new(forward, backward, tagger, pattern)
}

pub fn byte_regex(tables: &RegexTables) -> kleene::bytes::Regex<GROUPS> {
    let (forward, backward, tagger, pattern) = parts(tables);
    kleene::bytes::Regex::__new(forward, backward, tagger, pattern)
}

/// The pattern's tables under each budget that gives different ones.
pub fn every_engine(pattern: &str, bytes: bool) -> Vec<RegexTables> {
    let mut all = BUDGETS.map(|budget| regex_tables(pattern, bytes, budget)).to_vec();
    all.rotate_left(1);
    all.dedup();
    all
}
