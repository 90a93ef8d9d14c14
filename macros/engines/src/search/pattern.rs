//! A search's pattern, over the symbols that make its automata smallest and need least decoding.

use super::around_pattern::AroundPattern;
use super::extent::{Extents, names_non_ascii};
use super::program::TreeFacts;
use kleene_automata::alphabet::{Domain, Kind};
use kleene_automata::around::blame;
use kleene_automata::classes::Alphabet;
use kleene_automata::context::Context;
use kleene_automata::error::Result;
use kleene_automata::id::SetId;
use kleene_automata::nfa::thompson::{self, Direction};
use kleene_automata::nfa::{Closure, Nfa, Priority, annotation};
use kleene_automata::syntax::look_around;
use kleene_automata::tree::{GroupMode, Lowering, Node, trimmed};
use regex_syntax::hir::{Hir, Look};
use std::rc::Rc;

pub(crate) struct Pattern {
    /// With look-around, this is a looser pattern, and the NFA is of the whole haystack.
    pub(super) tree: Node,
    /// The symbols that the tree is over. The NFA and the alphabet may have the same bytes annotated.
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
    /// The most bytes that an attempt reads, its look-ahead included, or `usize::MAX`.
    pub(crate) reach: usize,
    /// Whether its haystacks are likely to be full of characters outside ASCII.
    pub(crate) expects_non_ascii: bool,
    /// The repeats of a broad class in it whose count can vary, such as `.*` and `\w{0,9}`.
    pub(crate) gaps: usize,
    pub(crate) has_repeat: bool,
    /// The classes in it as it is written, and the most copies that a counted repeat makes. With look-around they are 0.
    pub(crate) written: usize,
    pub(crate) copies: usize,
    pub(crate) facts: TreeFacts,
    pub(crate) around: Option<Rc<AroundPattern>>,
}

/// What the parser knows of all the matches.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub(super) is_anchored: bool,
    pub(super) ends_at_end: bool,
    pub(super) min_len: usize,
}

impl Bounds {
    pub(super) fn of(hir: &Hir) -> Self {
        let properties = hir.properties();
        Self {
            is_anchored: properties.look_set_prefix().contains(Look::Start),
            ends_at_end: properties.look_set_suffix().contains(Look::End),
            min_len: properties.minimum_len().unwrap_or(0),
        }
    }

    /// As a table holds it.
    pub(super) fn min_len(self) -> u32 {
        self.min_len.min(u32::MAX as usize - 1) as u32
    }

    pub(super) fn or(self, other: Self) -> Self {
        Self {
            is_anchored: self.is_anchored && other.is_anchored,
            ends_at_end: self.ends_at_end && other.ends_at_end,
            min_len: self.min_len.min(other.min_len),
        }
    }
}

impl Pattern {
    /// With just the groups that have these numbers.
    pub(crate) fn new(cx: &mut Context, hir: &Hir, groups: &[u32]) -> Result<Self> {
        if look_around::occurs_in(hir) {
            return Self::with_look_around(cx, hir, groups).map_err(blame);
        }
        let (domain, trees) = lower(cx, std::slice::from_ref(hir), GroupMode::Keep(groups))?;
        Self::of_rules(cx, domain, trees, Bounds::of(hir), groups.len())
    }

    /// One that is found in the same haystacks, though perhaps not in the same places.
    pub(crate) fn trimmed(cx: &mut Context, hir: &Hir) -> Result<Self> {
        if look_around::occurs_in(hir) {
            return Self::with_look_around(cx, hir, &[]).map_err(blame);
        }
        let (domain, trees) = lower(cx, std::slice::from_ref(hir), GroupMode::Drop)?;
        Self::of_rules(cx, domain, trees.iter().map(trimmed).collect(), Bounds::of(hir), 0)
    }

