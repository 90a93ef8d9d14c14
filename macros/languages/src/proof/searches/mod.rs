//! Proves that two searches find the same spans, or the same groups.
//!
//! Searches agree from every offset exactly when the matches that start at each position agree. Both
//! become one `ranked` automaton, whose bisimilar states are merged. That settles most rewrites. For the
//! others, a walk through guesses at the two `winners` looks for a shortest haystack that they differ on.
//! Where it gives up and only the `ends` count, a walk through the two DFAs may still decide.
//!
//! A group inside a look-around is compared in two parts, as a search finds it: where the look-around holds, and what
//! its body captures from there. That proves equality, and cannot refute it.

mod bisimulation;
mod ends;
mod haystacks;
mod ranked;
mod winners;

use haystacks::{Haystacks, Witness};
use kleene_automata::around::Marked;
use kleene_automata::context::Context;
use kleene_automata::error::{Error, Result};
use kleene_automata::expr::Expr;
use kleene_automata::groups::GroupInfo;
use kleene_automata::nfa::thompson;
use kleene_automata::syntax::compose::compose;
use kleene_automata::syntax::look_around::AroundKind;
use kleene_automata::syntax::pattern::Reported;
use kleene_automata::tree::{Around, GroupMode, Lowering, Node};
use ranked::Ranked;
use std::ops::Range;

/// What must be the same.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Findings {
    Matches,
    Captures,
}

pub(super) fn same(cx: &mut Context, findings: Findings, exprs: [&Expr; 2]) -> Result<()> {
    let options = cx.options;
    let reported = if findings == Findings::Captures { Reported::All } else { Reported::None };
    let mut read = |expr: &Expr| {
        let (_, parsed) = compose(expr, options.bytes, reported, &mut cx.leaves, &mut cx.work)
            .map_err(|error| error.or_at(expr.origin))?;
        let mut names = GroupInfo::new(&parsed).names;
        names.truncate(if findings == Findings::Captures { usize::MAX } else { 1 });
        let numbers = Vec::from_iter(1..names.len() as u32);
        let mode = if numbers.is_empty() { GroupMode::Drop } else { GroupMode::Keep(&numbers) };
        Result::Ok((Lowering::new(cx, cx.domain(), mode).pattern(&parsed.hir)?, names))
    };
    let [(first, names), (second, other_names)] = [read(exprs[0])?, read(exprs[1])?];
    let refuted = |message| Err(Error::at(exprs[1].origin, message));
    if let Some(difference) = unlike_groups([&names, &other_names]) {
        return refuted(format!("these patterns do not have the same groups\n{difference}"));
    } else if first == second {
        return Ok(());
    }

    let marked = [&first, &second].map(Marked::new);
    let is_inner = |group: usize| {
        marked.iter().flat_map(|side| &side.inner).any(|inner| inner.number as usize == group)
    };
    let unproved = match difference(cx, marked.each_ref().map(|side| &side.trees[0]), names.len())?
    {
        Some((witness, haystacks)) => {
            let mut unlike = (0..names.len())
                .filter(|&group| witness.groups[0][group] != witness.groups[1][group]);
            match unlike.clone().find(|&group| !is_inner(group)) {
                Some(group) => return refuted(describe(&witness, &haystacks, (group, &names))),
                None => unlike.next(),
            }
        }
        None => unlike_bodies(cx, &marked, names.len())?,
    };
    unproved.map_or(Ok(()), |group| {
        refuted(format!(
            "these patterns are not proved to capture the same text\n\
             group {group} is inside a look-around, and so it is proved the same only if both have it in one that \
             holds at the same place, and that captures alike wherever it is tried\n\
             compare the spans of the matches alone with `assert_same_matches!`"
        ))
    })
}

