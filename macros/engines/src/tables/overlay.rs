//! Lays the rows of a sparse table over each other, so that no two have a cell or a place in common.

const ROW: u8 = 1;
const CELL: u8 = 2;

pub(super) struct Overlay {
    used: Vec<u8>,
    /// The places that the cells cover.
    pub(super) len: usize,
}

impl Overlay {
    /// Place 0 is kept for the rows that have no cells.
    pub(super) fn new() -> Self {
        Self { used: vec![ROW], len: 0 }
    }

    /// Puts a row at the first place from `place` on where it fits. Its cells are at these distances, which are all
    /// less than `width`.
    pub(super) fn put(&mut self, (cells, width): (&[usize], usize), mut place: usize) -> usize {
        loop {
            if self.used.len() < place + width {
                self.used.resize(2 * (place + width), 0);
            }
            let (flags, mut at) = (self.used.as_slice(), 0);
            while at < cells.len() && flags[place + cells[at]] & CELL == 0 {
                at += 1;
            }
            if at == cells.len() && flags[place] & ROW == 0 {
                break;
            }
            place += 1;
        }
        self.used[place] |= ROW;
        for cell in cells {
            self.used[place + cell] |= CELL;
            self.len = self.len.max(place + cell + 1);
        }
        place
    }
}
