//! Stores the dense rows of a DFA in whichever [layout](kleene_format::layout) takes least room.

use super::arrays::{cells, values};
use super::overlay::Overlay;
use crate::tuning::flash::{MOST_SPARSE_CELLS, PACKING_BYTES};
use kleene_automata::sort::sort_by;
use kleene_format::cells::Width;
use kleene_format::layout::{LINK, Layout, VACANT, label};

/// A dense table.
pub(super) struct Rows<'a> {
    pub(super) cells: &'a [u8],
    pub(super) width: Width,
    pub(super) columns: usize,
    /// If the last column holds numbers that are not states, the greatest that a cell must be able to hold.
    pub(super) greatest_datum: Option<u32>,
    /// The first state of each role, in order. The states of each stay after those of the one before.
    pub(super) firsts: &'a [usize],
}

/// The same table in another layout.
pub(super) struct Packed {
    pub(super) cells: Vec<u8>,
    pub(super) width: Width,
    pub(super) layout: Layout,
    pub(super) firsts: Vec<usize>,
    /// The new state of each row.
    states: Vec<usize>,
    columns: usize,
}

impl Packed {
    /// What a state of the dense table has become.
    pub(super) fn state(&self, dense: usize) -> usize {
        self.states[dense / self.columns]
    }

    /// Dense states in cells of some width, as its own states in its own cells.
    pub(super) fn states(&self, dense: &[u8], width: Width) -> Vec<u8> {
        let states =
            values(dense, width).into_iter().map(|state| self.state(state as usize) as u32);
        cells(&Vec::from_iter(states), self.width)
    }
}

impl Rows<'_> {
    /// `None` if no other layout saves enough.
    pub(super) fn pack(&self) -> Option<Packed> {
        let count = self.cells.len() / self.width.bytes();
        if self.cells.len() <= PACKING_BYTES || count > MOST_SPARSE_CELLS {
            return None;
        }
        let mut rows = values(self.cells, self.width);
        for row in rows.chunks_mut(self.columns) {
            row[..self.moves()].iter_mut().for_each(|state| *state /= self.columns as u32);
        }
        let numbered = self.numbered(&rows);
        let smallest = match self.sparse(&rows) {
            Some(sparse) if sparse.cells.len() + PACKING_BYTES < numbered.cells.len() => sparse,
            _ => numbered,
        };
        (smallest.cells.len() + PACKING_BYTES < self.cells.len()).then_some(smallest)
    }

    /// The columns that hold states.
    fn moves(&self) -> usize {
        self.columns - usize::from(self.greatest_datum.is_some())
    }

    fn width_for(&self, last_state: usize) -> Width {
        Width::holding(self.greatest_datum.unwrap_or(0).max(last_state as u32))
    }

    fn numbered(&self, rows: &[u32]) -> Packed {
        let (columns, len) = (self.columns, rows.len() / self.columns);
        let width = self.width_for(len - 1);
        Packed {
            cells: cells(rows, width),
            width,
            layout: Layout::Numbered,
            firsts: self.firsts.iter().map(|first| first / columns).collect(),
            states: (0..len).collect(),
            columns,
        }
    }

    fn sparse(&self, rows: &[u32]) -> Option<Packed> {
        let columns = Some(self.columns).filter(|&columns| label(columns) < VACANT.into())?;
        let entries = self.entries(&Vec::from_iter(rows.chunks(columns)));
        let (mut overlay, mut states, mut firsts) =
            (Overlay::new(), vec![0; entries.len()], Vec::new());
        let (mut first_row, mut floor) = (1, 1);
        for end in self.firsts.iter().map(|first| first / columns).chain([entries.len()]) {
            // Full rows go first, and the others fill their gaps.
            let mut role = Vec::from_iter(first_row..end);
            sort_by(&mut role, |&row| (columns + 1 - entries[row].len()) as u64);
            for alike in role.chunk_by(|&a, &b| entries[a].len() == entries[b].len()) {
                let mut from = floor;
                for &row in alike {
                    let labels = Vec::from_iter(entries[row].iter().map(|entry| entry.0));
                    states[row] = overlay.put((&labels, label(columns)), from);
                    from = from.max(states[row].saturating_sub(2 * columns));
                }
            }
            floor = role.iter().fold(floor, |floor, &row| floor.max(states[row] + 1));
            first_row = first_row.max(end);
            firsts.push(floor);
        }
        firsts.pop();
        let width = Some(self.width_for(floor - 1)).filter(|width| width.bytes() <= 2)?;
        let size = 1 + width.bytes();
        let mut cells = vec![VACANT; overlay.len * size + 1];
        for (row, &state) in entries.iter().zip(&states) {
            for &(place, value) in row {
                let is_state = place < label(self.moves());
                let [low, high, ..] = if is_state { states[value] } else { value }.to_le_bytes();
                cells[(state + place) * size..][..size]
                    .copy_from_slice(&[place as u8, low, high][..size]);
            }
        }
        Some(Packed { cells, width, layout: Layout::Sparse, firsts, states, columns })
    }

    /// The label and the value of each entry that each row needs. A row's link is the state that it most often leads
    /// to, if that saves entries and has no link itself.
    fn entries(&self, rows: &[&[u32]]) -> Vec<Vec<(usize, usize)>> {
        let mut counts = vec![0_u16; rows.len()];
        let commonest = |row: &&[u32]| {
            let (moves, mut best) = (&row[..self.moves()], 0);
            for &next in moves.iter().filter(|&&next| next != 0) {
                counts[next as usize] += 1;
                if counts[next as usize] > counts[best] {
                    best = next as usize;
                }
            }
            moves.iter().for_each(|&next| counts[next as usize] = 0);
            best
        };
        let links = Vec::from_iter(rows.iter().map(commonest));
        let beside = |row: usize, link: usize| {
            let columns =
                (0..self.columns).filter(|&column| rows[row][column] != rows[link][column]);
            let own = columns.map(|column| (label(column), rows[row][column] as usize));
            Vec::from_iter((link != 0).then_some((LINK, link)).into_iter().chain(own))
        };
        let smaller = |(row, &link): (usize, &usize)| {
            let alone = beside(row, 0);
            let linked =
                (link != 0 && link != row && links[link] == link).then(|| beside(row, link));
            linked.filter(|linked| linked.len() < alone.len()).unwrap_or(alone)
        };
        links.iter().enumerate().map(smaller).collect()
    }
}