/// A haystack on which two trees with so many `groups` differ, if there is one.
fn difference(
    cx: &mut Context,
    trees: [&Node; 2],
    groups: usize,
) -> Result<Option<(Witness, Haystacks)>> {
    let mut nfas =
        [thompson::build(trees[0], &mut cx.work)?, thompson::build(trees[1], &mut cx.work)?];
    let mut haystacks = Haystacks::new(cx, &mut nfas)?;
    let mut by_winners = |cx: &mut Context| {
        let ranked = Ranked::new(cx, &nfas, groups, &mut haystacks.unfolder)?;
        winners::difference(&bisimulation::merge(ranked, &mut cx.work)?, &haystacks, &mut cx.work)
    };
    let witness = if groups == 1 && nfas.iter().all(|nfa| nfa.arounds.is_empty()) {
        cx.aside(by_winners)
            .map_or_else(|| ends::difference(&nfas, &haystacks, &mut cx.work), Ok)?
    } else {
        by_winners(cx)?
    };
    Ok(witness.map(|witness| (witness, haystacks)))
}

/// A group that the two do not have in look-arounds whose bodies are proved to capture alike.
fn unlike_bodies(cx: &mut Context, marked: &[Marked; 2], groups: usize) -> Result<Option<usize>> {
    // It makes the bodies end in one place.
    let (rest, mut proved) =
        (Node::Set(cx.sets.intern(cx.domain().universe())).repeat(0, None), Vec::new());
    for group in marked.iter().flat_map(|side| &side.inner).map(|inner| inner.number) {
        let [ours, theirs] = marked
            .each_ref()
            .map(|side| Vec::from_iter(side.inner.iter().filter(|inner| inner.number == group)));
        if !ours.iter().map(|inner| inner.back).eq(theirs.iter().map(|inner| inner.back)) {
            return Ok(Some(group as usize));
        }
        for places in ours.iter().zip(theirs).map(|(a, b)| [a.body, b.body]) {
            let [first, second] = [0, 1].map(|side| {
                let body =
                    Around::new(AroundKind::Atomic, marked[side].trees[places[side]].clone());
                Node::concat(vec![body.into(), rest.clone()])
            });
            if !proved.contains(&places)
                && first != second
                && difference(cx, [&first, &second], groups)?.is_some()
            {
                return Ok(Some(group as usize));
            }
            proved.push(places);
        }
    }
    Ok(None)
}

fn unlike_groups(names: [&[Option<String>]; 2]) -> Option<String> {
    let [first, second] = names.map(|list| list.len() - 1);
    if first != second {
        return Some(format!("the first has {first}, and the second has {second}"));
    }
    let group = (1..=first).find(|&group| names[0][group] != names[1][group])?;
    let [first, second] = names.map(|list| match &list[group] {
        Some(name) => format!("is named `{name}`"),
        None => "has no name".to_owned(),
    });
    Some(format!("group {group} {first} in the first, and {second} in the second"))
}

fn describe(
    Witness { classes, offset, groups }: &Witness,
    haystacks: &Haystacks,
    (group, names): (usize, &[Option<String>]),
) -> String {
    let bytes = |at: usize| haystacks.spell(&classes[..at]).as_bytes().len();
    let from = if *offset > 0 { format!(" from offset {}", bytes(*offset)) } else { String::new() };
    let place = format!("in {}{from}", haystacks.spell(classes));
    let shown = |span: &Option<Range<usize>>| match span {
        Some(span) => format!("{}..{}", bytes(span.start), bytes(span.end)),
        None => "nothing".to_owned(),
    };
    let spans = groups.iter().map(|side| shown(&side[group])).collect::<Vec<_>>();
    let name = names[group].as_ref().map(|name| format!(" (`{name}`)")).unwrap_or_default();
    match (group, &spans[0], &spans[1]) {
        (0, first, second) => format!(
            "these patterns do not find the same matches\n\
             {place} the first finds {first} and the second finds {second}{}",
            if names.len() > 1 { ", as group 0" } else { "" }
        ),
        (_, first, second) => format!(
            "these patterns do not capture the same text\n\
             {place} group {group}{name} captures {first} in the first and {second} in the second"
        ),
    }
}
