//! The arms of a `switch!` as one program, in which the literals that they begin with form a trie.
//!
//! Arms that differ in a byte of those cannot both match, so their order does not matter. For `OK`, `\+CSQ: ..`,
//! `ON` and then `.*!`:
//!
//! ```text
//!          Start, or else last
//!          IsByte O, or else plus     Bytes O
//!          IsByte K, or else on       Bytes K, ..
//! on       Bytes N, ..
//! plus     Bytes +CS, Bytes Q:, ..
//! last     Start from 0, ..
//! ```

use super::super::{Command, CommandKind, FAILURE, Program};
use super::code::{JumpLabel, LiteralByte};
use super::{CompactProgram, CompactWriter};
use kleene_automata::id::CommandId;
use kleene_format::compact_program::Op;

struct ArmProgram<'a> {
    rule: usize,
    program: &'a Program,
    /// What it begins with, and the command after that.
    literal: Vec<LiteralByte>,
    rest: CommandId,
}

impl<'a> ArmProgram<'a> {
    fn new((rule, program): (usize, &'a Program)) -> Self {
        let (literal, rest) = match program.commands[program.order[0].index()] {
            Command {
                kind: CommandKind::Literal { ref bytes, is_caseless },
                next,
                otherwise: FAILURE,
            } => (LiteralByte::all(bytes, is_caseless), next),
            _ => (Vec::new(), program.order[0]),
        };
        Self { rule, program, literal, rest }
    }
}

impl CompactWriter<'_> {
    /// A program with a part for each of `programs`, and the address and the position at which to enter each. The text
    /// is known to match, so its first literal is passed over.
    pub(crate) fn tokens(
        mut self,
        programs: &[Program],
    ) -> Option<(CompactProgram, Vec<[u16; 2]>)> {
        let mut entries = Vec::new();
        for ArmProgram { program, literal, rest, .. } in
            programs.iter().enumerate().map(ArmProgram::new)
        {
            entries.push([self.code.address().try_into().ok()?, literal.len().try_into().ok()?]);
            self.commands(program, rest, 0)?;
        }
        Some((self.finish(false)?, entries))
    }

    /// A program that tries each of `programs` from the start of the text, and accepts with its number.
    pub(crate) fn switch(mut self, programs: &[Program]) -> Option<CompactProgram> {
        let arms = Vec::from_iter(programs.iter().enumerate().map(ArmProgram::new));
        self.in_turn(&Vec::from_iter(&arms), 0, None)?;
        self.finish(false)
    }

    /// Tries arms whose first `depth` letters have been read. A failure leads to `otherwise` already.
    fn in_turn(
        &mut self,
        arms: &[&ArmProgram],
        depth: usize,
        otherwise: Option<JumpLabel>,
    ) -> Option<()> {
        let mut rest = arms;
        while !rest.is_empty() {
            let (is_first, alike) =
                (rest.len() == arms.len(), rest.split_off(..told_apart(rest, depth))?);
            let next = (!rest.is_empty()).then(|| self.code.label());
            if !is_first || next.is_some() {
                self.code.jump(Op::Start, (depth + 1).try_into().ok()?, next.or(otherwise));
            }
            self.by_letter(alike, depth, next.or(otherwise))?;
            next.into_iter().for_each(|next| self.code.place(next));
        }
        Some(())
    }

    /// Likewise, for one arm or for some that each have another letter.
    fn by_letter(
        &mut self,
        arms: &[&ArmProgram],
        depth: usize,
        otherwise: Option<JumpLabel>,
    ) -> Option<()> {
        if let [ArmProgram { rule, program, literal, rest }] = arms {
            self.code.literal(&literal[depth..]);
            self.unset(program)?;
            return self.commands(program, *rest, *rule);
        }
        let mut others = arms.to_vec();
        while let Some(first) = others.first().copied() {
            let letter = first.literal[depth];
            let same = Vec::from_iter(others.extract_if(.., |arm| arm.literal[depth] == letter));
            let next = (!others.is_empty()).then(|| self.code.label());
            next.into_iter().for_each(|next| self.code.test_letter(letter, next));
            let is_shared = |&at: &usize| {
                same.iter().all(|arm| arm.literal.get(at) == Some(&first.literal[at]))
            };
            let end = depth + (depth..first.literal.len()).take_while(is_shared).count();
            self.code.literal(&first.literal[depth..end]);
            self.in_turn(&same, end, otherwise)?;
            next.into_iter().for_each(|next| self.code.place(next));
        }
        Some(())
    }
}

/// How many of the first arms the letter at `depth` can choose among, or else 1.
fn told_apart(arms: &[&ArmProgram], depth: usize) -> usize {
    let mut is_caseless = None;
    let fits = |arm: &&&ArmProgram| {
        arm.literal.get(depth).is_some_and(|letter| {
            !letter.byte.is_ascii_alphabetic()
                || *is_caseless.get_or_insert(letter.is_caseless) == letter.is_caseless
        })
    };
    arms.iter().take_while(fits).count().max(1)
}
