//! What differs between a large target and a small one.

pub use kleene_format::target::{IS_LARGE, by_target};

/// Whether a search has the plain loops, which are several times quicker than the others if nothing is optimised.
pub(crate) const IS_UNOPTIMISED: bool = IS_LARGE && cfg!(unoptimised);

pub(crate) type OnLarge<T> = by_target!({ large::OnLarge<T> } { small::OnLarge<T> });

impl<T: Copy> OnLarge<T> {
    #[inline]
    pub(crate) const fn if_any(value: Option<T>) -> Option<Self> {
        match value {
            Some(value) => Some(Self::new(value)),
            None => None,
        }
    }
}

#[allow(dead_code, reason = "a target uses one of the two")]
mod large {
    /// Something that only a large target can have.
    #[derive(Clone, Copy)]
    pub(crate) struct OnLarge<T>(T);

    impl<T: Copy> OnLarge<T> {
        pub(crate) const fn new(value: T) -> Self {
            Self(value)
        }

        #[inline(always)]
        pub(crate) const fn get(&self) -> &T {
            &self.0
        }

        #[inline(always)]
        pub(crate) fn get_mut(&mut self) -> &mut T {
            &mut self.0
        }
    }
}

#[allow(dead_code, reason = "a target uses one of the two")]
mod small {
    /// It has no values, so it takes no room, and no code is emitted for it.
    #[derive(Clone, Copy)]
    pub(crate) struct OnLarge<T>(core::convert::Infallible, core::marker::PhantomData<T>);

    impl<T: Copy> OnLarge<T> {
        pub(crate) const fn new(_: T) -> Self {
            panic!("a small target was given a large one's tables")
        }

        #[inline(always)]
        pub(crate) const fn get(&self) -> &T {
            match self.0 {}
        }

        #[inline(always)]
        pub(crate) fn get_mut(&mut self) -> &mut T {
            match self.0 {}
        }
    }
}

/// An array of a table that vectors may load.
#[derive(Debug)]
#[cfg_attr(target_arch = "x86_64", repr(align(64)))]
pub struct Aligned<const N: usize>(pub [u8; N]);
