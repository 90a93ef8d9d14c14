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
    span: &'a [u8],
    /// A look-up in this needs no comparison.
    #[allow(dead_code, reason = "a small target has none")]
    whole: by_target!({ &'a [u8; 256] } { () }),
}

impl<'a> ByteMap<'a> {
    /// Panics if a large target is given one that was cut.
    #[inline]
    pub const fn new(span: &'a [u8]) -> Self {
        assert!(!span.is_empty());
        Self { span, whole: by_target!({ span.first_chunk().expect("a whole map") } { () }) }
    }

    /// Has a header keep only the first `len` entries of this map.
    #[must_use]
    #[inline]
    pub const fn cut(self, len: usize) -> Self {
        Self { span: self.span.split_at(len).0, ..self }
    }

    /// The byte's column.
    #[inline(always)]
    pub const fn get(&self, byte: u8) -> u8 {
        by_target!({ self.whole[byte as usize] } { self.get_by_span(byte) })
    }

    /// The byte's column, as a small target finds it. If the span is known to be ASCII, choosing the entry
    /// takes one instruction.
    #[inline(always)]
    pub const fn get_by_span(&self, byte: u8) -> u8 {
        let entry = if (byte as usize) < self.span.len() { byte as usize } else { 0 };
        if entry < self.span.len() { self.span[entry] } else { malformed(0) }
    }

    /// The entries that a header keeps.
    #[inline(always)]
    pub const fn span(&self) -> &'a [u8] {
        self.span
    }

    /// Every entry, for vectors. Panics on a small target.
    #[inline(always)]
    pub const fn whole(&self) -> &'a [u8; 256] {
        by_target!({ self.whole } { self.span.first_chunk().expect("a whole map") })
    }
}

impl Describe for ByteMap<'_> {
    #[inline]
    fn describe(&self, visit: &mut dyn FnMut(Value)) {
        visit(Value::Variant("kleene_format::byte_map::ByteMap::new", Some(&self.span)));
    }
}
