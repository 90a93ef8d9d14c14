//! What each engine saves: Kleene against itself with that engine turned off, on the patterns that use it.
//!
//! Both sides are loaded at run time, so neither has its tables folded into its code, as a macro's are.

mod many;
mod searches;

use crate::measure::{Row, Table};
use crate::{load, long, short};
use kleene_automata::expr::Expr;
use kleene_engines::Engine::{self, Maps, Pairs, Positional, Quads, Shift, Streams};
use kleene_engines::{Compiler, DfaTables, Overrides};

/// An engine, and a cost with it and without.
type Saving = (Engine, Row);

/// The last resort of each job has nothing to take its place, and so is in no list of engines here.
const KERNELS: [Engine; 6] = [Positional, Quads, Shift, Pairs, Maps, Streams];
/// Without its engine a pattern can be a thousand times slower, so a text is cut to this many bytes.
const LONGEST_TEXT: usize = 200_000;

pub fn run() -> Vec<Table> {
    let mut rows: Vec<Saving> = Vec::new();
    for case in short::cases() {
        rows.extend(kernels(case.name, case.pattern, &short::draws(&case.pool())));
    }
    for long::Case { name, pattern, input, .. } in long::cases() {
        rows.extend(input.iter().flat_map(|input| kernels(name, pattern, &[input])));
    }
    rows.extend(searches::in_time());
    rows.extend(many::lexers().into_iter().chain(many::sets().into_iter().flatten()));
    let timed = [&KERNELS[..], &searches::ENGINES, &many::ENGINES].concat();
    let sizes = searches::in_flash().unwrap_or_default();
    let sizes = tables(&searches::FOR_SIZE, sizes, "bytes of table on a small target");
    tables(&timed, rows, "ns a byte").into_iter().chain(sizes).collect()
}

/// One for each engine, with its greatest saving first.
fn tables(engines: &[Engine], mut rows: Vec<Saving>, unit: &'static str) -> Vec<Table> {
    rows.sort_by(|a, b| b.1.ratio().unwrap_or(0.0).total_cmp(&a.1.ratio().unwrap_or(0.0)));
    let table = |&engine: &Engine| Table {
        title: format!("{engine:?}").leak(),
        unit,
        engines: &["With it", "Without it"],
        rows: rows.extract_if(.., |row| row.0 == engine).map(|row| row.1).collect(),
        is_summarised: true,
    };
    engines.iter().map(table).collect()
}

fn opening(text: &str) -> &str {
    &text[..(0..=LONGEST_TEXT).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0)]
}

fn kernels(name: &str, pattern: &str, inputs: &[&str]) -> Vec<Saving> {
    let (options, expr) = (load::options(true), Expr::pattern(pattern));
    let compile = |disabled: &[Engine]| {
        let compiler =
            Compiler::new(&options, load::arena()).with(Overrides { forced: &[], disabled });
        compiler.dfa(&expr).expect("a valid pattern")
    };
    let (with, bytes) = (compile(&[]), inputs.iter().map(|input| input.len()).sum());
    // A kernel that is the fallback of another shows only in the size of the tables.
    let plan =
        |tables: &DfaTables| (tables.engines(), tables.table_bytes(kleene::__private::VECTORS));
    let race = |engine: Engine| {
        let without = compile(&[engine]);
        let [with, without] =
            (plan(&with) != plan(&without)).then(|| [&with, &without].map(load::byte_dfa))?;
        let count = |dfa: kleene::bytes::Dfa| {
            inputs.iter().filter(|input| dfa.matches(input.as_bytes())).count()
        };
        Some((engine, Row::race(name, bytes, &[&|| count(with), &|| count(without)])))
    };
    KERNELS.into_iter().filter_map(race).collect()
}
