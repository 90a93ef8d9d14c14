//! Joins the real compiler to the real runtime, as the macros do but without rustc.

use kleene::__private::format::search::{self as format, EndEngine, GroupEngine, StartEngine};
use kleene::__private::format::{byte_map::ByteMap, classes::Classes, symbols::Symbols};
use kleene::__private::format::{target::IS_LARGE, vectors::Vectors};
use kleene::__private::program::Program;
use kleene::__private::search::{
    AroundFinder, AroundGroups, AroundStream, Attempts, CompactProgram, EndFinder, ForwardDfa,
    GroupFinder, GroupVm, OverrunGuard, Parts, Pass, Prefilter, ReverseDfa, Scratch, Sequence,
    SetFinder, Skipper, SpanVm, StartFinder, StartVm, StreamFinder, TaggedDfa,
};
use kleene::__private::{DfaSizes, GroupNames, Kernel, NO_SPAN, Pattern, Stream, VECTORS};
use kleene::Haystack;
use kleene_automata::expr::Expr;
use kleene_automata::options::Options;
use kleene_engines::{
    Arena, CompiledRegex, Compiler, DfaTables, Engine, Overrides, Role, SearchTables, SetTables,
    SwitchTables, Target,
};
use std::cell::Cell;
use std::ops::Range;

/// Enough groups for every pattern that is loaded.
pub const GROUPS: usize = 40;

pub const TARGETS: [Target; 2] = [Target::Large, Target::Small];
/// The kind of target whose code this test runs.
pub const THIS_TARGET: Target = if IS_LARGE { Target::Large } else { Target::Small };

thread_local! {
    /// The vectors whose tables are kept, as the macros keep those of the target being built.
    pub static TABLES_FOR: Cell<Vectors> = const { Cell::new(VECTORS) };
}

pub fn leak<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

/// A matcher's tables are `'static`.
pub fn arena() -> &'static Arena {
    leak(Arena::default())
}

pub fn options(bytes: bool) -> Options {
    Options { bytes, ..Options::default() }
}

pub fn forcing(forced: &[Engine]) -> Overrides<'_> {
    Overrides { forced, disabled: &[] }
}

/// Gives each byte the column that a small target finds for it, in a map that was cut short.
pub fn as_on_a_small_target(Classes { map, .. }: &mut Classes<'static>) {
    let columns: [u8; 256] = std::array::from_fn(|byte| map.get_by_span(byte as u8));
    *map = ByteMap::new(leak(columns)).cut(map.span().len());
}

fn symbols_on_a_small_target(Symbols { classes, words, .. }: &mut Symbols<'static>) {
    as_on_a_small_target(classes);
    if let Some(words) = words {
        let mut copy = **words;
        as_on_a_small_target(&mut copy);
        *words = leak(copy);
    }
}

pub fn dfa_tables(expr: &Expr, bytes: bool, forced: &[Engine]) -> DfaTables<'static> {
    dfa_for(Target::Large, expr, bytes, forced)
}

fn dfa_for(target: Target, expr: &Expr, bytes: bool, forced: &[Engine]) -> DfaTables<'static> {
    Compiler::new(&options(bytes), arena())
        .for_target(target)
        .with(forcing(forced))
        .dfa(expr)
        .unwrap_or_else(|error| panic!("{expr:?}: {error}"))
}

fn kernel(tables: &DfaTables<'static>) -> Option<&'static Kernel> {
    tables.kernel.map(|kernel| leak(Kernel::new(&tables.dfa, kernel.usable_by(TABLES_FOR.get()))))
}

fn sizes(tables: &DfaTables) -> &'static DfaSizes {
    leak(DfaSizes { states: tables.state_count, table_bytes: tables.table_bytes(VECTORS) })
}

pub fn str_dfa(tables: &DfaTables<'static>) -> kleene::Dfa {
    kleene::Dfa::__new(leak(Stream::new(tables.dfa)), kernel(tables), sizes(tables))
}

pub fn byte_dfa(tables: &DfaTables<'static>) -> kleene::bytes::Dfa {
    kleene::bytes::Dfa::__new(leak(Stream::new(tables.dfa)), kernel(tables), sizes(tables))
}

