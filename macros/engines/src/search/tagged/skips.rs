//! Finds the loops of a tagged DFA that vectors can skip through.
//!
//! In `(.*?) \{`, each space leads out of the loop, to a state that comes straight back unless it reads
//! `{`. Such a *detour* records only what the loop has no use for. So the vectors may pass spaces, and
//! stop at `{`, if the symbol before that is then read as usual.

use crate::search::acceleration::{buckets, first_bytes};
use crate::search::byte_set::ByteSet;
use crate::search::pattern::Pattern;
use crate::tuning::loops::{EXIT_RATE, RARE_EXIT};
use kleene_format::prefilter::NibbleSet;
use kleene_format::tagged_dfa::{Cell, HERE, Skip};

/// Marks the cells that lead to each such state, and returns the sets that those name. `in_use` gives the
/// slots that the state of a row keeps.
pub(super) fn mark(
    cells: &mut [(Cell, u16)],
    pattern: &Pattern,
    in_use: &dyn Fn(usize) -> u128,
) -> Vec<NibbleSet> {
    let (columns, classes) = (pattern.columns(), first_bytes(pattern));
    let frequency = |bytes: ByteSet| bytes.frequency(pattern.expects_non_ascii);
    let (mut sets, mut skips) = (Vec::new(), vec![None; cells.len() / columns]);
    for state in (columns..cells.len()).step_by(columns) {
        let row = |state: usize| &cells[state..state + classes.len()];
        let (cells, stay) = (row(state), Cell { next: state as u16, slots: [HERE; 2], skip: None });
        if !cells.iter().any(|cell| cell.0 == stay) {
            continue;
        }
        let bytes_of = |is_exit: &[bool]| {
            let exits = classes.iter().zip(is_exit).filter(|(_, is_exit)| **is_exit);
            exits.fold(ByteSet::default(), |all, (bytes, _)| all.union(*bytes))
        };
        let (mut is_exit, kept): (Vec<bool>, _) =
            (cells.iter().map(|cell| cell.0 != stay).collect(), in_use(state / columns));
        let (mut differs, mut rereads_last) = (vec![false; cells.len()], false);
        for (class, &(Cell { next, slots, .. }, _)) in cells.iter().enumerate() {
            let is_harmless = |&slot: &u8| slot == HERE || kept >> (slot - 1) & 1 == 0;
            if !is_exit[class]
                || differs[class]
                || next == 0
                || !slots.iter().all(is_harmless)
                || frequency(classes[class]) < RARE_EXIT
            {
                continue;
            }
            let other = row(next.into());
            let now_differs: Vec<bool> =
                (0..cells.len()).map(|at| differs[at] || cells[at].0 != other[at].0).collect();
            let now_exits: Vec<bool> = (0..cells.len())
                .map(|at| now_differs[at] || (is_exit[at] && at != class))
                .collect();
            if frequency(bytes_of(&now_exits)) < frequency(bytes_of(&is_exit)) {
                (is_exit, differs, rereads_last) = (now_exits, now_differs, true);
            }
        }
        let exits = bytes_of(&is_exit);
        if frequency(exits) <= EXIT_RATE {
            let set = buckets(exits);
            let number = sets.iter().take_while(|known| **known != set).count();
            if number < Skip::SETS {
                sets.extend((number == sets.len()).then_some(set));
                skips[state / columns] = Some(Skip { exits: number as u8, rereads_last });
            }
        }
    }
    if !sets.is_empty() {
        for (cell, _) in cells.iter_mut() {
            cell.skip = skips[usize::from(cell.next) / columns];
        }
    }
    sets
}

#[cfg(test)]
mod tests {
    use crate::search::pattern::example;
    use crate::search::tagged::TaggedDfa;
    use kleene_format::prefilter::is_in_set;

    /// The ASCII bytes at which each skip stops.
    fn exits(pattern: &str) -> Vec<String> {
        let dfa = example(pattern, |cx, parsed| TaggedDfa::new(parsed, 100, &mut cx.work).unwrap());
        let members =
            |set| (0..0x80).filter(|&byte| is_in_set(set, byte)).map(char::from).collect();
        dfa.exits.iter().map(members).collect()
    }

    #[test]
    fn vectors_pass_a_detour_only_if_it_records_nothing_of_use() {
        assert_eq!(exits("([^;]*);"), [";"]);
        assert_eq!(exits(r"(.*?) \{"), ["\n{"]);
        assert!(exits("(?:[^ ;]|( ))*;").is_empty());
        assert!(exits("([0-9]+)").is_empty());
    }
}
