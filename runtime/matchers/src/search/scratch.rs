//! Working memory on the stack, of a size that the compiler worked out.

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
        fn lend<const WORDS: usize>(_: usize, task: &mut dyn FnMut(&mut [usize])) {
            task(&mut [0; WORDS]);
        }
        Self { words: WORDS, lend: lend::<WORDS> }
    }
}
