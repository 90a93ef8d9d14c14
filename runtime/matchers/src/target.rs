//! The two kinds of target. A *large* one has room for speed tables and vector code, and a *small*
//! one gets the compact tables alone.

/// Defines `__by_target!` from one condition.
macro_rules! large_if {
    ($condition:meta, $d:tt) => {
        /// Keeps the first of two expressions on a large target, and else the second. The other is
        /// never compiled, so a table too big for this target is not in the way of its build.
        #[cfg($condition)]
        #[doc(hidden)]
        #[macro_export]
        macro_rules! __by_target {
                                                    ($d large:tt $d small:tt) => { $d large };
                                                }

        #[cfg(not($condition))]
        #[doc(hidden)]
        #[macro_export]
        macro_rules! __by_target {
                                                    ($d large:tt $d small:tt) => { $d small };
                                                }

        pub use __by_target as by_target;

        /// Lets a small target's code leave out what its tables never ask for.
        pub const IS_LARGE: bool = cfg!($condition);

        #[cfg($condition)]
        pub(crate) use large::OnLarge;
        #[cfg(not($condition))]
        pub(crate) use small::OnLarge;
    };
}

large_if!(
    any(
        target_pointer_width = "64",
        target_os = "linux",
        target_os = "android",
        target_os = "windows",
        target_family = "wasm",
    ),
    $
);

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
        pub(crate) fn get(&self) -> &T {
            &self.0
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
        pub(crate) fn get(&self) -> &T {
            match self.0 {}
        }
    }
}

/// An array of a table that vectors may load.
#[derive(Debug)]
#[cfg_attr(target_arch = "x86_64", repr(align(64)))]
pub struct Aligned<const N: usize>(pub [u8; N]);

/// An array, and the others of its table. A tuple would be reordered, and the class map, which
/// comes first, would no longer be at the address that the code holds.
#[derive(Debug)]
#[repr(C)]
pub struct Arrays<A, B>(pub A, pub B);
