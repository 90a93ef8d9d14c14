//! The name of everything that a plan can choose, so that tests and benchmarks can force it.

/// Defines the engines, grouped by the job that they compete for.
macro_rules! engines {
    ($($(#[$role_doc:meta])* $role:ident { $($engine:ident = $name:literal,)* })*) => {
        /// A job that a plan gives to one engine.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Role { $($(#[$role_doc])* $role,)* }

        /// One way to do a job.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Engine { $($(#[doc = $name] $engine,)*)* }

        impl Role {
            /// The engines for this job, the most preferred first.
            pub const fn engines(self) -> &'static [Engine] {
                match self { $(Self::$role => &[$(Engine::$engine),*],)* }
            }
        }

        impl Engine {
            /// Every engine.
            pub const ALL: &[Self] = &[$($(Self::$engine,)*)*];

            /// What people call it.
            pub const fn name(self) -> &'static str {
                match self { $($(Self::$engine => $name,)*)* }
            }
        }
    };
}

engines! {
    /// Matches a whole string.
    Kernel {
        Positional = "positional",
        Quads = "quads",
        Shift = "shift",
        Pairs = "pairs",
        Decode = "decode",
        Table = "table",
    }
    /// Takes a walk over a long input.
    LongInput {
        Maps = "maps",
        Streams = "streams",
        Steps = "single steps",
    }
    /// Finds the longest token.
    Lexer {
        ByteRows = "rows of bytes",
        CompactLexer = "compact table",
    }
    /// Tells which patterns of a set are found.
    Set {
        ShortPatterns = "short patterns and keys",
        Keys = "keys",
        OneByOne = "one by one",
    }
    /// Skips the text in which no match can start.
    Prefilter {
        RareBytes = "rare bytes",
        Teddy = "Teddy",
        Grams = "hashed grams",
        NoPrefilter = "no prefilter",
    }
    /// Finds matches that are too close together for a prefilter.
    Sequence {
        ClassSequence = "sequence of classes",
        ProgramFirst = "program",
        NoSequence = "no sequence",
    }
    /// Finds whether there is a match, and where it ends.
    End {
        CompactProgram = "compact program",
        FromEnd = "DFA from the end",
        ForwardDfa = "DFA",
        AnchoredDfa = "anchored DFA",
        Program = "program",
        PikeVm = "Pike VM",
    }
    /// Finds where a match starts.
    Start {
        KnownStart = "known with the end",
        FixedLength = "fixed length",
        ReverseDfa = "reverse DFA",
        StartByAttempts = "attempts",
        StartByPikeVm = "Pike VM",
    }
    /// Finds a match's groups.
    Groups {
        NoGroups = "no groups",
        GroupsByProgram = "program",
        GroupsByCompactProgram = "compact program",
        TaggedDfa = "tagged DFA",
        GroupsByPikeVm = "Pike VM",
    }
}
