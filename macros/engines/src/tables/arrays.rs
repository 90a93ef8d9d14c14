//! Numbers and sets as bytes.

use crate::arena::Arena;
use kleene_format::cells::Width;
use kleene_format::layout::Layout;
use kleene_format::transitions::Transitions;
use kleene_format::{Describe, Value};

/// Little-endian numbers.
pub(super) fn cells(cells: &[u32], width: Width) -> Vec<u8> {
    let width = width.bytes();
    let mut array = vec![0; cells.len() * width];
    let (bytes, mut at) = (array.as_mut_slice(), 0);
    while at < cells.len() {
        let (mut rest, mut byte) = (cells[at], at * width);
        while rest != 0 {
            bytes[byte] = rest as u8;
            (rest, byte) = (rest >> 8, byte + 1);
        }
        at += 1;
    }
    array
}

/// The numbers that [`cells`] has written.
pub(super) fn values(cells: &[u8], width: Width) -> Vec<u32> {
    let number = |bytes: &[u8]| bytes.iter().rfold(0, |high, &low| high << 8 | u32::from(low));
    cells.chunks(width.bytes()).map(number).collect()
}

/// The table of a DFA that searches, with cells as narrow as its values allow.
pub(super) fn transitions<'a>(rows: &[u32], starts: &[u32], arena: &'a Arena) -> Transitions<'a> {
    let (mut largest, mut at) = (starts.iter().copied().fold(0, u32::max), 0);
    while at < rows.len() {
        if rows[at] > largest {
            largest = rows[at];
        }
        at += 1;
    }
    let width = Width::holding(largest);
    Transitions {
        cells: arena.keep(cells(rows, width)),
        starts: arena.keep(cells(starts, width)),
        width,
        layout: Layout::Dense,
    }
}

/// A set of numbers below `len`, with the lowest bit first.
pub(super) fn bit_set(len: usize, members: impl IntoIterator<Item = usize>) -> Vec<u8> {
    let mut set = vec![0; len.div_ceil(8)];
    for member in members {
        set[member / 8] |= 1 << (member % 8);
    }
    set
}

/// The bytes in a header's arrays. One that two engines share is counted once.
pub fn size(header: &dyn Describe) -> usize {
    fn add(header: &dyn Describe, arrays: &mut Vec<(*const u8, usize)>) {
        header.describe(&mut |value| match value {
            Value::Struct(_, fields) => fields.iter().for_each(|field| add(field.1, arrays)),
            Value::Variant(_, Some(held)) | Value::Borrowed(held) => add(held, arrays),
            Value::Bytes(bytes) if !arrays.contains(&(bytes.as_ptr(), bytes.len())) => {
                arrays.push((bytes.as_ptr(), bytes.len()));
            }
            Value::Variant(_, None) | Value::Bytes(_) | Value::Number(_) | Value::Flag(_) => {}
        });
    }
    let mut arrays = Vec::new();
    add(header, &mut arrays);
    arrays.iter().map(|array| array.1).sum()
}
