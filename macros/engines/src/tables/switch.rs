//! What picks the arm of a `switch!`.

use super::arrays::size;
use super::dfa::{Compact, for_profile};
use super::{compact_program, symbols};
use crate::arena::Arena;
use crate::plan::{ByTarget, Profile, SwitchPlan};
use crate::search::ArmPrograms;
use crate::tuning::flash::PROGRAM_LOOP_BYTES;
use kleene_format::compact_program::CompactProgram;
use kleene_format::dfa::Dfa;
use kleene_format::symbols::Symbols;

/// What `switch!` emits for one kind of target.
#[derive(Clone, Copy)]
pub enum SwitchTables<'a> {
    /// A DFA whose rules are the arms. An arm that binds needs an engine of its own too.
    Dfa(Dfa<'a>),
    /// A program that tries the arms in turn, and finds the groups of the one that matches.
    Program(CompactProgram<'a>, Symbols<'a>),
}

impl<'a> SwitchTables<'a> {
    pub(crate) fn write(
        plan: &SwitchPlan,
        profiles: ByTarget<Profile>,
        arena: &'a Arena,
    ) -> ByTarget<Self> {
        let dense = Compact::new(&plan.dfa, arena).header;
        profiles.map(|profile| {
            let by_dfa = || Self::Dfa(for_profile(dense, plan.dfa.rules, profile, arena));
            let Some(ArmPrograms { program, alphabet, binds }) =
                plan.programs.as_ref().filter(|_| profile.is_for_size())
            else {
                return by_dfa();
            };
            let (symbols, columns) = symbols::write(alphabet, arena);
            let program = compact_program::write(program, (alphabet, &columns), arena);
            let by_program = Self::Program(program, symbols::for_profile(symbols, profile));
            let by_dfa = (!binds).then(by_dfa);
            let most = by_program.table_bytes() + PROGRAM_LOOP_BYTES;
            by_dfa.filter(|dfa| dfa.table_bytes() <= most).unwrap_or(by_program)
        })
    }

    /// The bytes in all the arrays that are linked.
    pub fn table_bytes(&self) -> usize {
        match self {
            Self::Dfa(dfa) => size(dfa),
            Self::Program(program, symbols) if program.needs_symbols() => {
                size(program) + size(symbols)
            }
            Self::Program(program, _) => size(program),
        }
    }
}
