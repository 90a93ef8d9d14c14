//! For short inputs and a sequence of repeated classes, such as `[a-z_][a-z0-9_]*`.
//!
//! A loop over a short input spends most of its time on the branch that ends it. Here there is
//! none: one masked load gives each class a bit for each byte, and each step of the pattern moves
//! all the positions that it can have reached. A run of a class is crossed by the carry of an
//! addition. For `a+b` on `aab`, with the lowest bit on the left:
//!
//! ```text
//! reached at first   1000
//! after one `a`      0100    those on an `a` (1100), moved on by one
//! after `a+`         0110    and all that the carry of 0100 + 1100 passes or sets
//! after `b`          0001    bit 3 is on, so all three bytes can be read
//! ```

use super::walk::Walk;
use crate::compact::Table;
use crate::vector::{self, Task, Vector};
use kleene_format::kernel::{self as format, RunStep};

#[derive(Clone, Copy)]
pub(super) struct Runs {
    matches: fn(&Self, &[u8]) -> bool,
    class_bits: &'static [u8; 256],
    steps: &'static [[u8; RunStep::SIZE]],
    otherwise: Walk,
}

impl Runs {
    #[inline]
    pub(super) const fn new(table: &Table, runs: format::Runs<'static>) -> Self {
        Self {
            matches: if runs.is_forced { matches::<true> } else { matches::<false> },
            class_bits: runs.class_bits,
            steps: runs.steps.as_chunks().0,
            otherwise: Walk::new(table, runs.otherwise),
        }
    }

    #[inline(always)]
    pub(super) fn matches(&self, bytes: &[u8]) -> bool {
        (self.matches)(self, bytes)
    }
}

fn matches<const IS_FORCED: bool>(runs: &Runs, bytes: &[u8]) -> bool {
    vector::run(Input::<IS_FORCED>(runs), bytes)
}

struct Input<'a, const IS_FORCED: bool>(&'a Runs);

impl<const IS_FORCED: bool> Task<'_> for Input<'_, IS_FORCED> {
    type Output = bool;
    /// It takes quick look-ups of whole bytes to beat a walk.
    const NEEDS_WIDE_TABLES: bool = !IS_FORCED;

    #[inline(always)]
    fn run<V: Vector>(self, cpu: V, bytes: &[u8]) -> bool {
        let Self(runs) = self;
        if bytes.len() >= V::LANES {
            return runs.otherwise.matches(bytes);
        }
        let (classes, mut reached) = (cpu.translate::<256>(runs.class_bits, cpu.load(bytes)), 1);
        for &step in runs.steps {
            let step = RunStep::unpack(step);
            reached =
                cross(reached, cpu.nonzeros(cpu.and(classes, cpu.splat(step.class_bit))), step);
        }
        reached >> bytes.len() & 1 != 0
    }

    #[inline(always)]
    fn run_portably(self, bytes: &[u8]) -> bool {
        let Self(runs) = self;
        if !IS_FORCED || bytes.len() >= 64 {
            return runs.otherwise.matches(bytes);
        }
        let reached =
            runs.steps.iter().map(|&step| RunStep::unpack(step)).fold(1, |reached, step| {
                let is_member =
                    |&byte: &u8| runs.class_bits[usize::from(byte)] & step.class_bit != 0;
                let members = bytes
                    .iter()
                    .rfold(0, |members, byte| members << 1 | u64::from(is_member(byte)));
                cross(reached, members, step)
            });
        reached >> bytes.len() & 1 != 0
    }
}

/// Bit `n` of `before` is on if the steps so far can read exactly `n` bytes. Bits never move down,
/// so what happens past the end of the input does not matter.
#[inline(always)]
fn cross(before: u64, members: u64, step: RunStep) -> u64 {
    let mut reached = (before & members) << 1;
    if step.is_optional | step.repeats {
        reached |= before & u64::from(step.is_optional).wrapping_neg();
        if step.repeats {
            reached |= (reached & members).wrapping_add(members) ^ members;
        }
    }
    reached
}

#[cfg(test)]
mod tests {
    use super::{RunStep, cross};

    #[test]
    fn a_carry_crosses_each_run_that_was_entered() {
        let step = |is_optional, repeats| RunStep { class_bit: 1, is_optional, repeats };
        let (before, members) = (0b0010_0001, 0b0110_1011);
        assert_eq!(cross(before, members, step(false, false)), 0b0100_0010);
        assert_eq!(cross(before, members, step(true, false)), 0b0110_0011);
        assert_eq!(cross(before, members, step(false, true)), 0b1100_0110);
    }
}
