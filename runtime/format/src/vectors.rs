//! Leaves out of a large target's headers the tables that its vectors, or its lack of them, cannot use.
//!
//! A macro cannot tell which a target has, so it emits them all. These functions run while the user's crate
//! builds, and an array that no header then holds is not linked.

use crate::kernel::{Kernel, LongInput, Stepping, Walk};
use crate::prefilter::{Finder, Prefilter, Probes};
use crate::search::Search;
use crate::set::Pass;

/// The best that the CPUs of a target may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Vectors {
    /// Only words.
    None,
    /// A look-up in 16 bytes.
    Shuffles,
    /// A look-up in 64 bytes.
    WideTables,
}

impl Vectors {
    /// In the order of their numbers.
    pub const ALL: [Self; 3] = [Self::None, Self::Shuffles, Self::WideTables];
}

impl Kernel<'_> {
    /// What is left of it for `vectors`.
    #[must_use]
    #[inline]
    pub const fn usable_by(self, vectors: Vectors) -> Self {
        match (self, vectors) {
            (_, Vectors::WideTables) | (Self::Positional(_), _) => self,
            (Self::Quads(quads), _) => Self::Walk(quads.otherwise.usable_by(vectors)),
            (Self::Walk(walk), _) => Self::Walk(walk.usable_by(vectors)),
        }
    }
}

impl Walk<'_> {
    #[inline]
    const fn usable_by(mut self, vectors: Vectors) -> Self {
        let has_shuffles = matches!(vectors, Vectors::Shuffles);
        if let LongInput::Maps(maps) = self.long_input
            && !(has_shuffles && (maps.rows <= 16 || maps.in_pairs))
        {
            self.long_input = LongInput::Streams;
        }
        if matches!(self.stepping, Stepping::Decode(_)) && !has_shuffles {
            self.stepping = Stepping::Decode(None);
        }
        self
    }
}

impl Search<'_> {
    /// What is left of it for `vectors`.
    #[must_use]
    #[inline]
    pub const fn usable_by(mut self, vectors: Vectors) -> Self {
        if !matches!(vectors, Vectors::None) {
            return self;
        }
        self.prefilter = without_vectors(self.prefilter);
        self
    }
}

impl Pass<'_> {
    /// What is left of it for `vectors`.
    #[must_use]
    #[inline]
    pub const fn usable_by(mut self, vectors: Vectors) -> Self {
        if matches!(vectors, Vectors::None) {
            self.prefilter = without_vectors(self.prefilter);
        }
        self
    }
}

#[inline]
const fn without_vectors(prefilter: Option<Prefilter<'_>>) -> Option<Prefilter<'_>> {
    match prefilter {
        Some(prefilter @ Prefilter { finder: Finder::Teddy(probes), .. })
            if probes.can_use_words() =>
        {
            Some(Prefilter { finder: Finder::Teddy(Probes { tables: &[], ..probes }), ..prefilter })
        }
        Some(Prefilter { finder: Finder::Teddy(_), .. }) => None,
        _ => prefilter,
    }
}
