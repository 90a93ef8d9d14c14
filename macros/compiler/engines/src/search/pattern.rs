//! A search's pattern, over the symbols that make its automata smallest and need least decoding.

use super::extent::{Extents, names_non_ascii};
use kleene_automata::alphabet::{Domain, Kind};
use kleene_automata::classes::Alphabet;
use kleene_automata::context::Context;
use kleene_automata::error::Result;
use kleene_automata::id::SetId;
use kleene_automata::nfa::{Closure, Nfa, Priority, annotation, thompson};
use kleene_automata::tree::{GroupMode, Lowering, Node};
use regex_syntax::hir::{Hir, Look};

pub(crate) struct Pattern {
    pub(super) tree: Node,
    /// That of the tree. The NFA and the alphabet may have the same bytes annotated.
    pub(super) domain: Domain,
    pub(crate) nfa: Nfa,
    pub(crate) alphabet: Alphabet,
    /// Two for each group after group 0.
    pub(crate) slots: usize,
    /// Whether a match can start only at the start of the haystack.
    pub(crate) is_anchored: bool,
    /// Whether it can end only at the end.
    pub(crate) ends_at_end: bool,
    /// The bytes in every match, if that is always the same.
    pub(crate) fixed_len: Option<u32>,
    /// The fewest bytes in a match.
    pub(crate) min_len: u32,
    /// The most, if there is a bound.
    pub(crate) max_len: Option<u32>,
    /// Whether its haystacks are likely to be full of characters outside ASCII.
    pub(crate) expects_non_ascii: bool,
    /// The repeats of a broad class in it whose count can vary, such as `.*` and `\w{0,9}`.
    pub(crate) gaps: usize,
    pub(super) has_repeat: bool,
}

impl Pattern {
    pub(crate) fn new(cx: &mut Context, hir: &Hir, groups: usize) -> Result<Self> {
        let (domain, tree, mut nfa) = choose_domain(cx, hir)?;
        let expects_non_ascii = names_non_ascii(&cx.sets);
        let size = Extents::new(&cx.sets, domain, expects_non_ascii).of(&tree);
        let lengths = hir.properties();
        let is_annotated = domain == Domain::Bytes && nfa.looks.contains_word_unicode();
        if is_annotated {
            annotation::widen(cx, &mut nfa);
        }
        let alphabet =
            Alphabet::new(cx, if is_annotated { Domain::AnnotatedBytes } else { domain }, &[&nfa])?;
        Ok(Self {
            tree,
            domain,
            nfa,
            alphabet,
            slots: 2 * (groups - 1),
            is_anchored: hir.properties().look_set_prefix().contains(Look::Start),
            ends_at_end: hir.properties().look_set_suffix().contains(Look::End),
            fixed_len: size.fixed_len(),
            min_len: lengths.minimum_len().map_or(0, |len| len.min(u32::MAX as usize - 1) as u32),
            max_len: u32::try_from(size.max).ok().filter(|&len| len < u32::MAX),
            expects_non_ascii,
            gaps: size.gaps,
            has_repeat: size.has_repeat,
        })
    }

    /// One for each class, and a last one for the edge of the haystack.
    pub(crate) fn columns(&self) -> usize {
        self.alphabet.len() + 1
    }
}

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

/// For unit tests: what `examine` makes of a pattern for `str`.
#[cfg(test)]
pub(super) fn example<T>(pattern: &str, examine: impl FnOnce(&mut Context, &Pattern) -> T) -> T {
    let (options, hir) =
        (kleene_automata::options::Options::default(), regex_syntax::parse(pattern).unwrap());
    let cx = &mut Context::new(&options);
    let pattern = Pattern::new(cx, &hir, 1 + hir.properties().explicit_captures_len()).unwrap();
    examine(cx, &pattern)
}
