//! The arms of a `switch!`, or the rules of a lexer that have groups, as one compact program, over one alphabet.

use super::pattern::lower;
use super::program::{CompactProgram, CompactWriter, Program, TreeFacts};
use crate::tuning::programs::{COMPACT_COST, COMPACT_NFA_STATES};
use kleene_automata::alphabet::Domain;
use kleene_automata::classes::Alphabet;
use kleene_automata::context::Context;
use kleene_automata::nfa::{annotation, thompson};
use kleene_automata::tree::{GroupMode, Lowering};
use regex_syntax::hir::{Hir, Look};

pub(crate) struct ArmPrograms {
    pub(crate) program: CompactProgram,
    pub(crate) alphabet: Alphabet,
    /// Whether any arm has a group.
    pub(crate) binds: bool,
    /// For the rules of a lexer, the address at which each begins, and the position in its token.
    pub(crate) entries: Vec<[u16; 2]>,
}

impl ArmPrograms {
    /// Each arm comes with the numbers of the groups that it keeps. It is `None` unless all are proved linear.
    pub(crate) fn of_switch(cx: &mut Context, arms: &[(&Hir, Vec<u32>)]) -> Option<Self> {
        Self::new(cx, arms, |writer, programs| Some((writer.switch(programs)?, Vec::new())))
    }

    /// Likewise, for rules that are each run only on a token which it is known to match.
    pub(crate) fn of_tokens(cx: &mut Context, rules: &[(&Hir, Vec<u32>)]) -> Option<Self> {
        Self::new(cx, rules, |writer, programs| writer.tokens(programs))
    }

    fn new(
        cx: &mut Context,
        arms: &[(&Hir, Vec<u32>)],
        write: impl FnOnce(CompactWriter, &[Program]) -> Option<(CompactProgram, Vec<[u16; 2]>)>,
    ) -> Option<Self> {
        let to_the_end = |arm: &Hir| Hir::concat(vec![arm.clone(), Hir::look(Look::End)]);
        let hirs = Vec::from_iter(arms.iter().map(|arm| to_the_end(arm.0)));
        let (domain, _) = lower(cx, &hirs, GroupMode::Drop).ok()?;
        let (mut nfas, mut facts, mut states) = (Vec::new(), Vec::new(), 0);
        for (hir, (_, groups)) in hirs.iter().zip(arms) {
            let tree = Lowering::new(cx, domain, GroupMode::Keep(groups)).pattern(hir).ok()?;
            let nfa = thompson::build(&tree, &mut cx.work).ok()?;
            states += nfa.states.len();
            nfas.push((states <= COMPACT_NFA_STATES).then_some(nfa)?);
            facts.push(TreeFacts::of(&tree, domain, 2 * groups.len()));
        }
        let mut symbols = domain;
        if domain == Domain::Bytes && nfas.iter().any(|nfa| nfa.looks.contains_word_unicode()) {
            nfas.iter_mut().for_each(|nfa| annotation::widen(cx, nfa));
            symbols = Domain::AnnotatedBytes;
        }
        let alphabet = Alphabet::new(cx, symbols, &Vec::from_iter(&nfas)).ok()?;
        let linear = |(nfa, facts)| {
            let program = Program::new(nfa, &alphabet, facts, true)?;
            program.cost?.is_within(COMPACT_COST).then_some(program)
        };
        let programs: Vec<_> = nfas.iter().zip(&facts).map(linear).collect::<Option<_>>()?;
        let (program, entries) = write(CompactWriter::new(&alphabet), &programs)?;
        Some(Self { program, alphabet, entries, binds: arms.iter().any(|arm| !arm.1.is_empty()) })
    }
}
