//! What a `regex!` needs to search a stream.

use super::arrays::bit_set;
use crate::arena::Arena;
use crate::plan::Profile;
use crate::search::Pattern;
use kleene_automata::syntax::look_around::Length;
use kleene_format::byte_map::ASCII;
use kleene_format::streaming::{KEPT_THREADS, StreamEngine, Streaming};

/// What may make a stream read the same text again and again, if it is fed a little at a time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rereading {
    /// More threads may wait than it can keep.
    Threads,
    /// An attempt may read ever further past the match that wins.
    Overrun,
}

pub(super) fn write<'a>(
    pattern: &Pattern,
    engine: StreamEngine<'a>,
    arena: &'a Arena,
) -> Streaming<'a> {
    let (nfa, alphabet) = (pattern.thompson(), &pattern.alphabet);
    let (mut is_met, mut is_read) = (Vec::new(), vec![false; alphabet.len()]);
    nfa.for_each_set(&mut |set| {
        is_met.resize(is_met.len().max(set.index() + 1), false);
        if !std::mem::replace(&mut is_met[set.index()], true) {
            alphabet.members(set).iter().for_each(|class| is_read[class.index()] = true);
        }
    });
    let unread = alphabet.classes.iter().zip(is_read).filter(|class| !class.1);
    let ascii = unread.flat_map(|class| class.0.symbols().take_while(|&symbol| symbol < 0x80));
    let fences = Vec::from_iter(ascii.map(|symbol| symbol as usize));
    let marked = pattern.around.as_ref().and_then(|around| around.marked.as_ref());
    let backs = marked.iter().flat_map(|marked| &marked.inner).map(|group| match group.back {
        Length::Bytes(count) | Length::Characters(count) => count,
    });
    Streaming {
        engine,
        reach: pattern.reach.try_into().unwrap_or(u32::MAX),
        fences: if fences.is_empty() { &[] } else { arena.keep(bit_set(ASCII, fences)) },
        history: backs.fold(nfa.has_assertions().into(), u32::saturating_add),
    }
}

/// `stops_soon` is whether the plan has shown that no attempt reads ever further past a match.
pub(super) fn rereading(
    pattern: &Pattern,
    (profile, stops_soon): (Profile, bool),
    tables: &Streaming,
) -> Option<Rereading> {
    let has_inner_groups = pattern.around.as_ref().is_some_and(|around| around.marked.is_some());
    // An anchored pattern has one match, and the others that can end only at the end have nothing after theirs.
    let stops_soon = pattern.is_anchored || pattern.ends_at_end || stops_soon;
    if pattern.reach != usize::MAX {
        None
    } else if tables.nfa().most_threads > KEPT_THREADS[usize::from(!profile.is_large())] {
        Some(Rereading::Threads)
    } else {
        (has_inner_groups || !stops_soon).then_some(Rereading::Overrun)
    }
}
