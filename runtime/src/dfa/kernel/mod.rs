//! The fast ways to run a DFA, one to a file. The compiler chooses, and `Kernel::read` turns its
//! choice into a function pointer, so a program links only the kernels that its patterns use.

mod decode;
mod maps;
mod positional;
mod runs;
mod shift;
mod streams;
mod table;

use super::machine::{DEAD, Machine};
use crate::tables::{Section, by_width};

/// From this length up, an input is worth the set-up of the kernels for long inputs.
const LONG: usize = 256;

type Matches = fn(&Kernel, &[u8]) -> bool;
/// Takes a state over bytes that need no decoding.
type Advance = fn(&Kernel, usize, &[u8]) -> usize;

/// How a `Dfa` matches on a roomy target, and the speed tables for it.
#[derive(Clone, Copy, Debug)]
pub struct Kernel {
    matches: Matches,
    /// What the runs kernel leaves an input to.
    otherwise: Matches,
    advance_far: Advance,
    machine: Machine,
    /// The machine's two landmarks, as numbers of states.
    start_number: usize,
    first_accepting_number: usize,
    maps: maps::Maps,
    class_bits: &'static [u8],
    steps: &'static [runs::Step],
    /// The longest word, in bytes.
    max_len: usize,
    /// The table of the positional kernel or of the shift kernel.
    rows: &'static [u8],
    pub(super) size: usize,
}

impl Kernel {
    /// Reads a kernel section.
    #[must_use]
    #[inline]
    pub const fn read(machine: &Machine, mut section: Section) -> Self {
        let (size, maps, rows) = (section.size(), maps::Maps::read(&mut section), section.bytes());
        let (class_bits, steps) = (section.bytes(), section.rows());
        let (is_finite, max_len, kind) = (section.flag(), section.number(), section.number());
        let otherwise = match kind {
            0 => by_width!(machine.width, WIDTH => table::matches::<WIDTH> as Matches),
            1 => shift::matches,
            2 => by_width!(machine.width, WIDTH => decode::matches::<WIDTH> as Matches),
            _ => positional::choose(max_len, rows.len()),
        };
        let advance_far: Advance = match (is_finite, kind) {
            (true, _) => by_width!(machine.width, WIDTH => table::advance::<WIDTH> as Advance),
            (false, 1) => far_by_shifts,
            (false, _) => by_width!(machine.width, WIDTH => far_by_table::<WIDTH> as Advance),
        };
        Self {
            matches: if steps.is_empty() { otherwise } else { runs::matches },
            otherwise,
            advance_far,
            machine: *machine,
            start_number: machine.number(machine.start),
            first_accepting_number: machine.number(machine.first_accepting),
            maps,
            class_bits,
            steps,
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
}

/// A state, and the input that is still to be read. Each kernel for long inputs reads as much as it
/// is good for on this CPU, and leaves the rest to the next.
type Progress<'a> = (usize, &'a [u8]);

#[inline]
fn far_by_shifts(kernel: &Kernel, state: usize, bytes: &[u8]) -> usize {
    let (state, rest) =
        maps::compose_widest(kernel, head_start(kernel, shift::advance, (state, bytes)));
    shift::advance(kernel, state, rest)
}

fn far_by_table<const WIDTH: usize>(kernel: &Kernel, state: usize, bytes: &[u8]) -> usize {
    let progress =
        maps::compose(kernel, head_start(kernel, table::advance::<WIDTH>, (state, bytes)));
    let (state, rest) = maps::follow(kernel, streams::advance::<WIDTH>(kernel, progress));
    table::advance::<WIDTH>(kernel, state, rest)
}

/// Reads a few bytes the plain way, because most inputs that fail do so at once.
#[inline(always)]
fn head_start<'a>(kernel: &Kernel, advance: Advance, (state, bytes): Progress<'a>) -> Progress<'a> {
    let (head, rest) = bytes.split_at_checked(16).unwrap_or((bytes, &[]));
    match advance(kernel, state, head) {
        DEAD => (DEAD, &[]),
        state => (state, rest),
    }
}
