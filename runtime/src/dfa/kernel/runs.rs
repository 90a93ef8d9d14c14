//! For short inputs and a sequence of repeated classes, such as `[a-z_][a-z0-9_]*`.
//!
//! A loop over a short input spends most of its time on the branch that ends it. Here there is
//! none: one masked load gives each class a bit for each byte, and each step of the pattern moves
//! all the positions that it can have reached. A run of a class is crossed by the carry of an
//! addition.

use super::Kernel;
use crate::vector::{self, Task, Vector};

/// A step is its class's bit, whether it may be left out, and whether it may be repeated.
pub(super) type Step = [u8; 3];

#[inline]
pub(super) fn matches(kernel: &Kernel, bytes: &[u8]) -> bool {
    vector::run_widest(Runs { kernel, bytes }).unwrap_or_else(|| (kernel.otherwise)(kernel, bytes))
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
        // Bit `n` is on if the steps so far can read exactly `n` bytes. Bits never move down, so
        // what happens past the end does not matter.
        let mut reached = 1_u64;
        for &[class, is_optional, repeats] in kernel.steps {
            let members = !cpu.zeros(cpu.and(classes, cpu.splat(class)));
            let before = reached;
            reached = (before & members) << 1;
            if is_optional | repeats != 0 {
                reached |= before & u64::from(is_optional).wrapping_neg();
                if repeats != 0 {
                    reached |= (reached & members).wrapping_add(members) ^ members;
                }
            }
        }
        reached >> bytes.len() & 1 != 0
    }

    fn run_portably(self) -> bool {
        (self.kernel.otherwise)(self.kernel, self.bytes)
    }
}
