//! Typed indices, so that a state cannot be mistaken for a class.

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        // Macros run unoptimised, where only `inline(always)` removes a call.
        impl $name {
            /// The id of the item at `index`. The limits keep every count far below 2³².
            #[inline(always)]
            pub const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            /// The item's place in its list.
            #[inline(always)]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

ids! {
    /// A place in the caller's source, which only the caller can interpret.
    Origin;
    /// An interned set of symbols.
    SetId;
    /// A class of symbols that an automaton cannot tell apart.
    ClassId;
    /// An interned set of bytes.
    ByteClassId;
    /// A state of an NFA.
    NfaState;
    /// An interned set of classes.
    ClassSetId;
    /// A state of the NFA that a program is made from.
    FlowState;
    /// A command of a program.
    CommandId;
    /// A state of a DFA.
    DfaState;
    /// A look-around of an NFA.
    AroundId;
    /// A regular language of what may follow a position.
    FutureId;
    /// Several of those, which must all hold.
    ConditionId;
    /// What some assertions remember of the text before a position.
    MemoryId;
    /// A question that a lexer asks about the text after a token.
    QuestionId;
    /// A state of an NFA that has priorities and no ε-moves.
    RankedState;
    /// An interned set of slots.
    WritesId;
    /// A name of a context-free language, or what stands for one.
    ProcedureId;
    /// A word that is kept as two shorter ones.
    PhraseId;
    /// A vertex of a transition graph.
    Vertex;
    /// A term of a derived regular expression.
    TermId;
    /// One of the several patterns of a lexer, a `switch!` or a set. Any other automaton has rule 0 alone.
    RuleId;
    /// An entry in the list of the patterns that a state of a set has found.
    ReportId;
    /// One end of a capture group: group `g` opens slot `2g - 2` and closes slot `2g - 1`.
    Slot;
}
