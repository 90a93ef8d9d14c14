//! The tables of a `Dfa` and of a lexer.

use super::classes::ClassTable;
use super::layout::Layout;
use super::runs::Runs;
use super::{Section, kernel, width_for};
use crate::alphabet::{Domain, SymbolSet};
use crate::classes::Alphabet;
use crate::context::Context;
use crate::dfa::{DEAD, MinimalDfa, Output};
use crate::error::{Error, Result};
use crate::expr::{Expr, Form, Text};
use crate::id::RuleId;
use crate::language;
use crate::lexer::{self, Rule};
use crate::nfa::thompson::{self, Direction};
use crate::options::Options;
use crate::syntax::pattern::Source;
use crate::tree::{Node, utf8_graph};

/// A DFA over characters is rebuilt over bytes if that is this small.
const SMALL_RANGES: usize = 24;
const SMALL_STATES: usize = 128;
const SMALL_CELLS: usize = 2048;
const SMALL_WORK: u64 = 500_000;

/// What `dfa!` and `lexer!` emit.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct DfaTables {
    /// The compact form.
    pub machine: Section,
    /// The choice of kernel and its speed tables, which small targets leave out.
    pub kernel: Section,
}

/// Compiles a language for whole-string matching.
pub fn compile_dfa(expr: &Expr, options: &Options) -> Result<DfaTables> {
    let cx = &mut Context::over(domain([expr], options)?, options);
    let tree = language::tree(cx, expr)?;
    let minimal = language::minimal_dfa_of(cx, &tree).map_err(|error| error.or_at(expr.origin))?;
    charge_for_table(cx, &minimal).map_err(|error| error.or_at(expr.origin))?;
    let runs = Runs::of(&tree, &cx.sets, cx.domain());
    let machine = Machine::new(cx, minimal, None);
    Ok(DfaTables { machine: machine.write(), kernel: kernel::for_matching(&machine, runs) })
}

/// Compiles a lexer's rules, of which the earlier wins a tie.
pub fn compile_lexer(
    rules: &[Rule],
    options: &Options,
) -> std::result::Result<DfaTables, Vec<Error>> {
    let domain =
        domain(rules.iter().map(|rule| &rule.language), options).map_err(|error| vec![error])?;
    let cx = &mut Context::over(domain, options);
    let minimal = lexer::minimal_dfa(cx, rules)?;
    charge_for_table(cx, &minimal).map_err(|error| vec![error])?;
    let machine = Machine::new(cx, minimal, Some(rules.len()));
    Ok(DfaTables { machine: machine.write(), kernel: super::lexer::write(&machine, rules.len()) })
}

/// A table of tens of megabytes would cost rustc more than building it cost us.
fn charge_for_table(cx: &mut Context, minimal: &MinimalDfa) -> Result<()> {
    cx.work.spend(minimal.dfa.next.len().saturating_mul(8))
}

/// Characters wherever they will do, because automata over them are far smaller.
fn domain<'a>(exprs: impl IntoIterator<Item = &'a Expr>, options: &Options) -> Result<Domain> {
    let work = &mut crate::work::Work::new(options.max_work);
    for expr in exprs.into_iter().flat_map(Expr::walk) {
        if !options.bytes {
            expr.expect_str()?;
            continue;
        }
        let needs_bytes = match &expr.form {
            // Only `(?-u)` lets a `str` pattern match invalid UTF-8.
            Form::Pattern(text @ Text::Str(pattern)) => {
                pattern.contains('-') && Source::new(text).parse(false, expr.origin, work).is_err()
            }
            Form::Complement(_) | Form::Reverse(_) => true,
            _ => expr.is_byte_string(),
        };
        if needs_bytes {
            return Ok(Domain::Bytes);
        }
    }
    Ok(Domain::Chars)
}

/// How input bytes become columns. The runtime numbers these in the same order.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Encoding {
    Bytes,
    Uniform,
    Chars,
}

pub(super) struct Machine {
    pub(super) minimal: MinimalDfa,
    pub(super) domain: Domain,
    pub(super) encoding: Encoding,
    pub(super) classes: ClassTable,
    pub(super) layout: Layout,
    pub(super) cells: Vec<u32>,
    /// The states before any lowering to bytes.
    state_count: usize,
    rules: Option<usize>,
}

