//! Joins branches as `Hir::alternation` does, but within the budget.
//!
//! That function adds branches that are classes to one union, sorting it anew for each, and does
//! the same for `x[ab]|x[cd]` once it has lifted the `x` out. Thousands of them would take minutes.

use super::fold::RANGE_WORK;
use crate::error::Result;
use crate::work::Work;
use regex_syntax::hir::{Class, ClassUnicode, Hir, HirKind};

/// The union of so few classes is paid for by the charge for each copy.
const FEW_CLASSES: usize = 16;

pub(super) fn alternation(branches: Vec<Hir>, work: &mut Work) -> Result<Hir> {
    let Some((prefix, _)) = branches.first().and_then(split_class) else {
        return Ok(Hir::alternation(branches));
    };
    let classes: Vec<&ClassUnicode> = (branches.iter())
        .map_while(|branch| split_class(branch).filter(|(front, _)| *front == prefix))
        .map(|(_, class)| class)
        .collect();
    // Lifting out a repeat would change which match is preferred.
    let is_fixed = |part: &Hir| {
        matches!(part.kind(), HirKind::Literal(_) | HirKind::Class(_) | HirKind::Look(_))
    };
    if classes.len() > FEW_CLASSES && prefix.iter().all(is_fixed) {
        if classes.len() == branches.len() {
            let class = Hir::class(Class::Unicode(union_by_halves(&classes, work)?));
            return Ok(Hir::concat([prefix, &[class]].concat()));
        }
        // A prefix is lifted out only if every branch has it.
        let has_prefix = |branch: &Hir| branch.kind().subs().starts_with(prefix);
        if branches.iter().all(has_prefix) {
            charge_for_union_in_turn(&classes, work)?;
        }
    }
    Ok(Hir::alternation(branches))
}

/// What comes before the class that a branch ends in, and that class.
fn split_class(branch: &Hir) -> Option<(&[Hir], &ClassUnicode)> {
    let (last, front) = match branch.kind() {
        HirKind::Concat(parts) => parts.split_last()?,
        _ => (branch, &[][..]),
    };
    match last.kind() {
        HirKind::Class(Class::Unicode(class)) => Some((front, class)),
        _ => None,
    }
}

fn union_by_halves(classes: &[&ClassUnicode], work: &mut Work) -> Result<ClassUnicode> {
    if let [only] = classes {
        return Ok((*only).clone());
    }
    let (front, back) = classes.split_at(classes.len() / 2);
    let (mut all, more) = (union_by_halves(front, work)?, union_by_halves(back, work)?);
    work.spend(RANGE_WORK / 2 * (all.ranges().len() + more.ranges().len()))?;
    all.union(&more);
    Ok(all)
}

/// The cost depends on how the ranges merge, so it is found by merging them.
fn charge_for_union_in_turn(classes: &[&ClassUnicode], work: &mut Work) -> Result<()> {
    let mut all = ClassUnicode::empty();
    for class in classes {
        work.spend(RANGE_WORK * all.ranges().len())?;
        all.union(class);
    }
    Ok(())
}
