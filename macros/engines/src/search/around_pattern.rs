//! The automata that stand for a pattern's look-around.

use kleene_automata::around::{InnerGroup, OracleDfa, Unfolded};
use kleene_automata::dfa::Dfa;
use kleene_automata::id::NfaState;
use kleene_automata::nfa::Nfa;

pub(crate) struct AroundPattern {
    /// Thompson's NFA, in which each look-around still has its body.
    pub(crate) thompson: Nfa,
    pub(crate) unfolded: Unfolded,
    pub(crate) oracle: OracleDfa,
    /// For each context, where the NFA of the haystack searches from, and where it tries one start.
    pub(crate) searches: Vec<NfaState>,
    pub(crate) attempts: Vec<NfaState>,
    /// The most bytes by which a match of the looser pattern begins before the true one.
    pub(crate) lead: usize,
    /// Whether there is a bound on how far one attempt reads, the oracle included.
    pub(crate) is_bounded: bool,
    /// Whether every match ends at the end of the haystack.
    pub(crate) ends_at_end: bool,
    pub(crate) marked: Option<MarkedNfa>,
}

/// What the Pike VM finds the groups by, if any are inside a look-around.
pub(crate) struct MarkedNfa {
    pub(crate) nfa: Nfa,
    pub(crate) contexts: Dfa,
    /// For the pattern and then for each body, where to try a match in each context.
    pub(crate) attempts: Vec<NfaState>,
    pub(crate) inner: Vec<InnerGroup>,
}

impl AroundPattern {
    /// The entry for a match after each column, if the symbol before a match is enough to tell.
    pub(super) fn entries_by_column(&self) -> Option<Vec<NfaState>> {
        let (Unfolded { contexts, nfa, .. }, mut entries) = (&self.unfolded, Vec::new());
        for class in 0..contexts.columns {
            let after = contexts.states().map(|context| contexts.row(context)[class]);
            let possible =
                after.filter_map(|context| self.unfolded.entry(context)).collect::<Vec<_>>();
            let entry = possible.first().copied().unwrap_or(nfa.start);
            entries.push(possible.iter().all(|&other| other == entry).then_some(entry)?);
        }
        entries.push(nfa.start);
        Some(entries)
    }
}
