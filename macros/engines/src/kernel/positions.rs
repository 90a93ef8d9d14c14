//! A language whose words all have one shape, such as a date.

use super::EncodedDfa;
use kleene_automata::alphabet::SymbolSet;
use kleene_automata::dfa::DEAD;
use kleene_format::dfa::Encoding;
use kleene_format::kernel::Positional;

/// What each position can hold, whatever came before it: a few ranges of ASCII.
pub(crate) struct Positions(pub(crate) Vec<SymbolSet>);

impl Positions {
    /// `len` is that of the longest word.
    pub(crate) fn of(dfa: &EncodedDfa, len: usize) -> Option<Self> {
        let minimal = &dfa.minimal;
        if dfa.encoding != Encoding::Bytes
            || !(Positional::MIN_LEN..=Positional::MAX_LEN).contains(&len)
            || minimal.state_count() != len + 1
        {
            return None;
        }
        let (mut state, mut sets) = (minimal.start(), Vec::new());
        while sets.len() < len && state != DEAD && !minimal.dfa.accepts(state) {
            let [(set, next)] = <[_; 1]>::try_from(minimal.edges(state)).ok()?;
            if !set.is_ascii() || set.ranges().len() > Positional::MAX_RANGES {
                return None;
            }
            sets.push(set);
            state = next;
        }
        (sets.len() == len).then_some(Self(sets))
    }
}