    /// The union of `rules`, whose NFA tells them apart.
    pub(super) fn of_rules(
        cx: &mut Context,
        domain: Domain,
        rules: Vec<Node>,
        bounds: Bounds,
        groups: usize,
    ) -> Result<Self> {
        let mut nfa = thompson::build_rules(&rules, Direction::Forward, &mut cx.work)?;
        let (tree, expects_non_ascii) = (Node::union(rules), names_non_ascii(&cx.sets));
        let size = Extents::new(&cx.sets, domain, expects_non_ascii).of(&tree);
        let is_annotated = domain == Domain::Bytes && nfa.looks.contains_word_unicode();
        if is_annotated {
            annotation::widen(cx, &mut nfa);
        }
        let alphabet =
            Alphabet::new(cx, if is_annotated { Domain::AnnotatedBytes } else { domain }, &[&nfa])?;
        Ok(Self {
            facts: TreeFacts::of(&tree, domain, 2 * groups),
            tree,
            domain,
            nfa,
            alphabet,
            slots: 2 * groups,
            is_anchored: bounds.is_anchored,
            ends_at_end: bounds.ends_at_end,
            fixed_len: size.fixed_len(),
            min_len: bounds.min_len(),
            max_len: u32::try_from(size.max).ok().filter(|&len| len < u32::MAX),
            reach: size.max,
            expects_non_ascii,
            gaps: size.gaps,
            has_repeat: size.has_repeat,
            written: size.written,
            copies: size.copies,
            around: None,
        })
    }

    /// Thompson's NFA, in which each look-around still has its body.
    pub(crate) fn thompson(&self) -> &Nfa {
        self.around.as_ref().map_or(&self.nfa, |around| &around.thompson)
    }

    /// One for each class, and a last one for the edge of the haystack.
    pub(crate) fn columns(&self) -> usize {
        self.alphabet.len() + 1
    }
}

/// The trees of patterns that are searched for together, and the symbols that they are over.
pub(super) fn lower(
    cx: &mut Context,
    hirs: &[Hir],
    groups: GroupMode,
) -> Result<(Domain, Vec<Node>)> {
    let over = |cx: &mut Context, domain| -> Result<(Domain, Vec<Node>)> {
        let (mut lowering, mut trees) = (Lowering::new(cx, domain, groups), Vec::new());
        for hir in hirs {
            trees.push(lowering.pattern(hir)?);
        }
        Ok((domain, trees))
    };
    if !hirs.iter().all(|hir| hir.properties().is_utf8()) {
        return over(cx, Domain::Bytes);
    }
    let (_, trees) = over(cx, Domain::Chars)?;
    let mut is_ascii = (0..cx.sets.len()).all(|set| cx.sets[SetId::new(set)].is_ascii());
    let mut may_match_inside = false;
    for (properties, tree) in hirs.iter().map(Hir::properties).zip(&trees) {
        is_ascii &= !properties.look_set().contains_word_unicode();
        if !properties.look_set().is_empty() && properties.minimum_len().is_none_or(|len| len == 0)
        {
            may_match_inside |=
                may_first_match_inside_a_character(&thompson::build(tree, &mut cx.work)?);
        }
    }
    let domain = match (cx.options.bytes, is_ascii, may_match_inside) {
        (true, false, true) => return over(cx, Domain::Bytes),
        (true, true, _) | (false, true, false) => Domain::Bytes,
        (true, false, false) => Domain::LossyChars,
        (false, ..) => Domain::Chars,
    };
    Ok((domain, trees))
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
    matches_empty(Kind::Invalid, Kind::Invalid)
        && !Kind::ALL
            .into_iter()
            .all(|behind| Kind::ALL.into_iter().all(|ahead| matches_empty(behind, ahead)))
}

/// For unit tests: what `examine` makes of a pattern for `str`.
#[cfg(test)]
pub(super) fn example<T>(pattern: &str, examine: impl FnOnce(&mut Context, &Pattern) -> T) -> T {
    use kleene_automata::syntax::{compose::compose, pattern::Reported};
    let (options, expr) = (Default::default(), kleene_automata::expr::Expr::pattern(pattern));
    let cx = &mut Context::new(&options);
    let (_, parsed) = compose(&expr, false, Reported::All, &mut cx.leaves, &mut cx.work).unwrap();
    let groups =
        Vec::from_iter(1..kleene_automata::groups::GroupInfo::new(&parsed).names.len() as u32);
    let pattern = Pattern::new(cx, &parsed.hir, &groups).unwrap();
    examine(cx, &pattern)
}
