//! Plans a search: which automata to build, and what stands in for those that would be too large.

pub(crate) mod byte_set;
mod extent;
pub(crate) mod prefilter;
pub(crate) mod tagged;

use crate::alphabet::{Domain, Kind};
use crate::classes::Alphabet;
use crate::context::Context;
use crate::dfa::{Dfa, Goal, Subsets, minimize};
use crate::error::Result;
use crate::id::SetId;
use crate::nfa::thompson::{self, Direction};
use crate::nfa::{Closure, Nfa, Priority, annotation};
use crate::tree::{GroupMode, Lowering, Node};
use crate::work::Work;
use extent::Extents;
use prefilter::Prefilter;
use regex_syntax::hir::{Hir, Look};
use tagged::TaggedDfa;

/// The table budget: the most bytes in each of a pattern's three DFAs, unless `max_states` is
/// given.
const TABLE_BYTES: usize = 64 << 10;
/// The most work spent on each, which makes giving up quick.
const ATTEMPT_WORK: u64 = 2_000_000;

pub(crate) struct Plan {
    pub(crate) nfa: Nfa,
    pub(crate) alphabet: Alphabet,
    /// Whether a match can start only at the start of the haystack.
    pub(crate) is_anchored: bool,
    pub(crate) prefilter: Option<Prefilter>,
    pub(crate) forward: Option<Dfa>,
    pub(crate) start: Start,
    pub(crate) tagged: Option<TaggedDfa>,
    /// Whether the pattern names characters outside ASCII, so that its haystacks will be full of
    /// them.
    pub(crate) is_foreign: bool,
}

/// How a match's start is found, once its end is known.
pub(crate) enum Start {
    /// The forward pass knows it.
    Known,
    /// Every match has this many bytes.
    Before(usize),
    Dfa(Dfa),
    Nfa,
}

impl Plan {
    pub(crate) fn new(cx: &mut Context, hir: &Hir, groups: usize) -> Result<Self> {
        let (mut domain, tree, mut nfa) = choose_domain(cx, hir)?;
        let is_anchored = hir.properties().look_set_prefix().contains(Look::Start);
        let mut extents = Extents::new(cx, domain);
        let (is_foreign, fixed_len) = (extents.is_foreign, extents.of(&tree).fixed_len());
        let ends_at_end = hir.properties().look_set_suffix().contains(Look::End) && !is_anchored;
        let prefilter = (cx.options.max_states != Some(0))
            .then(|| Prefilter::choose(&tree, ends_at_end, &mut extents))
            .flatten();

        let is_annotated = domain == Domain::Bytes && nfa.looks.contains_word_unicode();
        if is_annotated {
            annotation::widen(cx, &mut nfa);
            domain = Domain::AnnotatedBytes;
        }
        let alphabet = Alphabet::new(cx, domain, &[&nfa])?;
        let mut subsets = Subsets::new(&nfa, &alphabet, Goal::MatchEnd { anchored: is_anchored });
        let forward =
            attempt(cx, 2 * (alphabet.len() + 1), |states, work| subsets.determinize(states, work));
        let start = match fixed_len {
            // The NFA finds both ends at once.
            _ if forward.is_none() || is_anchored || subsets.starts_when_idle => Start::Known,
            Some(len) => Start::Before(len),
            None => {
                let mut reversed =
                    thompson::build_rules(&[tree], Direction::Backward, &mut cx.work)?;
                if is_annotated {
                    annotation::widen(cx, &mut reversed);
                }
                let mut subsets = Subsets::new(&reversed, &alphabet, Goal::MatchStart);
                let backward = attempt(cx, 2 * (alphabet.len() + 1), |states, work| {
                    subsets.determinize(states, work)
                });
                backward.map_or(Start::Nfa, |dfa| Start::Dfa(minimize(&dfa)))
            }
        };
        let tag = |states, work: &mut Work| {
            TaggedDfa::new(&nfa, &alphabet, 2 * (groups - 1), states, work)
        };
        let tagged = (groups > 1).then(|| attempt(cx, 6 * (alphabet.len() + 1), tag)).flatten();
        // An anchored DFA stops sooner than a scan of the whole haystack would.
        let prefilter = prefilter.filter(|_| !is_anchored || forward.is_none());
        Ok(Self {
            forward: forward.as_ref().map(minimize),
            nfa,
            alphabet,
            is_anchored,
            prefilter,
            start,
            tagged,
            is_foreign,
        })
    }
}

/// Tries to build a DFA whose rows take `row_bytes`, giving it its most states and its work.
fn attempt<T>(
    cx: &mut Context,
    row_bytes: usize,
    build: impl FnOnce(usize, &mut Work) -> Result<T>,
) -> Option<T> {
    let (states, work) = match cx.options.max_states {
        Some(0) => return None,
        Some(states) => (states, cx.options.max_work / 4),
        None => ((TABLE_BYTES / row_bytes).saturating_sub(1), ATTEMPT_WORK),
    };
    cx.work.attempt(work, |work| build(states, work))
}

/// Picks the symbols that make the automata smallest and need least decoding.
fn choose_domain(cx: &mut Context, hir: &Hir) -> Result<(Domain, Node, Nfa)> {
    let build = |cx: &mut Context, domain| -> Result<(Domain, Node, Nfa)> {
        let tree = Lowering::new(cx, domain, GroupMode::Keep).pattern(hir)?;
        let nfa = thompson::build(&tree, &mut cx.work)?;
        Ok((domain, tree, nfa))
    };
    if !hir.properties().is_utf8() {
        return build(cx, Domain::Bytes);
    }
    let (_, tree, nfa) = build(cx, Domain::Chars)?;
    let is_ascii = (0..cx.sets.len()).all(|set| cx.sets[SetId::new(set)].is_ascii())
        && !nfa.looks.contains_word_unicode();
    let domain = match (cx.options.bytes, is_ascii, may_first_match_inside_a_character(&nfa)) {
        (true, false, true) => return build(cx, Domain::Bytes),
        (true, true, _) | (false, true, false) => Domain::Bytes,
        (true, false, false) => Domain::LossyChars,
        (false, ..) => Domain::Chars,
    };
    Ok((domain, tree, nfa))
}

/// Whether an empty match inside a character can be the leftmost. Such a match counts in bytes, and
/// not in a `str`, so it decides whether the search may step by characters, or by bytes.
fn may_first_match_inside_a_character(nfa: &Nfa) -> bool {
    let mut closure = Closure::new(nfa, Priority::LeftmostFirst);
    let mut matches_empty = |behind, ahead| {
        closure.begin(behind, ahead);
        closure.add(nfa.start);
        closure.accepted.is_some()
    };
    !nfa.looks.is_empty()
        && matches_empty(Kind::Invalid, Kind::Invalid)
        && !Kind::ALL
            .into_iter()
            .all(|behind| Kind::ALL.into_iter().all(|ahead| matches_empty(behind, ahead)))
}
