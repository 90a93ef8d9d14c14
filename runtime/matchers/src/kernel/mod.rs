//! The fast ways to match a whole string, one to a file. The compiler chooses, and `Kernel::new`
//! joins each table to the function that reads it, so a program links only the kernels it uses.

mod decode;
mod long;
mod maps;
mod pairs;
mod positional;
mod quads;
mod shift;
mod streams;
mod table;
mod walk;

use crate::compact::Table;
use kleene_format::kernel as format;

/// How a `Dfa` matches on a large target.
#[derive(Clone, Copy)]
pub struct Kernel(Choice);

#[derive(Clone, Copy)]
enum Choice {
    Positional(positional::Positional),
    Quads(quads::Quads),
    Walk(walk::Walk),
}

impl Kernel {
    /// The kernel that the compiler chose for `table`.
    #[must_use]
    #[inline]
    pub const fn new(table: &Table, kernel: format::Kernel<'static>) -> Self {
        kernel.check(table);
        Self(match kernel {
            format::Kernel::Positional(tables) => {
                Choice::Positional(positional::Positional::new(tables))
            }
            format::Kernel::Quads(tables) => Choice::Quads(quads::Quads::new(table, tables)),
            format::Kernel::Walk(tables) => Choice::Walk(walk::Walk::new(table, tables)),
        })
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn matches(&self, bytes: &[u8]) -> bool {
        match &self.0 {
            Choice::Positional(kernel) => kernel.matches(bytes),
            Choice::Quads(kernel) => kernel.matches(bytes),
            Choice::Walk(kernel) => kernel.matches(bytes),
        }
    }
}
