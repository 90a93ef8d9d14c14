//! Writes the likeliest steps of a program as Rust: calls of the runtime's inlined steps, with constant operands.
//!
//! A jump forwards breaks out of a labelled block. A jump backwards, and going back to a frame, go through one
//! `match` on the address. For `a(?:b|bc)`, less some detail:
//!
//! ```text
//! 'resume: loop {
//!     'fail: {
//!         'at12: {
//!             'at1: { match machine.step() { 1 => break 'at1, 12 => break 'at12, _ => return Stop::Handed } }
//!             if !machine.literal(b"a") { break 'fail }
//!             machine.fork(12);
//!             if !machine.literal(b"b") { break 'fail }
//!             return Stop::Accepted;
//!         }
//!         if !machine.literal(b"bc") { break 'fail }
//!         return Stop::Accepted;
//!     }
//!     if let Err(stop) = machine.go_back() { return stop }
//! }
//! ```

use kleene_format::program::{
    Address, ColumnSet, Operand, Program, Step, UNBOUNDED, case, sparse_case,
};
use kleene_format::symbols::{Reading, Symbols};
use proc_macro2::Literal;
use std::collections::BTreeSet;
use std::fmt::Write;
use std::ops::Range;

/// Of more symbols than this, a fixed run is read as a variable one is.
const LONGEST_FIXED: u32 = 8;
/// What the runtime's `next_byte` gives at the edge of the text.
const EDGE: usize = 256;
const ACCEPT: &str = "{ if kleene.accepts() { return Stop::Accepted } break 'fail }";

/// The items that implement `Code` for `KleeneCode`, in a scope that has the items of the runtime's `program`.
pub(crate) fn implementation(program: &Program, symbols: &Symbols) -> String {
    let mut writer = CodeWriter {
        program,
        symbols,
        wide_columns: wide_columns(symbols),
        classes: Vec::new(),
        labels: labels(program),
        part: Address::FAIL..Address::ENTRY,
        here: Address::ENTRY,
    };
    let ends = program.part_ends.as_chunks().0.iter().map(|&end| Address(u32::from_le_bytes(end)));
    let mut parts =
        Vec::from_iter(ends.map(|end| (writer.part.end.0, writer.next_part(end), end.0)));
    let mut body = String::new();
    if let [(_, only, _)] = &mut parts[..] {
        body = std::mem::take(only);
    } else {
        let mut calls = "0 => part1(kleene),".to_owned();
        for (start, part, end) in parts {
            _ = write!(
                body,
                "#[inline(never)] fn part{start}(kleene: &mut Machine<'_>) -> Stop \
                {{ kleene.in_registers({}, #[inline(always)] |kleene| {{ {part} }}) }}",
                program.frames
            );
            _ = write!(calls, "{start}..{end} => part{start}(kleene),");
        }
        _ = write!(
            body,
            "loop {{ match match kleene.step() {{ {calls} _ => Stop::Handed }} \
            {{ Stop::Moved => {{}} kleene_stop => return kleene_stop }} }}"
        );
    }
    let mut text = "struct KleeneCode; impl Code for KleeneCode { #[inline(always)] \
        fn run(kleene: &mut Machine<'_>) -> Stop {"
        .to_owned();
    for (number, &set) in writer.classes.iter().enumerate() {
        _ = write!(text, "type C{number} = {};", writer.class_type(set));
    }
    text + &body + "} }"
}

/// Whether the code for a step can end without jumping or returning.
fn goes_on(step: Step) -> bool {
    let is_switch = matches!(step, Step::Switch { .. } | Step::SparseSwitch { .. });
    !is_switch
        && !matches!(step, Step::Fail {} | Step::Accept {} | Step::Jump { .. } | Step::Retreat {})
}

/// The address after a step and whatever follows it as data.
fn after(program: &Program, step: Step, next: Address) -> Address {
    match step {
        Step::Literal { len, .. } | Step::Caseless { len, .. } => program.literal(next, len).1,
        Step::Switch { len, .. } | Step::SparseSwitch { len, .. } => program.cases(next, len).1,
        _ => next,
    }
}

/// The steps of the parts that can be come to from anywhere but the step before.
fn labels(program: &Program) -> BTreeSet<Address> {
    let (mut labels, mut here) = (Vec::new(), Address::ENTRY);
    while (here.0 as usize) < program.steps.len() - Step::LONGEST {
        let (step, next) = program.step(here);
        match step {
            Step::Jump { to }
            | Step::Unless { to, .. }
            | Step::UnlessBehind { to, .. }
            | Step::IfNoted { to, .. } => labels.push(to),
            Step::Fork { otherwise }
            | Step::Barrier { otherwise }
            | Step::Literal { otherwise, .. }
            | Step::Caseless { otherwise, .. } => labels.push(otherwise),
            Step::GiveBack { .. } | Step::Seek { .. } | Step::Retreat {} => labels.push(here),
            Step::Switch { len, otherwise, .. } | Step::SparseSwitch { len, otherwise } => {
                let stride = if matches!(step, Step::Switch { .. }) { 1 } else { 2 };
                let cases = program.cases(next, len).0.iter().skip(stride - 1).step_by(stride);
                labels.extend(cases.map(|case| Address::read(case)).chain([otherwise]));
            }
            _ => {}
        }
        here = after(program, step, next);
    }
    labels.into_iter().filter(|label| label.0 < program.hot()).collect()
}

