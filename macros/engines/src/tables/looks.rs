//! The table of a pattern's assertions.

use crate::arena::Arena;
use crate::search::Pattern;
use kleene_automata::alphabet::{Kind, holds};
use kleene_automata::classes::Alphabet;
use kleene_format::looks::{KINDS, Looks};
use regex_syntax::hir::Look;

pub(super) fn write<'a>(pattern: &Pattern, columns: &[usize], arena: &'a Arena) -> Looks<'a> {
    let (looks, alphabet) = (pattern.nfa.looks, &pattern.alphabet);
    if looks.is_empty() {
        return Looks { truths: &[], kinds: &[] };
    }
    let mut truths = vec![0; KINDS * looks.len()];
    for look in looks.iter() {
        for behind in Kind::ALL {
            let ahead = Kind::ALL.into_iter().filter(|&ahead| holds(look, behind, ahead));
            truths[offset(pattern, look) + behind as usize] =
                ahead.map(|ahead| 1 << ahead as u8).sum();
        }
    }
    Looks { truths: arena.keep(truths), kinds: kinds(alphabet, columns, arena) }
}

/// The kinds of each column.
pub(super) fn kinds<'a>(alphabet: &Alphabet, columns: &[usize], arena: &'a Arena) -> &'a [u8] {
    let mut kinds = vec![Looks::pack_kinds(Kind::Edge as u8, Kind::Edge as u8); columns.len()];
    for class in 0..alphabet.len() {
        kinds[columns[class]] =
            Looks::pack_kinds(alphabet.ahead[class] as u8, alphabet.behind[class] as u8);
    }
    arena.keep(kinds)
}

/// Where one of the pattern's assertions is in the table.
pub(super) fn offset(pattern: &Pattern, look: Look) -> usize {
    KINDS * pattern.nfa.looks.iter().take_while(|&other| other != look).count()
}
