//! What a pattern with look-around offers a search.
//!
//! Its DFA tries one start at a time, and asks an oracle wherever a match rests on text further on.
//! Its Pike VM runs an NFA of the whole haystack, which needs no oracle. Its prefilter is that of a
//! looser pattern without look-around.

mod dfa;
mod loosened;

pub(crate) use dfa::{AroundDfa, Phase};

use super::around_pattern::{AroundPattern, MarkedNfa};
use super::extent::{Extents, names_non_ascii};
use super::pattern::{Bounds, Pattern};
use super::program::TreeFacts;
use crate::cycles::near_cycles;
use kleene_automata::alphabet::Domain;
use kleene_automata::around::{HaystackNfa, Marked, Origins, Unfolder};
use kleene_automata::classes::Alphabet;
use kleene_automata::context::Context;
use kleene_automata::error::Result;
use kleene_automata::id::SetId;
use kleene_automata::nfa::{annotation, thompson};
use kleene_automata::tree::{GroupMode, Lowering, Node, lengths};
use loosened::Loosener;
use regex_syntax::hir::Hir;
use std::rc::Rc;

impl Pattern {
    pub(super) fn with_look_around(cx: &mut Context, hir: &Hir, groups: &[u32]) -> Result<Self> {
        let (domain, tree) = lower(cx, hir, GroupMode::Keep(groups))?;
        let expects_non_ascii = names_non_ascii(&cx.sets);
        let mut loosener = Loosener::new(Extents::new(&cx.sets, domain, expects_non_ascii));
        let (loose, lead) = (loosener.pattern(&tree), loosener.lead);

        let mut nfa = thompson::build(&tree, &mut cx.work)?;
        let mut symbols = domain;
        if domain == Domain::Bytes && nfa.looks.contains_word_unicode() {
            annotation::widen(cx, &mut nfa);
            symbols = Domain::AnnotatedBytes;
        }
        let mut unfolder = Unfolder::new(Alphabet::new(cx, symbols, &[&nfa])?);
        let unfolded = unfolder.unfold(cx, &nfa, Origins::Anywhere)?;
        let (oracle, slots) = (unfolder.oracle(cx, &unfolded)?, 2 * groups.len());
        let has_inner_groups = nfa.arounds.iter().any(|around| around.body.has_groups());
        let marked =
            has_inner_groups.then(|| Marked::new(&tree)).filter(|marked| !marked.inner.is_empty());
        let marked =
            marked.map(|marked| marked_nfa(cx, &mut unfolder, marked, slots)).transpose()?;
        let thompson = nfa;
        let HaystackNfa { nfa, searches, attempts } =
            unfolder.haystack_nfa(cx, &unfolded, slots)?;
        let mut edges = Vec::new();
        for (from, state) in (0..searches.get(1).map_or(0, |first| first.0)).zip(&nfa.states) {
            edges.extend(state.successors().map(|next| [from, next.0]));
        }
        let is_bounded = !near_cycles(nfa.states.len(), &edges).contains(&true);
        let facts = TreeFacts::of(&tree, domain, slots);
        let longest = lengths(&tree)[1].saturating_mul(if domain.is_bytes() { 1 } else { 4 });
        Ok(Self {
            tree: loose,
            domain,
            nfa,
            alphabet: unfolder.alphabet,
            slots,
            is_anchored: unfolded.is_anchored(),
            ends_at_end: false,
            fixed_len: None,
            min_len: Bounds::of(hir).min_len(),
            max_len: None,
            reach: longest.saturating_add(facts.reach),
            expects_non_ascii,
            gaps: 0,
            has_repeat: true,
            written: 0,
            copies: 0,
            facts,
            around: Some(Rc::new(AroundPattern {
                thompson,
                unfolded,
                oracle,
                searches,
                attempts,
                lead,
                is_bounded,
                ends_at_end: Bounds::of(hir).ends_at_end,
                marked,
            })),
        })
    }
}

fn marked_nfa(
    cx: &mut Context,
    unfolder: &mut Unfolder,
    Marked { trees, inner }: Marked,
    slots: usize,
) -> Result<MarkedNfa> {
    let (mut nfa, starts) = thompson::build_parts(&trees, &mut cx.work)?;
    if unfolder.alphabet.domain == Domain::AnnotatedBytes {
        annotation::widen(cx, &mut nfa);
    }
    let unfolded = unfolder.unfold_from(cx, &nfa, &starts, Origins::Anywhere)?;
    let HaystackNfa { nfa, attempts, .. } = unfolder.haystack_nfa(cx, &unfolded, slots)?;
    Ok(MarkedNfa { nfa, contexts: unfolded.contexts, attempts, inner })
}

/// An empty match may be inside a character only in a haystack of bytes.
fn lower(cx: &mut Context, hir: &Hir, groups: GroupMode) -> Result<(Domain, Node)> {
    let (bytes, may_be_empty) = (cx.options.bytes, Bounds::of(hir).min_len == 0);
    if !hir.properties().is_utf8() || (bytes && may_be_empty) {
        return Ok((Domain::Bytes, Lowering::new(cx, Domain::Bytes, groups).pattern(hir)?));
    }
    let tree = Lowering::new(cx, Domain::Chars, groups).pattern(hir)?;
    let is_ascii = (0..cx.sets.len()).all(|set| cx.sets[SetId::new(set)].is_ascii())
        && !hir.properties().look_set().contains_word_unicode();
    let domain = match (is_ascii && !may_be_empty, bytes) {
        (true, _) => Domain::Bytes,
        (false, true) => Domain::LossyChars,
        (false, false) => Domain::Chars,
    };
    Ok((domain, tree))
}
