//! A lexer's speed table: a row of 256 next states for each state, with no classes to look up.

use super::dfa::Compact;
use crate::kernel::ByteRoles;
use crate::plan::{ByTarget, LexerPlan};
use kleene_automata::arena::Arena;
use kleene_format::dfa::{Dfa, Encoding};
use kleene_format::lexer::{ByteRows, DECODE};

/// What `lexer!` emits for one kind of target.
#[derive(Clone, Copy)]
pub struct LexerTables<'a> {
    /// The compact table.
    pub dfa: Dfa<'a>,
    /// A small target has none, and nor has a large lexer.
    pub speed: Option<ByteRows<'a>>,
}

impl<'a> LexerTables<'a> {
    pub fn write(plan: &LexerPlan, arena: &'a Arena) -> ByTarget<Self> {
        let compact = Compact::new(&plan.dfa, arena);
        let speed = plan.byte_rows.as_ref().map(|roles| byte_rows(&compact, roles, arena));
        ByTarget {
            large: Self { dfa: compact.beside(&speed), speed },
            small: Self { dfa: compact.header, speed: None },
        }
    }
}

fn byte_rows<'a>(compact: &Compact, roles: &ByteRoles, arena: &'a Arena) -> ByteRows<'a> {
    let Compact { header: dfa, classes, layout } = compact;
    let states: Vec<usize> =
        roles.order.iter().map(|state| layout.values[state.index()] as usize).collect();
    let mut numbers = vec![0; states.len()];
    (0..).zip(&states).for_each(|(number, &state)| numbers[dfa.row_of(state)] = number);

    let mut rows = Vec::new();
    for &state in &states[..roles.rows] {
        let next: Vec<u8> = (0..dfa.columns - 1)
            .map(|column| numbers[dfa.row_of(dfa.step(state, column))])
            .collect();
        let reads_wide =
            next.iter().skip(classes.first_wide).take(classes.wide.len()).any(|&next| next != 0);
        rows.extend((0..256).map(|byte| match dfa.encoding {
            Encoding::Chars if byte >= 0x80 => DECODE * u8::from(reads_wide),
            _ => next[usize::from(classes.map[byte])],
        }));
    }
    ByteRows {
        rows: arena.keep(rows),
        rules: arena.keep(states.iter().map(|&state| dfa.rule(state) as u8).collect()),
        start: numbers[dfa.row_of(dfa.start)].into(),
        first_accepting: roles.rejecting,
    }
}
