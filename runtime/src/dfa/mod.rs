//! Whole-string matching.

mod run;

pub use run::{Run, Status};

use core::fmt;
use kleene_matchers::compact;
use kleene_matchers::kernel::Kernel;
use kleene_matchers::stream::Stream;
use kleene_matchers::target::IS_LARGE;

/// Defines `Dfa` for one kind of input. The two have no type parameter, and differ in nothing else.
/// What a `Dfa` reports of itself. It is apart from the tables, so that a `Run` does not link it.
#[derive(Debug)]
pub struct DfaSizes {
    /// The dead one is not counted.
    pub states: usize,
    /// For the target at hand.
    pub table_bytes: usize,
}

macro_rules! define_dfa {
    ($(#[$doc:meta])* for $input:ty, by $make:literal, prefix $b:literal, |$text:ident| $bytes:expr) => {
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub struct Dfa {
            stream: &'static Stream,
            kernel: Option<&'static Kernel>,
            sizes: &'static DfaSizes,
        }

        impl Dfa {
            #[doc(hidden)]
            #[must_use]
            pub const fn __new(stream: &'static Stream, kernel: Option<&'static Kernel>, sizes: &'static DfaSizes) -> Self {
                Self { stream, kernel, sizes }
            }

            /// Whether the whole input is in the language, by the fastest kernel for it on this
            /// CPU.
            ///
            /// Priority and laziness play no part.
            ///
            /// ```
            #[doc = concat!("let number = ", $make, "(", $b, r#""2|20");"#)]
            #[doc = concat!("assert!(number.matches(", $b, r#""20"));"#)]
            #[doc = concat!("assert!(!number.matches(", $b, r#""200"));"#)]
            /// ```
            #[inline(always)]
            #[must_use]
            pub fn matches(&self, $text: &$input) -> bool {
                match self.kernel {
                    Some(kernel) if IS_LARGE => kernel.matches($bytes),
                    _ => compact::matches(&self.stream.table, $bytes),
                }
            }

            /// The answer of [`matches`](Self::matches), from a `const fn`.
            ///
            /// ```
            #[doc = concat!("const _: () = assert!(", $make, "(", $b, r#""v[0-9]+").matches_const("#, $b, r#""v12"));"#)]
            /// ```
            #[inline]
            #[must_use]
            pub const fn matches_const(&self, $text: &$input) -> bool {
                compact::matches_const(&self.stream.table, $bytes)
            }

            /// The number of bytes in the longest prefix that [`matches`](Self::matches).
            ///
            /// ```
            #[doc = concat!("let number = ", $make, "(", $b, r#""[0-9]+");"#)]
            #[doc = concat!("assert_eq!(number.longest_prefix(", $b, r#""120px"), Some(3));"#)]
            #[doc = concat!("assert_eq!(number.longest_prefix(", $b, r#""px"), None);"#)]
            /// ```
            #[inline]
            #[must_use]
            pub fn longest_prefix(&self, $text: &$input) -> Option<usize> {
                compact::longest_prefix(&self.stream.table, $bytes).map(|(len, _)| len)
            }

            /// Begins a match on input that arrives in pieces.
            ///
            /// ```
            #[doc = concat!("let mut run = ", $make, "(", $b, r#""OK").start();"#)]
            /// run.feed(b"OK");
            /// assert_eq!(run.status(), kleene::Status::Match);
            /// ```
            #[inline(always)]
            pub const fn start(&self) -> Run {
                Run::new(self.stream)
            }

            /// The number of states in the minimal DFA, the dead one not counted.
            ///
            /// ```
            #[doc = concat!("assert_eq!(", $make, "(", $b, r#""(a|b)*abb").state_count(), 4);"#)]
            /// ```
            #[inline]
            #[must_use]
            pub const fn state_count(&self) -> usize {
                self.sizes.states
            }

            /// The size of this matcher's tables on this target. A fixed descriptor is not counted.
            ///
            /// ```
            #[doc = concat!("assert!(", $make, "(", $b, r#""[0-9]{4}-[0-9]{2}").table_bytes() < 512);"#)]
            /// ```
            #[inline]
            #[must_use]
            pub const fn table_bytes(&self) -> usize {
                self.sizes.table_bytes
            }
        }

        #[doc(hidden)]
        impl core::ops::Deref for Dfa {
            type Target = crate::misuse::NotARegex;

            fn deref(&self) -> &Self::Target {
                &crate::misuse::NotARegex
            }
        }

        impl fmt::Debug for Dfa {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let (states, bytes) = (self.state_count(), self.table_bytes());
                f.debug_struct("Dfa").field("states", &states).field("table_bytes", &bytes).finish()
            }
        }
    };
}

define_dfa! {
    /// A minimal DFA that tells whether a whole string is in a language. Made by
    /// [`dfa!`](crate::dfa!).
    ///
    /// ```
    /// use kleene::{dfa, Dfa};
    ///
    /// const DATE: Dfa = dfa!(r"[0-9]{4}-[0-9]{2}-[0-9]{2}");
    /// assert!(DATE.matches("2026-12-20"));
    /// assert!(!DATE.matches("on 2026-12-20"));
    /// ```
    for str, by "kleene::dfa!", prefix "", |text| text.as_bytes()
}

pub(crate) mod bytes {
    use super::{DfaSizes, IS_LARGE, Kernel, Run, Stream, compact, fmt};

    define_dfa! {
        /// A minimal DFA that tells whether a whole byte string is in a language. Made by
        /// [`bytes::dfa!`](crate::bytes::dfa!).
        ///
        /// ```
        /// use kleene::bytes::{dfa, Dfa};
        ///
        /// const FRAME: Dfa = dfa!(br"\x02[^\x03]*\x03");
        /// assert!(FRAME.matches(b"\x02\xFFdata\x03"));
        /// ```
        for [u8], by "kleene::bytes::dfa!", prefix "b", |bytes| bytes
    }
}
