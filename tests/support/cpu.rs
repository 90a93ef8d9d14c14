//! The CPUs, and the builds for them, that a test can stand in for.

use crate::load;
use kleene::__private::VECTORS;
use kleene::__private::format::vectors::Vectors;

#[derive(Clone, Copy, Debug)]
pub struct Cpu {
    /// The bytes in its vectors, or 0.
    pub lanes: u8,
    /// The vectors that the build has kept tables for. With `std` on x86-64 that is all of them, whatever
    /// the CPU turns out to have.
    pub tables: Vectors,
}

impl Cpu {
    pub const ALL: [Self; 7] = [
        Self { lanes: 64, tables: Vectors::WideTables },
        Self { lanes: 32, tables: Vectors::WideTables },
        Self { lanes: 32, tables: Vectors::Shuffles },
        Self { lanes: 16, tables: Vectors::WideTables },
        Self { lanes: 16, tables: Vectors::Shuffles },
        Self { lanes: 0, tables: Vectors::WideTables },
        Self { lanes: 0, tables: Vectors::None },
    ];

    /// Has this thread load and match as on that CPU, or on the nearest that this one can be.
    pub fn adopt(self) {
        #[cfg(feature = "std")]
        let has_vectors = kleene::__private::limit_vectors(self.lanes) > 0;
        #[cfg(not(feature = "std"))]
        let has_vectors = VECTORS != Vectors::None;
        let wanted = (self.tables as usize).max(has_vectors.into());
        load::TABLES_FOR.set(Vectors::ALL[wanted.min(VECTORS as usize)]);
    }
}
