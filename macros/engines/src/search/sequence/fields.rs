//! A sequence whose groups begin and end between its runs, such as `([^;]*);([0-9]+)`.

use super::runs::{Chain, Members, Run};
use crate::search::extent::Extents;
use crate::search::pattern::Pattern;
use crate::tuning::sequences::MAX_FIELDS;
use kleene_automata::id::Slot;
use kleene_format::sequence::{Field, NO_CLASS, Step};
use kleene_format::tagged_dfa::HERE;

pub(crate) struct Fields {
    pub(crate) classes: Vec<Members>,
    pub(crate) fields: Vec<Field>,
}

impl Fields {
    pub(in crate::search) fn of(pattern: &Pattern, extents: Extents) -> Option<Self> {
        let Chain { runs, guards, saves, is_pattern, .. } =
            Chain::of(pattern, extents, MAX_FIELDS)?;
        // An anchored pattern is matched by its fields alone, and those know of no assertion but `$`.
        if !is_pattern || (pattern.is_anchored && guards[1].is_some() && !pattern.ends_at_end) {
            return None;
        }
        let (mut classes, mut fields, mut saves) = (Vec::new(), Vec::new(), saves.as_slice());
        let mut next = 0;
        loop {
            let slots = [take(&mut saves, next), take(&mut saves, next)];
            let mut field = Field { run: Field::NO_RUN, slots, separator: NO_CLASS };
            if field.slots[1] == HERE {
                let Some(run) = runs.get(next) else {
                    fields.extend((field.slots[0] != HERE).then_some(field));
                    return Some(Self { classes, fields });
                };
                if run.min >= Step::MANY.into()
                    || (Step::MANY.into()..usize::MAX / 2).contains(&(run.max - run.min))
                {
                    return None;
                }
                (field.run, field.slots[1]) = (run.step(&mut classes)?, take(&mut saves, next + 1));
                next += 1;
                if let Some(run @ Run { min: 1, max: 1, .. }) = runs.get(next)
                    && saves.first().is_none_or(|save| save.0 > next)
                {
                    (field.separator, next) = (run.step(&mut classes)?.class, next + 1);
                }
            }
            fields.push(field);
        }
    }
}

/// The register of the next slot, if that comes after so many runs.
fn take(saves: &mut &[(usize, Slot)], runs: usize) -> u8 {
    match **saves {
        [(boundary, slot), ref later @ ..] if boundary == runs => {
            *saves = later;
            slot.0 as u8 + 1
        }
        _ => HERE,
    }
}