/// The tables that the plans of both targets give, and then those of each other kernel that the language can use.
pub fn every_kernel(expr: &Expr, bytes: bool) -> Vec<DfaTables<'static>> {
    let [large, mut small] = TARGETS.map(|target| dfa_for(target, expr, bytes, &[]));
    as_on_a_small_target(&mut small.dfa.classes);
    let mut all = vec![large, small];
    for &kernel in Role::Kernel.engines() {
        // Only a short, plain table can have any kernel but the one that it was given.
        let may_differ = all[0].dfa.rows() < 200 && !all[0].engines().contains(&Engine::Decode);
        if may_differ && !all[0].engines().contains(&kernel) {
            all.extend(
                Some(dfa_tables(expr, bytes, &[kernel]))
                    .filter(|tables| tables.engines().contains(&kernel)),
            );
        }
    }
    all
}

pub fn str_dfas(expr: &Expr) -> Vec<kleene::Dfa> {
    every_kernel(expr, false).iter().map(str_dfa).collect()
}

pub fn byte_dfas(expr: &Expr) -> Vec<kleene::bytes::Dfa> {
    every_kernel(expr, true).iter().map(byte_dfa).collect()
}

/// Those of a large target's tables and a small one's that this target can run.
pub fn runnable<T>([large, small]: [T; 2]) -> Vec<T> {
    IS_LARGE.then_some(large).into_iter().chain([small]).collect()
}

/// A pattern's tables for one kind of target.
#[derive(Clone, Copy)]
pub struct Search {
    pub tables: SearchTables<'static>,
    pattern: &'static Pattern,
}

type Finders = (&'static EndFinder, &'static StartFinder, &'static GroupFinder);

impl Search {
    /// The tables for a large target, and those for a small one.
    pub fn for_each_target(pattern: &str, options: &Options) -> [Self; 2] {
        Self::overridden(pattern, options, Overrides::default())
    }

    /// The tables for each target, from plans with these overrides.
    pub fn overridden(pattern: &str, options: &Options, overrides: Overrides) -> [Self; 2] {
        TARGETS.map(|target| Self::for_target(target, pattern, options, overrides))
    }

    pub fn for_target(
        target: Target,
        pattern: &str,
        options: &Options,
        overrides: Overrides,
    ) -> Self {
        let CompiledRegex { pattern, groups, mut tables, .. } = Compiler::new(options, arena())
            .for_target(target)
            .with(overrides)
            .regex(&Expr::pattern(pattern))
            .unwrap_or_else(|error| panic!("{pattern:.300}: {error}"));
        let names: Vec<_> =
            groups.names.into_iter().map(|name| name.map(|name| &*name.leak())).collect();
        let groups = leak(GroupNames { names: names.leak(), static_len: groups.static_len });
        let text = &*pattern.leak();
        if target == Target::Small {
            symbols_on_a_small_target(&mut tables.search.symbols);
        }
        Self {
            tables,
            pattern: leak(Pattern { text, groups, table_bytes: tables.table_bytes(VECTORS) }),
        }
    }

    pub fn new(pattern: &str, bytes: bool, forced: &[Engine]) -> Self {
        let options = Options { max_stack: usize::MAX, ..options(bytes) };
        Self::for_target(THIS_TARGET, pattern, &options, forcing(forced))
    }

    /// The plans of both targets, and enough others that every engine which can take the pattern
    /// is in one.
    pub fn under_every_engine(pattern: &str, bytes: bool) -> Vec<Self> {
        let options = Options { max_stack: usize::MAX, ..options(bytes) };
        let mut all = runnable(Self::for_each_target(pattern, &options));
        let roles = [Role::Prefilter, Role::End, Role::Start, Role::Groups, Role::Sequence]
            .map(Role::engines);
        // The roles are of different lengths, and are turned by the pattern, so the pairings vary.
        for nth in 0..roles.iter().map(|engines| engines.len()).max().unwrap() {
            let pick = |role: usize| roles[role][(nth + role * pattern.len()) % roles[role].len()];
            all.push(Self::new(pattern, bytes, &[0, 1, 2, 3, 4].map(pick)));
        }
        // Only before the Pike VM does a program try for the groups carefully.
        let programs = [
            Engine::Program,
            Engine::ProgramFirst,
            Engine::GroupsByProgram,
            Engine::GroupsByPikeVm,
        ];
        all.push(Self::new(pattern, bytes, &programs));
        let mut seen = Vec::new();
        all.retain(|search| {
            let tables = &search.tables.search;
            let plan = (search.tables.engines(), tables.is_compact, tables.group_scratch_words());
            let is_new = !seen.contains(&plan);
            seen.push(plan);
            is_new
        });
        all
    }

    /// The groups, group 0 included.
    pub fn groups(&self) -> usize {
        self.pattern.groups.names.len()
    }

    pub fn over<const N: usize, H: ?Sized + Haystack>(&self) -> kleene::Regex<N, H> {
        assert!(self.groups() <= N, "{} has too many groups", self.pattern.text);
        let (ends, starts, groups) = self.finders();
        let regex = kleene::Regex::__new(ends, starts, groups, self.pattern);
        let regex = regex.__guarded_by(self.guard()).__streamed_by(self.stream_finder());
        self.tester().map_or(regex, |tester| regex.__tested_by(tester))
    }

    // Making finders at run time takes every instance of every loop. So these are not generic, and are compiled once.

    fn guard(&self) -> &'static Option<OverrunGuard> {
        leak(OverrunGuard::new(parts(&self.tables.search, 0)))
    }

    fn tester(&self) -> Option<&'static EndFinder> {
        let parts = self.tables.search.tester.map(|_| parts(&self.tables.search, 0))?;
        Some(leak(EndFinder::by_dfa(parts, leak(ForwardDfa::tester(parts)), Skipper::NONE)))
    }

    fn stream_finder(&self) -> &'static StreamFinder {
        let (tables, symbols) = (&self.tables.streaming.unwrap(), leak(self.tables.search.symbols));
        let scratch = Scratch { words: tables.scratch_words(), lend };
        leak(StreamFinder::new(
            tables,
            symbols,
            scratch,
            leak(AroundStream::new(tables, symbols, scratch)),
        ))
    }

    fn finders(&self) -> Finders {
        let search = &self.tables.search;
        (end_finder(&self.tables), leak(start_finder(search)), leak(group_finder(search)))
    }

    pub fn over_str(&self) -> kleene::Regex<GROUPS> {
        self.over()
    }

    pub fn over_bytes(&self) -> kleene::bytes::Regex<GROUPS> {
        self.over()
    }
}

