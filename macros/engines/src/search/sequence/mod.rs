//! What a pattern that is, or begins with, a sequence of repeated classes offers a search by blocks.

mod runs;

pub(crate) use runs::Members;

use super::extent::Extents;
use super::pattern::Pattern;
use crate::tuning::prefilters::REPEAT_LIKELIHOOD;
use crate::tuning::sequences::{
    LONGEST_ODDS, LONGEST_WHOLE, MAX_OPTIONAL, MAX_REQUIRED, MAX_SHIFTS, RARE_STARTS,
};
use kleene_format::sequence::{NO_CLASS, Step};
use runs::{Chain, Run, number};

pub(crate) struct Sequence {
    pub(crate) classes: Vec<Members>,
    pub(crate) not_after: u8,
    pub(crate) not_before: u8,
    pub(crate) filter: Vec<Step>,
    pub(crate) not_after_filter: u8,
    /// Empty unless they are the whole pattern.
    pub(crate) steps: Vec<Step>,
    /// The share of positions that pass the filter.
    pub(crate) rate: f32,
}

impl Sequence {
    pub(super) fn of(pattern: &Pattern, extents: Extents) -> Option<Self> {
        let Chain { runs, guards, is_complete, is_pattern } =
            Chain::of(pattern, extents).filter(|_| !pattern.is_anchored)?;
        let (mut classes, mut steps) = (Vec::new(), Vec::new());
        let mut guard = |nth: usize| number(&mut classes, guards[nth].as_ref()?);
        let [not_after, not_before] = [guard(0).unwrap_or(NO_CLASS), guard(1).unwrap_or(NO_CLASS)];
        for run in &runs {
            let Some(step) = run.step(&mut classes) else { break };
            steps.push(step);
        }

        let is_complete = is_complete && steps.len() == runs.len();
        let (mut filter, rate, is_all) = filter(&steps, &runs);
        let not_after_filter = if is_all && is_complete { not_before } else { NO_CLASS };
        let last_required = filter.iter().rposition(|step| step.required > 0)?;
        if not_after_filter == NO_CLASS {
            filter.truncate(1 + last_required);
            filter.last_mut()?.optional = 0;
        }
        filter.reverse();
        if !(is_pattern && is_complete) || pattern.min_len > LONGEST_WHOLE {
            let used = filter.iter().map(|step| step.class).chain([not_after, not_before]);
            classes.truncate(1 + usize::from(used.filter(|&class| class != NO_CLASS).max()?));
            steps.clear();
        }
        Some(Self { classes, not_after, not_before, filter, not_after_filter, steps, rate })
    }
}

/// The first steps that are worth their shifts, the share of positions that pass them, and whether
/// they are all.
fn filter(steps: &[Step], runs: &[Run]) -> (Vec<Step>, f32, bool) {
    let (mut filter, mut rate, mut shifts_left) = (Vec::new(), 1.0, MAX_SHIFTS);
    for (step, &Run { frequency, min, is_endless, .. }) in steps.iter().zip(runs) {
        let required = min.min(shifts_left).min(MAX_REQUIRED);
        // A narrow class ends its own runs, so counting them tells little.
        let most = if is_endless { MAX_OPTIONAL } else { MAX_OPTIONAL / 3 };
        let optional = if step.optional > most { Step::MANY } else { step.optional };
        filter.push(Step { class: step.class, required: required as u8, optional });
        if required > 0 {
            let most = if is_endless { 1.0 } else { LONGEST_ODDS };
            rate *= frequency * frequency.clamp(REPEAT_LIKELIHOOD, most).powi(required as i32 - 1);
        }
        let shifts = required + if optional == Step::MANY { 1 } else { optional.into() };
        let is_endless = is_endless && optional == Step::MANY;
        if shifts >= shifts_left || required < min || is_endless || rate < RARE_STARTS {
            return (filter, rate, false);
        }
        shifts_left -= shifts;
    }
    (filter, rate, true)
}

#[cfg(test)]
mod tests {
    use crate::search::Automata;
    use crate::search::pattern::example;

    /// The least and the optional symbols of each step of the filter, and whether the sequence is the
    /// whole pattern.
    fn read(pattern: &str) -> (Vec<[u8; 2]>, bool) {
        example(pattern, |cx, pattern| {
            let sequence = Automata::new(cx, pattern).sequence().unwrap();
            let counts = sequence.filter.iter().rev().map(|step| [step.required, step.optional]);
            (counts.collect(), !sequence.steps.is_empty())
        })
    }

    #[test]
    fn a_sequence_is_the_pattern_only_if_no_run_gives_back() {
        assert_eq!(read(r"\b[A-Z]\w+\b"), (vec![[1, 0], [1, 255]], true));
        assert_eq!(read("[a-z]{8,13}"), (vec![[8, 0]], true));
        assert_eq!(read("[a-z]+e"), (vec![[1, 255], [1, 0]], false));
        assert_eq!(read(r"[a-z ]+\b"), (vec![[1, 255]], false));
        assert_eq!(read(r"(?:19|20)\d\d"), (vec![[2, 0], [2, 0]], false));
    }
}
