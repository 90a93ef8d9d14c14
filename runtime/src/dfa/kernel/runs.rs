//! For short inputs and a sequence of repeated classes, such as `[a-z_][a-z0-9_]*`.
//!
//! A loop over a short input spends most of its time on the branch that ends it. Here there is none:
//! one masked load gives each class a bit for each byte, and each step of the pattern moves all the
//! positions that it can have reached. A run of a class is crossed by the carry of an addition.

use super::Kernel;
use crate::vector::{self, Task, Vector};

/// A step is its class's bit, and two bytes of all ones or none: whether it may be left out, and
/// whether it may be repeated.
pub(super) type Step = [u8; 3];

#[inline]
pub(super) fn matches(kernel: &Kernel, bytes: &[u8]) -> bool {
    vector::run_masked(Runs { kernel, bytes }).unwrap_or_else(|| (kernel.otherwise)(kernel, bytes))
}

struct Runs<'a> {
    kernel: &'a Kernel,
    bytes: &'a [u8],
}

impl Task for Runs<'_> {
    type Output = bool;

    #[inline(always)]
    fn run<V: Vector>(self, cpu: V) -> bool {
        let Self { kernel, bytes } = self;
        let (Some(class_bits), true) = (kernel.class_bits.first_chunk(), bytes.len() < V::LANES)
        else {
            return (kernel.otherwise)(kernel, bytes);
        };
        let classes = cpu.translate(class_bits, cpu.load(bytes));
        // Bit `n` is on if the steps so far can read exactly `n` bytes. Bits never move down, so what
        // happens past the end does not matter.
        let mut reached = 1_u64;
        for &[class, is_optional, repeats] in kernel.steps {
            let members = !cpu.zeros(cpu.and(classes, cpu.splat(class)));
            reached = (reached & members) << 1 | reached & is_optional as i8 as u64;
            let run = members & repeats as i8 as u64;
            reached |= (reached & run).wrapping_add(run) ^ run;
        }
        reached >> bytes.len() & 1 != 0
    }
}
