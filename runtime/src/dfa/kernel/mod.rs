//! The fast ways to run a DFA, one to a file. The compiler chooses, and `Kernel::read` turns its
//! choice into a function pointer, so a program links only the kernels that its patterns use.

mod decode;
mod maps;
mod positional;
mod shift;
mod streams;
mod table;

use super::machine::{DEAD, Machine};
use crate::tables::{Section, by_width};

/// From this length up, an input is worth the set-up of the kernels for long inputs.
const LONG: usize = 256;

/// How a `Dfa` matches on a roomy target, and the speed tables for it.
#[derive(Clone, Copy, Debug)]
pub struct Kernel {
    matches: fn(&Self, &[u8]) -> bool,
    /// Takes a state over a long run of bytes that need no decoding.
    advance_far: fn(&Self, usize, &[u8]) -> usize,
    machine: Machine,
    /// The machine's two landmarks, as numbers of states.
    start_number: usize,
    first_accepting_number: usize,
    maps: maps::Maps,
    /// The longest word, in bytes.
    max_len: usize,
    /// The table of the positional kernel or of the shift kernel.
    rows: &'static [u8],
    pub(super) size: usize,
}

impl Kernel {
    /// Reads a kernel section.
    #[must_use]
    pub const fn read(machine: &Machine, mut section: Section) -> Self {
        let size = section.size();
        let (maps, rows) = (maps::Maps::read(&mut section), section.bytes());
        let (is_finite, max_len, kind) = (section.flag(), section.number(), section.number());
        let matches = match kind {
            0 => {
                by_width!(machine.width, WIDTH => table::matches::<WIDTH> as fn(&Self, &[u8]) -> bool)
            }
            1 => shift::matches,
            2 => {
                by_width!(machine.width, WIDTH => decode::matches::<WIDTH> as fn(&Self, &[u8]) -> bool)
            }
            _ => positional::choose(max_len, rows.len()),
        };
        let advance_far = match (is_finite, kind) {
            (true, _) => {
                by_width!(machine.width, WIDTH => table::advance::<WIDTH> as fn(&Self, usize, &[u8]) -> usize)
            }
            (false, 1) => {
                |kernel: &Self, state, bytes: &[u8]| kernel.compose_or(shift::advance, state, bytes)
            }
            (false, _) => by_width!(machine.width, WIDTH => {
                (|kernel, state, bytes| kernel.compose_or(streams::advance::<WIDTH>, state, bytes))
                    as fn(&Self, usize, &[u8]) -> usize
            }),
        };
        Self {
            matches,
            advance_far,
            machine: *machine,
            start_number: machine.number(machine.start),
            first_accepting_number: machine.number(machine.first_accepting),
            maps,
            max_len,
            rows,
            size,
        }
    }

    #[inline(always)]
    pub(super) fn matches(&self, bytes: &[u8]) -> bool {
        (self.matches)(self, bytes)
    }

    #[inline(never)]
    fn matches_long(&self, bytes: &[u8]) -> bool {
        self.machine.accepts((self.advance_far)(self, self.machine.start, bytes))
    }

    /// Composes state maps where the DFA and the CPU allow it, and otherwise runs `scalar`.
    #[inline(always)]
    fn compose_or(
        &self,
        scalar: fn(&Self, usize, &[u8]) -> usize,
        state: usize,
        bytes: &[u8],
    ) -> usize {
        // Most inputs that fail do so at once.
        let Some((head, rest)) = bytes.split_at_checked(16) else {
            return scalar(self, state, bytes);
        };
        match scalar(self, state, head) {
            DEAD => DEAD,
            state => {
                let (state, rest) = maps::advance(self, state, rest);
                scalar(self, state, rest)
            }
        }
    }
}
