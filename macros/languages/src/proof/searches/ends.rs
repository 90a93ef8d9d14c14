//! Runs both anchored leftmost-first DFAs side by side, after any context, and looks for a text in
//! which they last matched at different places.

use super::haystacks::{Haystacks, Witness};
use kleene_automata::dfa::{DEAD, Goal, LazyDfa, Subsets};
use kleene_automata::error::Result;
use kleene_automata::id::DfaState;
use kleene_automata::intern::Interner;
use kleene_automata::nfa::Nfa;
use kleene_automata::sort::sort_distinct;
use kleene_automata::work::Work;
use std::ops::Range;

/// For NFAs without look-around.
pub(super) fn difference(
    nfas: &[Nfa; 2],
    haystacks: &Haystacks,
    work: &mut Work,
) -> Result<Option<Witness>> {
    let (alphabet, goal) = (haystacks.alphabet(), Goal::MatchEnd { anchored: true });
    let mut searches = nfas.each_ref().map(|nfa| Subsets::new(nfa, alphabet, goal).into());
    let Some((classes, offset)) = disagreement(&mut searches, haystacks, work)? else {
        return Ok(None);
    };
    let mut spans = |side: usize| find(&mut searches[side], &classes, offset, alphabet.len(), work);
    let groups = [vec![spans(0)?], vec![spans(1)?]];
    Ok(Some(Witness { classes, offset, groups }))
}

/// How far a walk has come. Before the offset, the two DFA states are those it would start in.
const BEFORE_OFFSET: u32 = 0;
const AGREEING: u32 = 1;
const DIFFERING: u32 = 2;

/// A shortest haystack, as classes, and an offset at which the anchored matches differ.
fn disagreement(
    searches: &mut [LazyDfa; 2],
    haystacks: &Haystacks,
    work: &mut Work,
) -> Result<Option<(Vec<usize>, usize)>> {
    let (edge, order) = (haystacks.alphabet().len(), &haystacks.order);
    let mut ranks = vec![0; edge];
    for (rank, &class) in (0..).zip(order) {
        ranks[class] = rank;
    }
    let mut texts = haystacks.dfa();
    let (mut found, mut parents) = (Interner::default(), vec![None, None]);
    for phase in [AGREEING, BEFORE_OFFSET] {
        found.intern(&[
            phase,
            searches[0].subsets.start(edge).0,
            searches[1].subsets.start(edge).0,
            texts.subsets.start(0).0,
        ]);
    }
    let mut current = 0;
    while current < found.len() {
        let key = found.get(current).to_vec();
        work.spend(100)?;
        work.check_product(found.len())?;
        let text_row = texts.row(DfaState(key[3]), work)?;
        let rows =
            [searches[0].row(DfaState(key[1]), work)?, searches[1].row(DfaState(key[2]), work)?];
        let phase_after = |searches: &[LazyDfa; 2], class: usize| match [0, 1]
            .map(|side| searches[side].subsets.has_matched(rows[side].next(class)))
        {
            [true, true] => AGREEING,
            [false, false] => key[0],
            _ => DIFFERING,
        };
        if key[0] != BEFORE_OFFSET && text_row.accepts && phase_after(searches, edge) == DIFFERING {
            let path: Vec<(usize, usize)> =
                std::iter::successors(parents[current], |&(parent, _)| parents[parent]).collect();
            let offset =
                path.iter().filter(|&&(parent, _)| found.get(parent)[0] == BEFORE_OFFSET).count();
            return Ok(Some((path.iter().rev().map(|&(_, class)| class).collect(), offset)));
        }
        // Two searches that agree so far, and have both stopped, agree whatever follows.
        let mut live = Vec::new();
        if key[0] == AGREEING {
            let second_only = rows[1].live_columns().filter(|&class| rows[0].next(class) == DEAD);
            let either = rows[0].live_columns().chain(second_only).filter(|&class| class != edge);
            live.extend(either.map(|class| ranks[class]));
            sort_distinct(&mut live, edge);
        } else {
            live.extend(0..edge as u32);
        }
        work.spend(3 * live.len())?;
        for class in live.into_iter().map(|rank| order[rank as usize]) {
            if text_row.next(class) == DEAD {
                continue;
            }
            work.spend(60)?;
            let text = text_row.next(class).0;
            if key[0] == BEFORE_OFFSET {
                for phase in [AGREEING, BEFORE_OFFSET] {
                    found.intern(&[
                        phase,
                        searches[0].subsets.start(class).0,
                        searches[1].subsets.start(class).0,
                        text,
                    ]);
                }
            } else {
                found.intern(&[
                    phase_after(searches, class),
                    rows[0].next(class).0,
                    rows[1].next(class).0,
                    text,
                ]);
            }
            parents.resize(found.len(), Some((current, class)));
        }
        current += 1;
    }
    Ok(None)
}

/// What `find_at` gives, in symbols.
fn find(
    search: &mut LazyDfa,
    classes: &[usize],
    offset: usize,
    edge: usize,
    work: &mut Work,
) -> Result<Option<Range<usize>>> {
    for start in offset..=classes.len() {
        let (mut state, mut end) = (
            search.subsets.start(start.checked_sub(1).map_or(edge, |before| classes[before])),
            None,
        );
        for (at, &class) in (start..).zip(classes[start..].iter().chain([&edge])) {
            state = search.row(state, work)?.next(class);
            end = if search.subsets.has_matched(state) { Some(at) } else { end };
        }
        if let Some(end) = end {
            return Ok(Some(start..end));
        }
    }
    Ok(None)
}
