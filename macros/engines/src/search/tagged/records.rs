//! Splits each transition of a tagged DFA into a cell, and a record of what does not fit there.

use kleene_automata::intern::Interner;
use kleene_format::tagged_dfa::{Cell, HERE, Record};

/// The register to write, and the one to read.
pub(super) type Copies = Vec<[u8; 2]>;

/// Equal records are stored once.
#[derive(Default)]
pub(super) struct Records {
    pub(super) bytes: Vec<u8>,
    known: Interner,
    offsets: Vec<usize>,
}

impl Records {
    /// A transition's cell and the offset of its record, if the counts and the offset fit. `next`
    /// is 0 for the dead state.
    pub(super) fn add(
        &mut self,
        next: u16,
        copies: &[[u8; 2]],
        finishing: Option<&[[u8; 2]]>,
    ) -> Option<(Cell, u16)> {
        u8::try_from(copies.len()).ok()?;
        let sets_slot = |&[to, from]: &[u8; 2]| (1..Cell::REGISTERS).contains(&to) && from == HERE;
        let (cell, record) = if next != 0 && copies.len() <= 2 && copies.iter().all(sets_slot) {
            let slots = [copies.first(), copies.get(1)].map(|copy| copy.map_or(0, |copy| copy[0]));
            (Cell { next, slots }, Record { next: 0, copies: &[], finishing })
        } else {
            (Cell::default(), Record { next, copies, finishing })
        };
        let mut packed = Vec::new();
        record.pack(&mut |bytes| packed.extend_from_slice(bytes));
        let number = self.known.intern_bytes(&packed);
        if number == self.offsets.len() {
            self.offsets.push(self.bytes.len());
            self.bytes.extend_from_slice(&packed);
        }
        Some((cell, u16::try_from(self.offsets[number]).ok()?))
    }
}

/// Breaks a cycle of copies.
const TEMPORARY: u8 = u8::MAX;

/// Orders simultaneous copies so that no register is overwritten before it is read.
pub(super) fn in_sequence(mut pending: Copies) -> Copies {
    let mut ordered = Vec::new();
    while let Some(&[blocked, _]) = pending.first() {
        match pending.iter().position(|[to, _]| pending.iter().all(|[_, from]| from != to)) {
            Some(free) => ordered.push(pending.remove(free)),
            None => {
                ordered.push([TEMPORARY, blocked]);
                pending
                    .iter_mut()
                    .filter(|copy| copy[1] == blocked)
                    .for_each(|copy| copy[1] = TEMPORARY);
            }
        }
    }
    ordered
}

#[cfg(test)]
mod tests {
    use super::{TEMPORARY, in_sequence};

    #[test]
    fn a_register_is_read_before_it_is_written() {
        assert_eq!(in_sequence(vec![[1, 2], [3, 1]]), [[3, 1], [1, 2]]);
        assert_eq!(in_sequence(vec![[1, 2], [2, 1]]), [[TEMPORARY, 1], [1, 2], [2, TEMPORARY]]);
    }
}
