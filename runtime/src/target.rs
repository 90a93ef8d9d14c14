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
        pub(crate) const IS_LARGE: bool = cfg!($condition);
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

/// Holds one of a table's arrays, aligned where vectors will load it.
#[derive(Debug)]
#[cfg_attr(target_arch = "x86_64", repr(align(64)))]
pub struct Storage<const N: usize>(pub [u8; N]);
