//! Searches and lexers of a text in pieces of 64 KiB, against the same on one slice, and against Hyperscan's streams.

use crate::corpus;
use crate::measure::{Row, Table, Work, is_wanted};
use crate::search_rows::{BY_CLASS, MAIN, OTHERS};
use kleene::{Piece, Regex, regex};
use std::cell::RefCell;
use std::hint::black_box;

pub const PIECE: usize = 1 << 16;

pub fn run() -> Vec<Table> {
    let searches = [MAIN, OTHERS, BY_CLASS].concat().into_iter().flat_map(|(text, patterns)| {
        let wanted =
            patterns.iter().filter(move |regex| is_wanted(&format!("`{regex}` in {text}")));
        wanted.map(move |regex| search(text, regex))
    });
    let table = |title, engines, rows| Table {
        title,
        unit: "ns a byte",
        engines,
        rows,
        is_summarised: true,
    };
    let engines = &["Kleene", "one slice", "one slice, read as a stream is", "Hyperscan's stream"];
    vec![
        table("Searches in pieces", engines, searches.collect()),
        table("Lexers in pieces", &engines[..2], crate::lexer::in_pieces()),
        table("Through a fixed buffer", &engines[..2], vec![gigabyte()]),
    ]
}

/// The sum of the lengths of the matches in some pieces.
fn streamed<'a>(regex: &Regex, buffer: &mut [u8], pieces: impl Iterator<Item = &'a [u8]>) -> usize {
    let (mut stream, mut sum) = (regex.stream(buffer), 0);
    for mut piece in pieces.chain([&[][..]]) {
        if piece.is_empty() {
            stream.finish();
        }
        loop {
            piece = &piece[stream.feed(piece)..];
            while let Some(item) = stream.next() {
                if let Piece::Match(groups) = item.expect("every match fits") {
                    sum += groups.get(0).map_or(0, |found| found.len());
                }
            }
            if piece.is_empty() {
                break;
            }
        }
    }
    sum
}

fn whole(regex: &Regex, text: &str) -> usize {
    regex.find_iter(black_box(text)).map(|found| found.len()).sum()
}

fn search(text: &str, regex: &Regex) -> Row {
    let name = format!("`{regex}` in {text}");
    let Some(haystack) = corpus(&format!("text/{text}.txt")) else { return Row::ignored(&name) };
    let pieces = || black_box(haystack.as_bytes()).chunks(PIECE);
    let (buffer, copy) = (RefCell::new(vec![0; 2 * PIECE]), RefCell::new(Vec::new()));
    // A slice too must come from somewhere, and be checked before it is a `str`.
    let read = || {
        let copy = &mut *copy.borrow_mut();
        copy.clear();
        pieces().for_each(|piece| copy.extend_from_slice(piece));
        whole(regex, str::from_utf8(copy).expect("the corpus is UTF-8"))
    };
    #[cfg(feature = "peers")]
    let hyperscan = crate::hyperscan::Database::for_streams(regex.as_str())
        .map(|database| move || database.count_in_pieces(pieces()));
    #[cfg(not(feature = "peers"))]
    let hyperscan = None::<fn() -> usize>;
    Row::race_beside(
        &name,
        haystack.len(),
        &[
            &|| streamed(regex, &mut buffer.borrow_mut(), pieces()),
            &|| whole(regex, &haystack),
            &read,
        ],
        &[hyperscan.as_ref().map(|work| work as Work)],
    )
}

fn gigabyte() -> Row {
    const SECRET: Regex = regex!(r#"(?i)holmes,\s+"[^"]*""#);
    let name = format!("`{SECRET}` in 1 GB of sherlock, through {PIECE} bytes");
    let Some(text) = corpus("text/sherlock.txt") else { return Row::ignored(&name) };
    let times = 1_000_000_000_usize.div_ceil(text.len());
    let pieces = || std::iter::repeat_n(text.as_bytes(), times).flat_map(|text| text.chunks(PIECE));
    Row::race(
        &name,
        times * text.len(),
        &[&|| streamed(&SECRET, &mut [0; PIECE], pieces()), &|| {
            (0..times).map(|_| whole(&SECRET, &text)).sum()
        }],
    )
}
