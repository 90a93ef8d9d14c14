//! A language that was written as a sequence of repeated classes.

use crate::tuning::kernels::MAX_RUN_STEPS;
use kleene_automata::alphabet::{Domain, Sets};
use kleene_automata::id::SetId;
use kleene_automata::tree::Node;
use kleene_format::kernel::RunStep;

pub(crate) struct Runs {
    /// For each byte, a bit for each class that holds it.
    pub(crate) class_bits: [u8; 256],
    pub(crate) steps: Vec<RunStep>,
    classes: Vec<SetId>,
}

impl Runs {
    pub(crate) fn of(tree: &Node, sets: &Sets, domain: Domain) -> Option<Self> {
        let mut runs = Self { class_bits: [0; 256], steps: Vec::new(), classes: Vec::new() };
        runs.add(tree)?;
        for (bit, &class) in runs.classes.iter().enumerate() {
            let bytes = Some(&sets[class]).filter(|set| domain.is_bytes() || set.is_ascii())?;
            for byte in bytes.symbols() {
                runs.class_bits[byte as usize] |= 1 << bit;
            }
        }
        Some(runs).filter(|runs| !runs.steps.is_empty())
    }

    fn add(&mut self, node: &Node) -> Option<()> {
        match node {
            Node::Empty => Some(()),
            &Node::Set(set) => self.step(set, false, false),
            Node::Concat(parts) => parts.iter().try_for_each(|part| self.add(part)),
            Node::Repeat(repeat) => match (&repeat.inner, repeat.max) {
                (&Node::Set(set), Some(max)) => {
                    (0..max).try_for_each(|nth| self.step(set, nth >= repeat.min, false))
                }
                (&Node::Set(set), None) => (1..=repeat.min.max(1))
                    .try_for_each(|nth| self.step(set, repeat.min == 0, nth >= repeat.min)),
                (inner, Some(max)) if max == repeat.min && max as usize <= MAX_RUN_STEPS => {
                    (0..max).try_for_each(|_| self.add(inner))
                }
                _ => None,
            },
            _ => None,
        }
    }

    fn step(&mut self, set: SetId, is_optional: bool, repeats: bool) -> Option<()> {
        if !self.classes.contains(&set) {
            self.classes.push(set);
        }
        let class_bit =
            1_u8.checked_shl(self.classes.iter().position(|&class| class == set)? as u32)?;
        self.steps.push(RunStep { class_bit, is_optional, repeats });
        (self.steps.len() <= MAX_RUN_STEPS).then_some(())
    }
}
