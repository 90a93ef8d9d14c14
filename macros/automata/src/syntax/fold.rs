//! Simple case folding of a class, at a cost that does not grow with its width.
//!
//! `regex-syntax` looks up every member, and `[^k]` has a million. But a member adds something only
//! if it has a case, and a partner outside the class. Of the cased characters, `[^k]` lacks just
//! `k`, whose partners are `K` and the Kelvin sign, so folding those two is enough.

use crate::alphabet::{Domain, Symbol, SymbolSet, members};
use crate::error::Result;
use crate::work::Work;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};
use std::sync::LazyLock;

/// The work for each range that goes into a union, an intersection or a difference.
pub(super) const RANGE_WORK: usize = 8;
/// The work of looking up one character's partners, and sorting them in.
const MEMBER_WORK: usize = 50;
/// With so few members, looking all of them up is quicker than choosing among them.
const FEW_MEMBERS: usize = 64;

/// Every character that folds together with another, and a few more.
static CASED: LazyLock<ClassUnicode> = LazyLock::new(|| {
    match regex_syntax::parse(r"\p{Changes_When_Casemapped}").map(|hir| hir.into_kind()) {
        Ok(HirKind::Class(Class::Unicode(class))) => class,
        _ => {
            let mut all = ClassUnicode::empty();
            all.negate();
            all
        }
    }
});

/// What `(?i)` makes of a set. Over bytes, Unicode is off.
pub fn folded(set: &SymbolSet, domain: Domain, work: &mut Work) -> Result<SymbolSet> {
    let range = |&[first, last]: &[Symbol; 2]| {
        Some(ClassUnicodeRange::new(char::from_u32(first)?, char::from_u32(last)?))
    };
    let cased = if domain.is_bytes() { SymbolSet::range(0, 0x7F) } else { domain.universe() };
    let mut class = ClassUnicode::new(
        set.intersection(&cased).ranges().iter().filter_map(range).collect::<Vec<_>>(),
    );
    fold(&mut class, work)?;
    Ok(members(&Class::Unicode(class)).intersection(&cased).union(set))
}

/// Adds the other cases of each member.
pub(super) fn fold(class: &mut ClassUnicode, work: &mut Work) -> Result<()> {
    if member_count(class) <= FEW_MEMBERS {
        return fold_each_member(class, work);
    }
    work.spend(2 * RANGE_WORK * (class.ranges().len() + CASED.ranges().len()))?;
    let mut inside = CASED.clone();
    inside.intersect(class);
    let mut outside = CASED.clone();
    outside.difference(&inside);
    if 3 * member_count(&outside) < member_count(&inside) {
        fold_each_member(&mut outside, work)?;
        inside.intersect(&outside);
    }
    fold_each_member(&mut inside, work)?;
    class.union(&inside);
    Ok(())
}

fn fold_each_member(class: &mut ClassUnicode, work: &mut Work) -> Result<()> {
    work.spend(MEMBER_WORK * member_count(class))?;
    class.case_fold_simple();
    Ok(())
}

fn member_count(class: &ClassUnicode) -> usize {
    class.ranges().iter().map(|range| range.len()).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_other_character_has_a_partner() {
        let mut others = CASED.clone();
        others.negate();
        assert!(member_count(&others) > 1_000_000);
        for member in others.ranges().iter().flat_map(|range| range.start()..=range.end()) {
            let mut alone = ClassUnicode::new([ClassUnicodeRange::new(member, member)]);
            alone.case_fold_simple();
            assert_eq!(member_count(&alone), 1, "{member:?}");
        }
    }
}
