//! Every limit, and the message that names it.
//!
//! Limits count work and sizes, never time, so a source gives the same result on every machine.

use std::fmt;

/// Bytes in one pattern, or in the pattern that an expression spells out.
pub const MAX_PATTERN_BYTES: usize = 4 << 20;
/// Depth of brackets and operators. The recursive passes rely on it to fit rustc's stack.
pub const MAX_NESTING: usize = 250;
/// Operands in one expression, once its names are replaced by their definitions.
pub const MAX_OPERANDS: usize = 100_000;
/// States in one NFA. The default size limit of `regex` allows fewer than half as many.
pub const MAX_NFA_STATES: usize = 1_000_000;
/// Classes in one alphabet, which the tables number in 16 bits.
pub const MAX_CLASSES: usize = 65_000;
/// Errors that one macro call shows, and likewise warnings. rustc takes milliseconds to print each.
pub const MAX_MESSAGES: usize = 20;
/// The default of the option `max_states`, for `dfa!` and everything else that needs a DFA.
pub const DEFAULT_MAX_STATES: usize = 65_536;
/// The default of the option `max_work`. A unit is about one turn of an inner loop.
pub const DEFAULT_MAX_WORK: u64 = 300_000_000;
/// The default of the option `max_stack`, in bytes on the target at hand.
pub const DEFAULT_MAX_STACK: usize = 512 << 10;
/// The default of the option `max_length`, in characters.
pub const DEFAULT_MAX_LENGTH: usize = 100_000;

/// A limit, with the value that was in force.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    /// [`MAX_PATTERN_BYTES`].
    PatternBytes,
    /// [`MAX_NESTING`].
    Nesting,
    /// [`MAX_NESTING`], in a regex that was derived from a language.
    DerivedNesting,
    /// [`MAX_OPERANDS`].
    Operands,
    /// [`MAX_NFA_STATES`].
    NfaStates,
    /// [`MAX_CLASSES`].
    Classes,
    /// The option `max_states`.
    DfaStates(usize),
    /// The option `max_states`, in a proof.
    ProofStates(usize),
    /// The option `max_states`, in the DFAs that stand for look-arounds.
    LookAround(usize),
    /// The option `max_work`.
    Work(u64),
    /// The option `max_length`.
    Length(usize),
    /// The option `max_stack`.
    Stack {
        /// Bytes that a search would take.
        needed: usize,
        /// Bytes that it may take.
        allowed: usize,
        /// Whether the target is one that has threads.
        has_threads: bool,
    },
    /// The option `max_table_bytes`.
    TableBytes {
        /// Bytes in the tables.
        needed: usize,
        /// Bytes that they may have.
        allowed: usize,
        /// Whether they were made for size already.
        is_smallest: bool,
    },
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let raise = |option: &str, value: u64| {
            format!(
                "raise it with the option `{option} = {}`",
                digits(value.saturating_mul(4).max(16))
            )
        };
        let size = |value: usize| digits(value as u64);
        let message = match *self {
            Limit::PatternBytes => format!(
                "this pattern is longer than the limit of {} bytes\nsplit it into several matchers",
                size(MAX_PATTERN_BYTES)
            ),
            Limit::Nesting => format!(
                "this is nested deeper than the limit of {MAX_NESTING} levels\n\
                 drop needless brackets, or group operators of one kind together"
            ),
            Limit::DerivedNesting => format!(
                "the regex derived from this would nest deeper than the limit of {MAX_NESTING} levels\n\
                 lower the `depth` or the repeat counts, or use the language as it is: \
                 `dfa!`, `to_grammar!` and `assert_equivalent!` derive no regex"
            ),
            Limit::Operands => format!(
                "this expression has more than the limit of {} operands, counting those of its names\n\
                 use `repeat`, or split it",
                size(MAX_OPERANDS)
            ),
            Limit::NfaStates => format!(
                "the NFA has more than the limit of {} states\nlower the repeat counts or the `depth`",
                size(MAX_NFA_STATES)
            ),
            Limit::Classes => format!(
                "this tells apart more than the limit of {} classes of characters\n\
                 split it into several matchers",
                size(MAX_CLASSES)
            ),
            Limit::DfaStates(states) => format!(
                "the DFA has more than the limit of {} states\n{}, or match with `regex!`, which needs no DFA",
                size(states),
                raise("max_states", states as u64)
            ),
            Limit::ProofStates(states) => format!(
                "gave up at the limit of {} states, with nothing decided\n{}",
                size(states),
                raise("max_states", states as u64)
            ),
            Limit::LookAround(states) => format!(
                "following the look-arounds here takes a DFA of more than the limit of {} states\n\
                 lower the repeat counts inside them, or {}",
                size(states),
                raise("max_states", states as u64)
            ),
            Limit::Work(units) => format!(
                "gave up at the limit of {} units of work, with nothing decided\n{}",
                digits(units),
                raise("max_work", units)
            ),
            Limit::Length(length) => format!(
                "the result would be longer than the limit of {} characters\n{}",
                size(length),
                raise("max_length", length as u64)
            ),
            Limit::Stack { needed, allowed, has_threads } => format!(
                "a search with this pattern takes {} bytes of stack on this target, over the limit of {}\n\
                 lower its repeat counts, or add the option `max_stack = {0}` {}",
                size(needed),
                size(allowed),
                match has_threads {
                    true =>
                        "and search on a thread with that much to spare (`std::thread::Builder::stack_size`)",
                    false => "if the stack has that much to spare",
                }
            ),
            Limit::TableBytes { needed, allowed, is_smallest } => format!(
                "the tables take {} bytes on this target, over the limit of {}\n{}, or raise `max_table_bytes`",
                size(needed),
                size(allowed),
                match is_smallest {
                    true => "lower the repeat counts, use ASCII classes",
                    false => "add the option `optimize = size`",
                }
            ),
        };
        f.write_str(&message)
    }
}

/// `65536` as `65_536`, which is readable and can be pasted into an option.
pub fn digits(value: u64) -> String {
    match value {
        0..1000 => value.to_string(),
        _ => format!("{}_{:03}", digits(value / 1000), value % 1000),
    }
}
