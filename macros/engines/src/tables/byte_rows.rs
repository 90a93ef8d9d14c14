//! A lexer's speed table: a row of 256 cells for each state, which tell where a token ends and its rule.

use super::arrays::cells;
use crate::arena::Arena;
use crate::plan::LexerPlan;
use crate::search::buckets;
use crate::search::byte_set::ByteSet;
use crate::tuning::loops::EXIT_RATE;
use kleene_automata::sort::sort_by;
use kleene_format::cells::Width;
use kleene_format::dfa::{DEAD, Encoding};
use kleene_format::lexer::{ByteRows, Lexer, Stop};
use kleene_format::symbols::Reading;
use std::ops::Range;

/// What a byte may be.
#[derive(Clone, PartialEq)]
enum Meaning {
    /// A symbol of this column.
    Whole(usize),
    /// The first of a character that is of one of these columns, and is known to be valid.
    Lead(Range<usize>),
    /// A later one.
    Continuation,
    /// Anything but ASCII.
    Unchecked,
    End,
}

#[derive(Clone, Copy, PartialEq)]
enum Next {
    State(usize),
    Stop(Stop),
}

pub(super) fn write<'a>(lexer: &Lexer, plan: &LexerPlan, arena: &'a Arena) -> Option<ByteRows<'a>> {
    let (dfa, meanings) = (&lexer.dfa, plan.has_byte_rows.then(|| meanings(lexer, plan.is_utf8))?);
    let alike: Vec<&[Meaning]> = meanings.chunk_by(|a, b| a == b).collect();
    let finals =
        (0..dfa.rows()).map(|row| final_rule(lexer, row * dfa.columns)).collect::<Vec<_>>();
    let row = |next: &dyn Fn(&Meaning) -> Next| {
        alike.iter().map(|bytes_alike| next(&bytes_alike[0])).collect::<Vec<_>>()
    };
    let starts = match common(0..dfa.columns, |column| lexer.start(|_| column)) {
        Some(_) => Vec::new(),
        None => row(&|meaning| match *meaning {
            Meaning::Whole(column) => Next::State(lexer.start(|_| column)),
            _ => Next::Stop(Stop::Unknown),
        }),
    };

    // Each state that has a row, its cells, and its exits if vectors are to skip through it.
    let mut rows: Vec<(usize, Vec<Next>, Option<ByteSet>)> = Vec::new();
    let (mut pending, mut is_found) =
        ([&starts[..], &[Next::State(dfa.start)]].concat(), vec![false; dfa.rows()]);
    while let Some(found) = pending.pop() {
        if let Next::State(state) = found
            && !std::mem::replace(&mut is_found[dfa.row_of(state)], true)
        {
            let cells = row(&|meaning| next(lexer, &finals, state, meaning));
            pending.extend_from_slice(&cells);
            let exits = (!rows.is_empty()).then(|| rare_exits(&cells, &alike, state)).flatten();
            rows.push((state, cells, exits));
        }
    }
    sort_by(&mut rows, |row| row.2.is_some().into());
    let mut numbers = vec![0; dfa.rows()];
    for (number, row) in rows.iter().enumerate() {
        numbers[dfa.row_of(row.0)] = number;
    }

    let width = Width::holding((rows.len() + Stop::Unknown.pack(plan.rules)) as u32);
    let pack = |row: &[Next]| {
        let mut bytes = Vec::new();
        for (&next, bytes_alike) in row.iter().zip(&alike) {
            let cell = match next {
                Next::State(state) => numbers[dfa.row_of(state)],
                Next::Stop(stop) => rows.len() + stop.pack(plan.rules),
            };
            bytes.extend_from_slice(&cells(&[cell as u32], width).repeat(bytes_alike.len()));
        }
        bytes.resize(bytes.len().next_multiple_of(ByteRows::row_bytes(width.bytes())), 0);
        bytes
    };
    Some(ByteRows {
        rows: arena.keep(rows.iter().map(|row| pack(&row.1)).collect::<Vec<_>>().concat()),
        starts: arena.keep(pack(&starts)),
        exits: arena.keep(rows.iter().filter_map(|row| row.2).flat_map(buckets).collect()),
        width,
        rules: plan.rules,
    })
}

/// The bytes that take a path out of `state`, if few do.
fn rare_exits(cells: &[Next], alike: &[&[Meaning]], state: usize) -> Option<ByteSet> {
    let (mut exits, mut first) = (ByteSet::default(), 0);
    for (&next, bytes_alike) in cells.iter().zip(alike).take(alike.len() - 1) {
        if next != Next::State(state) {
            exits = exits.union(ByteSet::range(first as u8, (first + bytes_alike.len() - 1) as u8));
        }
        first += bytes_alike.len();
    }
    (exits.frequency(false) <= EXIT_RATE).then_some(exits)
}

/// What each byte means to the lexer, and last what the end of the text does.
fn meanings(lexer @ Lexer { dfa, context, .. }: &Lexer, is_utf8: bool) -> Vec<Meaning> {
    let reads_bytes = match context {
        Some(context) => matches!(context.symbols.reading, Reading::Bytes),
        None => dfa.encoding == Encoding::Bytes,
    };
    let meaning = |byte: u8| match byte {
        _ if byte.is_ascii() || reads_bytes => Meaning::Whole(dfa.classes.of_byte(byte)),
        _ if !is_utf8 => Meaning::Unchecked,
        ..0xC0 => Meaning::Continuation,
        _ => Meaning::Lead(dfa.classes.first_wide..lexer.classes()),
    };
    (0..=u8::MAX).map(meaning).chain([Meaning::End]).collect()
}

/// What `value` gives for all of `columns`, if that is the same.
fn common<T: PartialEq>(columns: Range<usize>, value: impl Fn(usize) -> T) -> Option<T> {
    let mut values = columns.map(value);
    values.next().filter(|first| values.all(|other| other == *first))
}

/// The rule of a state that has nowhere to go, and needs nothing more to tell it.
fn final_rule(lexer: &Lexer, state: usize) -> Option<usize> {
    let is_final = (0..lexer.classes()).all(|column| lexer.dfa.step(state, column) == DEAD);
    is_final.then(|| common(0..lexer.dfa.columns, |column| lexer.verdict(state, |_| column)))??
}

fn next(lexer: &Lexer, finals: &[Option<usize>], state: usize, meaning: &Meaning) -> Next {
    let columns = match meaning {
        Meaning::Whole(column) => *column..column + 1,
        Meaning::Lead(columns) => columns.clone(),
        Meaning::Continuation => return Next::State(state),
        Meaning::Unchecked => return Next::Stop(Stop::Unknown),
        Meaning::End => {
            let rule = lexer.verdict(state, |context| context.symbols.edge);
            return Next::Stop(rule.map_or(Stop::Unknown, Stop::Before));
        }
    };
    match common(columns.clone(), |column| lexer.dfa.step(state, column)) {
        None => Next::Stop(Stop::Unknown),
        Some(DEAD) => {
            let rule = common(columns, |column| lexer.verdict(state, |_| column)).flatten();
            Next::Stop(rule.map_or(Stop::Unknown, Stop::Before))
        }
        Some(next) => match (finals[lexer.dfa.row_of(next)], meaning) {
            (Some(rule), Meaning::Whole(_)) => Next::Stop(Stop::With(rule)),
            _ => Next::State(next),
        },
    }
}
