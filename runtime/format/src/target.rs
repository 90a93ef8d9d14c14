//! The two kinds of target. A *large* one has room for speed tables and vector code, and a *small*
//! one gets the compact tables alone.

/// Defines `__by_target!` from one condition.
#[rustfmt::skip]
macro_rules! large_if {
    ($condition:meta, $d:tt) => {
        /// Keeps what is in the first braces on a large target, and else what is in the second. The
        /// other is never compiled, so a table too big for this target is not in the way of its build.
        #[cfg($condition)]
        #[doc(hidden)]
        #[macro_export]
        macro_rules! __by_target { ({ $d($d large:tt)* } $d small:tt) => { $d($d large)* }; }

        #[cfg(not($condition))]
        #[doc(hidden)]
        #[macro_export]
        macro_rules! __by_target { ($d large:tt { $d($d small:tt)* }) => { $d($d small)* }; }

        pub use __by_target as by_target;
    };
}

large_if!(
    all(
        not(feature = "small"),
        any(
            target_pointer_width = "64",
            target_os = "linux",
            target_os = "android",
            target_os = "windows",
            target_family = "wasm",
        ),
    ),
    $
);

/// Lets a small target's code leave out what its tables never ask for.
pub const IS_LARGE: bool = by_target!({ true } { false });