/// With so many words of scratch. Without rustc, a program can only be read as bytes.
pub fn parts<'a>(search: &'a format::Search<'static>, words: usize) -> Parts<'a> {
    let symbols = leak(search.symbols);
    let program = search.program.map(|_| leak(Program::interpreted(search, symbols)));
    Parts { search, symbols, scratch: Scratch { words, lend }, program }
}

fn end_finder(SearchTables { search, .. }: &SearchTables<'static>) -> &'static EndFinder {
    let search = &search.usable_by(TABLES_FOR.get());
    let parts = parts(search, search.span_scratch_words());
    let skipper = Skipper::new(leak(Prefilter::of(search)), leak(Sequence::of(search)));
    leak(match search.end {
        EndEngine::Dfa(_) => {
            EndFinder::by_dfa(parts, leak(ForwardDfa::new(parts, leak(search.decoder))), skipper)
        }
        EndEngine::FromEnd(_) => {
            EndFinder::by_reverse_dfa(parts, leak(ReverseDfa::new(parts)), skipper)
        }
        EndEngine::Attempts(_) => {
            EndFinder::by_attempts(parts, leak(Attempts::new(parts)), skipper)
        }
        EndEngine::PikeVm(_) => EndFinder::by_pike_vm(parts, leak(SpanVm::new(parts)), skipper),
        EndEngine::Compact(_) => {
            EndFinder::by_compact_program(parts, leak(CompactProgram::of_search(parts)), skipper)
        }
        EndEngine::Around(_) => EndFinder::around(parts, leak(AroundFinder::new(parts, skipper))),
    })
}

fn start_finder(search: &format::Search<'static>) -> StartFinder {
    let parts = parts(search, search.span_scratch_words());
    match search.start {
        StartEngine::Known => StartFinder::KNOWN,
        StartEngine::FixedLength(len) => StartFinder::by_length(len),
        StartEngine::ReverseDfa(_) => StartFinder::by_reverse_dfa(leak(ReverseDfa::new(parts))),
        StartEngine::Attempts(_) => StartFinder::by_attempts(leak(Attempts::for_starts(parts))),
        StartEngine::PikeVm(_) => StartFinder::by_pike_vm(leak(StartVm::new(parts))),
    }
}

fn group_finder(search: &format::Search<'static>) -> GroupFinder {
    let mut parts = parts(search, search.group_scratch_words());
    parts.program = parts.program.filter(|_| search.program_jobs.tags);
    match search.groups {
        GroupEngine::None => GroupFinder::new(parts),
        GroupEngine::TaggedDfa(_) => GroupFinder::by_tagged_dfa(parts, leak(TaggedDfa::new(parts))),
        GroupEngine::PikeVm(_) => GroupFinder::by_pike_vm(parts, leak(GroupVm::new(parts))),
        GroupEngine::Compact(_) => {
            GroupFinder::by_compact_program(parts, leak(CompactProgram::of_search(parts)))
        }
        GroupEngine::Around(_) => GroupFinder::around(parts, leak(AroundGroups::new(parts))),
    }
}

/// The arm of a `switch!` that takes the text. A program also gives the spans of that arm's groups.
pub fn arm_chooser(tables: SwitchTables<'static>) -> impl Fn(&[u8]) -> Option<(usize, ArmSpans)> {
    let program = match tables {
        SwitchTables::Dfa(dfa) => Err(dfa),
        SwitchTables::Program(program, symbols) => Ok(CompactProgram::new(program, leak(symbols))),
    };
    move |text| match &program {
        Err(dfa) => Some((kleene::__private::rule(dfa, text)?, None)),
        Ok(program) => {
            let mut spans = [NO_SPAN; GROUPS];
            let arm = program.rule(text, spans.as_flattened_mut())?;
            let taken = |[start, end]: [usize; 2]| (end != NO_SPAN[1]).then_some(start..end);
            Some((arm, Some(spans.map(taken))))
        }
    }
}

pub type ArmSpans = Option<[Option<Range<usize>>; GROUPS]>;

/// The tables of a set, for a large target and for a small one.
pub fn set_tables(
    patterns: &[impl AsRef<str>],
    options: &Options,
    overrides: Overrides,
) -> [SetTables<'static>; 2] {
    let exprs: Vec<Expr> = patterns.iter().map(|pattern| Expr::pattern(pattern.as_ref())).collect();
    let [large, mut small] = TARGETS.map(|target| {
        let compiler = Compiler::new(options, arena()).for_target(target).with(overrides);
        compiler.set(&exprs).unwrap_or_else(|errors| panic!("{errors:?}")).tables
    });
    let members = small.members.iter_mut().map(|member| &mut member.search.symbols);
    members
        .chain(small.passes.iter_mut().map(|pass| &mut pass.symbols))
        .for_each(symbols_on_a_small_target);
    [large, small]
}

pub fn set<const WORDS: usize, H: ?Sized + Haystack>(
    tables: &SetTables<'static>,
    len: usize,
) -> kleene::RegexSet<WORDS, H> {
    assert!(len <= 64 * WORDS);
    kleene::RegexSet::__new(set_finder(tables), vec![""; len].leak(), tables.table_bytes(VECTORS))
}

fn set_finder(tables: &SetTables<'static>) -> &'static SetFinder {
    let passes = tables.passes.iter().map(|pass| Pass::new(pass.usable_by(TABLES_FOR.get())));
    leak(SetFinder {
        passes: Vec::from_iter(passes).leak(),
        members: Vec::from_iter(tables.members.iter().map(end_finder)).leak(),
        alone: Vec::from_iter(tables.alone.iter().map(|pattern| pattern.index())).leak(),
    })
}

/// Lends exactly the words that the compiler asked for, so that too few show. A small array is on
/// the stack, so that it costs about what a macro's would.
fn lend(words: usize, task: &mut dyn FnMut(&mut [usize])) {
    match words {
        ..=64 => task(&mut [0; 64][..words]),
        65..=256 => task(&mut [0; 256][..words]),
        _ => task(&mut vec![0; words]),
    }
}