/// The columns that a symbol outside ASCII can have.
fn wide_columns(symbols: &Symbols) -> Vec<usize> {
    let by_neighbours = symbols.by_neighbours.as_chunks().0.iter();
    let mut columns =
        BTreeSet::from_iter(by_neighbours.map(|&column| u16::from_le_bytes(column).into()));
    match symbols.reading {
        Reading::Bytes => columns.extend((0x80..=0xFF).map(|byte| symbols.classes.of_byte(byte))),
        Reading::Text | Reading::Lossy => columns.extend(symbols.classes.first_wide..symbols.edge),
        Reading::Annotated => {}
    }
    Vec::from_iter(columns)
}

struct CodeWriter<'a> {
    program: &'a Program<'a>,
    symbols: &'a Symbols<'a>,
    wide_columns: Vec<usize>,
    /// The sets that have a name, by its number.
    classes: Vec<ColumnSet>,
    labels: BTreeSet<Address>,
    /// The steps of the function that is being written.
    part: Range<Address>,
    here: Address,
}

impl CodeWriter<'_> {
    /// The body of a function that runs the steps from the end of the last part.
    fn next_part(&mut self, end: Address) -> String {
        (self.here, self.part) = (self.part.end, self.part.end..end);
        self.labels.insert(self.here);
        let mut text = "'resume: loop { 'fail: {".to_owned();
        let labels = self.labels.range(self.part.clone());
        labels.clone().rev().for_each(|Address(label)| _ = write!(text, "'at{label}: {{"));
        text.push_str("match kleene.step() { 0 => break 'fail,");
        labels.for_each(|Address(label)| _ = write!(text, "{label} => break 'at{label},"));
        let is_whole = self.part == (Address::ENTRY..Address(self.program.hot()));
        text.push_str(if is_whole {
            "_ => return Stop::Handed }"
        } else {
            "_ => return Stop::Moved }"
        });
        // rustc warns of code that cannot be reached, even a macro's.
        let mut is_reached = false;
        while self.here < end {
            let (step, next) = self.program.step(self.here);
            if self.labels.contains(&self.here) {
                text.push('}');
                is_reached = true;
            }
            if is_reached {
                text.push_str(&self.step(step, next));
                is_reached = goes_on(step);
            }
            self.here = after(self.program, step, next);
        }
        if is_reached {
            text.push_str(&self.jump(self.part.end));
        }
        text + "} if let ::core::result::Result::Err(kleene_stop) = kleene.go_back() { return kleene_stop } }"
    }

    fn step(&mut self, step: Step, next: Address) -> String {
        let (program, Address(here)) = (self.program, self.here);
        let count =
            |count: u32| if count == UNBOUNDED { "!0".to_owned() } else { count.to_string() };
        match step {
            Step::Fail {} => "break 'fail;".to_owned(),
            Step::Accept {} => ACCEPT.to_owned(),
            Step::Jump { to } => self.jump(to) + ";",
            Step::Literal { len, otherwise } | Step::Caseless { len, otherwise } => {
                let method =
                    if matches!(step, Step::Literal { .. }) { "literal" } else { "caseless" };
                let bytes = Literal::byte_string(program.literal(next, len).0);
                format!("if !kleene.{method}({bytes}) {{ {} }}", self.jump(otherwise))
            }
            Step::Symbol { set } => self.test("symbol", &[set], "", ""),
            Step::Unless { set, to } => self.test_or(to, "ahead", &[set], "", ""),
            Step::UnlessBehind { set, to } => self.test_or(to, "behind", &[set], "", ""),
            Step::Switch { first, len, otherwise } => self.switch(&|column| {
                case(program.cases(next, len).0, first, column).unwrap_or(otherwise)
            }),
            Step::SparseSwitch { len, otherwise } => self.switch(&|column| {
                sparse_case(program.cases(next, len).0, column).unwrap_or(otherwise)
            }),
            Step::Run { set, min: min @ ..=1, extra: UNBOUNDED, .. } => {
                self.test("run", &[set], &min.to_string(), "")
            }
            Step::Run { set, min: min @ ..=LONGEST_FIXED, extra: 0, .. } => {
                self.test("fixed", &[set], &min.to_string(), "")
            }
            Step::Run { set, min, extra, .. } => {
                let max = count(UNBOUNDED.min(min + extra));
                self.test("counted", &[set], "", &format!("{min},{max}"))
            }
            Step::GiveBack { follow, .. } => {
                self.test("give_back", &[follow], "", &here.to_string())
            }
            Step::Hold { count: held } => format!("kleene.hold({});", count(held)),
            Step::Seek { set, follow, is_counted, .. } => {
                self.test("seek", &[set, follow], &is_counted.to_string(), &here.to_string())
            }
            Step::Fork { otherwise } => format!("kleene.fork({});", otherwise.0),
            Step::Mark { slot, is_undone: false } => format!("kleene.mark({slot});"),
            Step::Mark { slot, is_undone: true } => format!("kleene.mark_for_now({slot});"),
            Step::Barrier { otherwise } => format!("kleene.barrier({});", otherwise.0),
            Step::Keep { slot } => format!("kleene.keep({slot});"),
            Step::Cut { kind } => self.test("cut", &[], "", &format!("Cut::{kind:?}")),
            Step::Back { count } => self.test("back", &[], "", &count.to_string()),
            Step::Retreat {} => format!("return kleene.hand({here});"),
            Step::Note { note } => format!("kleene.note({note});"),
            Step::IfNoted { note, to } => self.test_or(to, "is_new", &[], "", &note.to_string()),
        }
    }

    fn jump(&self, to: Address) -> String {
        match to {
            Address::FAIL => "break 'fail".to_owned(),
            _ if !self.part.contains(&to) && self.program.step(to).0 == (Step::Accept {}) => {
                ACCEPT.to_owned()
            }
            Address(to) if to >= self.program.hot() => format!("return kleene.hand({to})"),
            _ if !self.part.contains(&to) => {
                format!("{{ kleene.jump({}); return Stop::Moved }}", to.0)
            }
            Address(to) if to > self.here.0 => format!("break 'at{to}"),
            Address(to) => format!("{{ kleene.jump({to}); continue 'resume }}"),
        }
    }

    fn test(
        &mut self,
        method: &str,
        sets: &[ColumnSet],
        constant: &str,
        arguments: &str,
    ) -> String {
        self.test_or(Address::FAIL, method, sets, constant, arguments)
    }

    /// A call of a method that gives a `Test`. It is generic over the classes of `sets`, and then over `constant`.
    fn test_or(
        &mut self,
        otherwise: Address,
        method: &str,
        sets: &[ColumnSet],
        constant: &str,
        arguments: &str,
    ) -> String {
        let mut generics = String::new();
        for &set in sets {
            let number = self.classes.iter().take_while(|&&known| known != set).count();
            self.classes.extend((number == self.classes.len()).then_some(set));
            _ = write!(generics, "C{number},");
        }
        format!(
            "match kleene.{method}::<{generics}{constant}>({arguments}) \
            {{ Yes => {{}} No => {}, Unsure => return kleene.hand({}) }}",
            self.jump(otherwise),
            self.here.0,
        )
    }

    fn switch(&self, target: &dyn Fn(usize) -> Address) -> String {
        let mut wide = self.wide_columns.iter().map(|&column| target(column));
        let wide = wide.next().filter(|&first| wide.all(|other| other == first));
        let narrow =
            Vec::from_iter((0..0x80).map(|byte| target(self.symbols.classes.of_byte(byte))));
        let (mut text, mut first) = ("match kleene.next_byte() {".to_owned(), 0);
        for same in narrow.chunk_by(|a, b| a == b) {
            _ = write!(text, "{first}..={} => {},", first + same.len() - 1, self.jump(same[0]));
            first += same.len();
        }
        let wide =
            wide.map_or_else(|| format!("return kleene.hand({})", self.here.0), |to| self.jump(to));
        _ = write!(text, "{EDGE} => {}, _ => {wide} }}", self.jump(target(self.symbols.edge)));
        text
    }

    fn class_type(&self, set: ColumnSet) -> String {
        let has = |column| self.program.has(set, column);
        let ascii = (0..0x80).filter(|&byte| has(self.symbols.classes.of_byte(byte)));
        let ascii = ascii.fold(0_u128, |bits, byte| bits | 1 << byte);
        let wide = match (
            self.wide_columns.iter().filter(|&&column| has(column)).count(),
            self.symbols.reading,
        ) {
            (0, _) => "NONE",
            (some, _) if some < self.wide_columns.len() => "SOME",
            (_, Reading::Bytes | Reading::Annotated) => "BYTES",
            (_, Reading::Text | Reading::Lossy) => "CHARACTERS",
        };
        format!("Class<{ascii:#x}, {{ wide::{wide} }}, {}>", has(self.symbols.edge))
    }
}
