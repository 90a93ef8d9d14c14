//! What picks the arm of a `switch!`, and the one program that its arms or a lexer's rules may share.

use super::arrays::size;
use super::dfa::{Compact, for_profile};
use super::{compact_program, symbols};
use crate::arena::Arena;
use crate::plan::{Profile, SwitchPlan};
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
    pub(crate) fn write(plan: &SwitchPlan, profile: Profile, arena: &'a Arena) -> Self {
        let by_dfa = || {
            Self::Dfa(for_profile(
                Compact::new(&plan.dfa, profile, arena).header,
                plan.dfa.rules,
                profile,
                arena,
            ))
        };
        let Some(programs @ ArmPrograms { binds, .. }) = &plan.programs else {
            return by_dfa();
        };
        let SharedProgram { program, symbols, .. } = SharedProgram::write(programs, profile, arena);
        let by_program = Self::Program(program, symbols);
        let by_dfa = (!binds).then(by_dfa);
        let most = by_program.table_bytes() + PROGRAM_LOOP_BYTES;
        by_dfa.filter(|dfa| dfa.table_bytes() <= most).unwrap_or(by_program)
    }

    /// The bytes in all the arrays that are linked.
    pub fn table_bytes(&self) -> usize {
        match self {
            Self::Dfa(dfa) => size(dfa),
            Self::Program(program, symbols) => program_bytes(program, symbols),
        }
    }
}

/// One compact program for several patterns.
#[derive(Clone)]
pub struct SharedProgram<'a> {
    /// Its instructions and its sets.
    pub program: CompactProgram<'a>,
    /// Its columns, which it may not need.
    pub symbols: Symbols<'a>,
    /// For the rules of a lexer, the address at which each begins, and the position in its token.
    pub entries: Vec<[u16; 2]>,
}

impl<'a> SharedProgram<'a> {
    pub(crate) fn write(programs: &ArmPrograms, profile: Profile, arena: &'a Arena) -> Self {
        let ArmPrograms { program, alphabet, entries, .. } = programs;
        let (symbols, columns) = symbols::write(alphabet, profile, arena);
        let program = compact_program::write(program, (alphabet, &columns), arena);
        Self { program, symbols: symbols::for_profile(symbols, profile), entries: entries.clone() }
    }

    /// The bytes in all the arrays that are linked.
    pub fn table_bytes(&self) -> usize {
        program_bytes(&self.program, &self.symbols) + size_of_val(&self.entries[..])
    }
}

fn program_bytes(program: &CompactProgram, symbols: &Symbols) -> usize {
    size(program) + if program.needs_symbols() { size(symbols) } else { 0 }
}
