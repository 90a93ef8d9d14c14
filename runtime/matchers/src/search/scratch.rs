//! Working memory on the stack, of a size that the compiler worked out.

use crate::target::IS_LARGE;

/// Lends its task a zeroed array of so many words.
type Lend = fn(usize, &mut dyn FnMut(&mut [usize]));

/// It is a function so that only the call that needs the stack pays for it, and `Regex` needs no
/// parameter for its size.
#[derive(Clone, Copy, Debug)]
pub struct Scratch {
    /// The size of the array.
    pub words: usize,
    /// What makes it.
    pub lend: Lend,
}

impl Scratch {
    /// What the macros emit.
    #[must_use]
    pub const fn on_stack<const WORDS: usize>() -> Self {
        #[inline(never)]
        fn exactly<const WORDS: usize>(_: usize, task: &mut dyn FnMut(&mut [usize])) {
            task(&mut [0; WORDS]);
        }
        #[inline(never)]
        fn at_most<const WORDS: usize>(words: usize, task: &mut dyn FnMut(&mut [usize])) {
            task([0; WORDS].get_mut(..words).unwrap_or_default());
        }
        // On a large target a few functions serve all the small sizes.
        let lend: Lend = match WORDS {
            _ if !IS_LARGE => exactly::<WORDS>,
            ..=64 => at_most::<64>,
            65..=128 => at_most::<128>,
            129..=256 => at_most::<256>,
            257..=512 => at_most::<512>,
            513..=1024 => at_most::<1024>,
            _ => exactly::<WORDS>,
        };
        Self { words: WORDS, lend }
    }
}