impl Machine {
    /// A lexer has `rules`, and a last column that holds each accepting state's rule.
    fn new(cx: &mut Context, mut minimal: MinimalDfa, rules: Option<usize>) -> Self {
        let state_count = minimal.state_count();
        let (mut encoding, mut domain) = (encoding(cx, &minimal), cx.domain());
        if encoding == Encoding::Chars
            && let Some(lowered) = lower(&minimal, rules.unwrap_or(1))
        {
            (minimal, encoding, domain) = (lowered, Encoding::Bytes, Domain::Bytes);
        }
        let (dfa, mut classes) = (&minimal.dfa, ClassTable::new(&minimal.classes, domain));
        if !domain.is_bytes() && encoding != Encoding::Chars {
            classes.map[0x80..].fill(classes.first_wide as u8);
        }
        let stride =
            dfa.columns + usize::from(encoding == Encoding::Uniform) + usize::from(rules.is_some());
        let layout = Layout::new(dfa, stride, |state| usize::from(dfa.accepts(state)));
        let mut cells = layout.cells(dfa, &classes.columns);
        for (row, &state) in cells.chunks_mut(stride).zip(&layout.rows) {
            if encoding == Encoding::Uniform {
                row[dfa.columns] = layout.values[state.index()];
            }
            if let (Some(_), Output::Accept(rule)) = (rules, dfa.outputs[state.index()]) {
                row[stride - 1] = rule.0;
            }
        }
        if encoding == Encoding::Uniform {
            classes.map[0x80..0xC0].fill(dfa.columns as u8);
        }
        Self { minimal, domain, encoding, classes, layout, cells, state_count, rules }
    }

    /// The row that follows `row` on the symbols of `column`.
    pub(super) fn next_row(&self, row: usize, column: usize) -> usize {
        self.cells[row * self.layout.stride + column] as usize / self.layout.stride
    }

    fn write(&self) -> Section {
        let (mut section, Layout { rows, values, stride }) = (Section::default(), &self.layout);
        let trie = self.classes.write(&mut section);
        let width = width_for(((rows.len() - 1) * stride).max(self.rules.unwrap_or(0)));
        let rejecting = rows.partition_point(|&state| !self.minimal.dfa.accepts(state));
        section
            .number(self.encoding as usize)
            .cells(&self.cells, width)
            .number(width)
            .number(*stride);
        section.number(values[self.minimal.start().index()] as usize).number(rejecting * stride);
        match self.encoding {
            Encoding::Chars => self.classes.write_summaries(trie.as_ref(), &mut section),
            Encoding::Bytes | Encoding::Uniform => _ = section.bytes(&[]).number(0),
        }
        section.number(self.state_count);
        section
    }
}

fn encoding(cx: &Context, minimal: &MinimalDfa) -> Encoding {
    let wide: Vec<usize> =
        (0..minimal.classes.len()).filter(|&class| !minimal.classes[class].is_ascii()).collect();
    match wide[..] {
        _ if cx.domain().is_bytes() => Encoding::Bytes,
        [only] if minimal.dfa.states().all(|state| minimal.dfa.row(state)[only] == DEAD) => {
            Encoding::Bytes
        }
        // Skipping continuation bytes would not notice invalid UTF-8.
        [_] if !cx.options.bytes => Encoding::Uniform,
        _ => Encoding::Chars,
    }
}

/// The same machine over UTF-8 bytes, if it is small.
fn lower(minimal: &MinimalDfa, rules: usize) -> Option<MinimalDfa> {
    let wide = SymbolSet::range(0x80, u32::MAX);
    let ranges: usize =
        minimal.classes.iter().map(|class| class.intersection(&wide).ranges().len()).sum();
    if ranges > SMALL_RANGES || minimal.state_count() > SMALL_STATES {
        return None;
    }
    let options = Options { max_work: SMALL_WORK, ..Options::default() };
    let cx = &mut Context::over(Domain::Bytes, &options);
    let encode = |cx: &mut Context, set: SymbolSet| match set.is_ascii() {
        true => Ok(Node::Set(cx.sets.intern(set))),
        false => utf8_graph(cx, &set).map(Node::from),
    };
    let graphs =
        (0..rules).map(|rule| minimal.graph(cx, RuleId::new(rule), encode).map(Node::from));
    let nfa = thompson::build_rules(
        &graphs.collect::<Result<Vec<_>>>().ok()?,
        Direction::Forward,
        &mut cx.work,
    )
    .ok()?;
    let alphabet = Alphabet::new(cx, Domain::Bytes, &[&nfa]).ok()?;
    let lowered = MinimalDfa::within(&nfa, &alphabet, 4 * SMALL_STATES, &mut cx.work).ok()?;
    (lowered.dfa.next.len() <= SMALL_CELLS).then_some(lowered)
}
