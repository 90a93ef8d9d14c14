//! Proves that two searches find the same spans, or the same groups.
//!
//! Searches agree from every offset exactly when the matches that start at each position agree. Both
//! become one `ranked` automaton, whose bisimilar states are merged. That settles most rewrites. For the
//! others, a walk through guesses at the two `winners` looks for a shortest haystack that they differ on.
//! Where it gives up and only the `ends` count, a walk through the two DFAs may still decide.

mod bisimulation;
mod ends;
mod haystacks;
mod ranked;
mod winners;

use haystacks::{Haystacks, Witness};
use kleene_automata::context::Context;
use kleene_automata::error::{Error, Result};
use kleene_automata::expr::Expr;
use kleene_automata::groups::GroupInfo;
use kleene_automata::nfa::thompson;
use kleene_automata::syntax::compose::compose;
use kleene_automata::syntax::pattern::Reported;
use kleene_automata::tree::{GroupMode, Lowering};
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

    let mut nfas =
        [thompson::build(&first, &mut cx.work)?, thompson::build(&second, &mut cx.work)?];
    let mut haystacks = Haystacks::new(cx, &mut nfas)?;
    let mut by_winners = |cx: &mut Context| {
        let ranked = Ranked::new(cx, &nfas, names.len(), &mut haystacks.unfolder)?;
        winners::difference(&bisimulation::merge(ranked, &mut cx.work)?, &haystacks, &mut cx.work)
    };
    let difference = if names.len() == 1 && nfas.iter().all(|nfa| nfa.arounds.is_empty()) {
        cx.aside(by_winners)
            .map_or_else(|| ends::difference(&nfas, &haystacks, &mut cx.work), Ok)?
    } else {
        by_winners(cx)?
    };
    difference.map_or(Ok(()), |witness| refuted(describe(&witness, &haystacks, &names)))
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
    names: &[Option<String>],
) -> String {
    let bytes = |at: usize| haystacks.spell(&classes[..at]).as_bytes().len();
    let from = if *offset > 0 { format!(" from offset {}", bytes(*offset)) } else { String::new() };
    let place = format!("in {}{from}", haystacks.spell(classes));
    let group =
        (0..names.len()).find(|&number| groups[0][number] != groups[1][number]).unwrap_or(0);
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
