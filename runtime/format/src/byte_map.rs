//! The column of each byte. It is most of a small matcher, so a small target keeps only the part that
//! tells bytes apart.

use crate::cells::malformed;
use crate::target::by_target;
use crate::{Describe, Value};

/// The bytes below this are ASCII.
pub const ASCII: usize = 0x80;

/// A map that may be cut short. The bytes past its end have the column of byte 0.
#[derive(Clone, Copy)]
pub struct ByteMap<'a> {
    /// A large target keeps it whole, so that a look-up needs no comparison, and beside it the length of its span.
    held: by_target!({ (&'a [u8; 256], usize) } { &'a [u8] }),
}

impl<'a> ByteMap<'a> {
    /// Panics if a large target is given one that was cut.
    #[inline]
    pub const fn new(span: &'a [u8]) -> Self {
        assert!(!span.is_empty());
        Self {
            held: by_target!({ (span.first_chunk().expect("a whole map"), span.len()) } { span }),
        }
    }

    /// Has a header keep only the first `len` entries of this map.
    #[must_use]
    #[inline]
    pub const fn cut(self, len: usize) -> Self {
        Self { held: by_target!({ (self.held.0, len) } { self.held.split_at(len).0 }) }
    }

    /// The byte's column.
    #[inline(always)]
    pub const fn get(&self, byte: u8) -> u8 {
        by_target!({ self.held.0[byte as usize] } { self.get_by_span(byte) })
    }

    /// The byte's column, as a small target finds it. If the span is known to be ASCII, choosing the entry
    /// takes one instruction.
    #[inline(always)]
    pub const fn get_by_span(&self, byte: u8) -> u8 {
        let span = self.span();
        let entry = if (byte as usize) < span.len() { byte as usize } else { 0 };
        if entry < span.len() { span[entry] } else { malformed(0) }
    }

    /// The entries that a header keeps.
    #[inline(always)]
    pub const fn span(&self) -> &'a [u8] {
        by_target!({ self.held.0.split_at(if self.held.1 < 256 { self.held.1 } else { 256 }).0 } { self.held })
    }

    /// Every entry, for vectors. Panics on a small target.
    #[inline(always)]
    pub const fn whole(&self) -> &'a [u8; 256] {
        by_target!({ self.held.0 } { self.held.first_chunk().expect("a whole map") })
    }
}

impl Describe for ByteMap<'_> {
    #[inline]
    fn describe(&self, visit: &mut dyn FnMut(Value)) {
        visit(Value::Variant("kleene_format::byte_map::ByteMap::new", Some(&self.span())));
    }
}
