//! The public macros. Each passes `$crate` to the one procedural macro, so that its expansion finds
//! this crate under any name.

/// Defines macros that each pass on any tokens. rustdoc is shown their syntax instead. `$d` is a dollar sign.
macro_rules! public {
    ($d:tt $($(#[$doc:meta])* $name:ident! $syntax:tt $(, and over bytes $twin:ident as $command:ident)?;)*) => {$(
        one!($d $(#[$doc])* $name $name $syntax);
        $(
            one!($d #[doc(hidden)] $twin $command $syntax);
            pub use $twin as $command;
        )?
    )*};
}

/// The syntax is in braces so that its own tokens keep their places, by which rustdoc finds its layout.
macro_rules! one {
    ($d:tt $(#[$doc:meta])* $name:ident $command:ident { $($syntax:tt)* }) => {
        $(#[$doc])*
        #[cfg(not(doc))]
        #[macro_export]
        macro_rules! $name {
            ($d($d input:tt)*) => { $crate::__private::expand! { [$crate] $command ($d($d input)*) } };
        }

        $(#[$doc])*
        #[cfg(doc)]
        #[macro_export]
        macro_rules! $name { $($syntax)* => {}; }
    };
}

mod assertions;
mod conversions;
pub(crate) mod matchers;
pub(crate) mod parsers;
