//! The coarsest partition of the symbols that respects an automaton's sets.
//!
//! `[a-z]+ing` has five classes: `i`, `n`, `g`, the other letters, and everything else. Every later
//! stage works on classes, so `\w` costs no more than `a`.

use crate::alphabet::{Domain, Kind, Symbol, SymbolSet, kinds};
use crate::context::Context;
use crate::error::Result;
use crate::id::{ClassId, SetId};
use crate::limits::{Limit, MAX_CLASSES};
use crate::nfa::{Nfa, State};
use crate::sort::sort_by;
use regex_syntax::hir::LookSet;

pub(crate) struct Alphabet {
    pub(crate) domain: Domain,
    /// The classes, in the order of their lowest symbols.
    pub(crate) classes: Vec<SymbolSet>,
    /// Each class's kind from the position before it.
    pub(crate) ahead: Vec<Kind>,
    /// Each class's kind from the position after it.
    pub(crate) behind: Vec<Kind>,
    members: Vec<Vec<ClassId>>,
}

impl Alphabet {
    pub(crate) fn new(cx: &mut Context, domain: Domain, nfas: &[&Nfa]) -> Result<Self> {
        let looks = nfas.iter().fold(LookSet::empty(), |looks, nfa| looks.union(nfa.looks));
        let kinds = kinds(looks, domain);
        let kind_sets: Vec<SetId> =
            kinds.iter().map(|part| cx.sets.intern(part.symbols.clone())).collect();
        let universe = cx.sets.intern(domain.universe());

        let mut is_used = vec![false; cx.sets.len()];
        kind_sets.iter().chain([&universe]).for_each(|set| is_used[set.index()] = true);
        for state in nfas.iter().flat_map(|nfa| &nfa.states) {
            if let State::Step { set, .. } = state {
                is_used[set.index()] = true;
            }
        }
        let used: Vec<SetId> =
            (0..is_used.len()).filter(|&set| is_used[set]).map(SetId::new).collect();
        cx.work.spend(
            is_used.len() + used.iter().map(|&set| 40 * cx.sets[set].ranges().len()).sum::<usize>(),
        )?;

        let cuts = cuts(used.iter().map(|&set| &cx.sets[set]));
        let mut pieces_of = vec![Vec::new(); is_used.len()];
        let mut colours = Colours::new(cuts.len());
        for &set in &used {
            pieces_of[set.index()] = pieces(&cuts, &cx.sets[set]);
            cx.work.spend(6 * pieces_of[set.index()].len())?;
            colours.split(&pieces_of[set.index()]);
        }

        let mut classes = Vec::new();
        let mut class_of_colour = vec![None; colours.count];
        for &piece in &pieces_of[universe.index()] {
            let class = *class_of_colour[colours.of_piece[piece]]
                .get_or_insert(ClassId::new(classes.len()));
            if class.index() == classes.len() {
                classes.push(SymbolSet::default());
            }
            classes[class.index()].push(cuts[piece], cuts[piece + 1] - 1);
        }
        if classes.len() > MAX_CLASSES {
            return Err(Limit::Classes.into());
        }

        // A class first appears at its lowest piece, so members come in order and repeats are
        // lower.
        let members: Vec<Vec<ClassId>> = (pieces_of.iter())
            .map(|pieces| {
                let mut members: Vec<ClassId> = Vec::new();
                for class in
                    pieces.iter().filter_map(|&piece| class_of_colour[colours.of_piece[piece]])
                {
                    if members.last().is_none_or(|last| last.0 < class.0) {
                        members.push(class);
                    }
                }
                members
            })
            .collect();
        let (mut ahead, mut behind) =
            (vec![Kind::Other; classes.len()], vec![Kind::Other; classes.len()]);
        for (part, set) in kinds.iter().zip(kind_sets) {
            for class in &members[set.index()] {
                (ahead[class.index()], behind[class.index()]) = (part.ahead, part.behind);
            }
        }
        Ok(Self { domain, classes, ahead, behind, members })
    }

    pub(crate) fn len(&self) -> usize {
        self.classes.len()
    }

    /// The classes that make up `set`, in order.
    #[inline(always)]
    pub(crate) fn members(&self, set: SetId) -> &[ClassId] {
        &self.members.as_slice()[set.index()]
    }
}

/// Every symbol at which some set starts or stops. Piece `n` runs from cut `n` up to cut `n + 1`.
fn cuts<'a>(sets: impl Iterator<Item = &'a SymbolSet>) -> Vec<Symbol> {
    let mut cuts = Vec::new();
    for &[first, last] in sets.flat_map(SymbolSet::ranges) {
        cuts.push(first);
        cuts.push(last + 1);
    }
    sort_by(&mut cuts, |&cut| cut as u64);
    cuts.dedup();
    cuts
}

fn pieces(cuts: &[Symbol], set: &SymbolSet) -> Vec<usize> {
    let mut pieces = Vec::new();
    let mut piece = set.first().map_or(0, |first| cuts.partition_point(|&cut| cut < first));
    for &[first, last] in set.ranges() {
        while cuts[piece] <= last {
            if cuts[piece] >= first {
                pieces.push(piece);
            }
            piece += 1;
        }
    }
    pieces
}

/// Two pieces have one colour while every set so far holds both or neither.
struct Colours {
    of_piece: Vec<usize>,
    /// The colour that each one last split off.
    offspring: Vec<usize>,
    count: usize,
}

impl Colours {
    fn new(pieces: usize) -> Self {
        Self { of_piece: vec![0; pieces], offspring: vec![0], count: 1 }
    }

    fn split(&mut self, pieces: &[usize]) {
        let first_new = self.count;
        for &piece in pieces {
            let colour = self.of_piece[piece];
            if self.offspring[colour] < first_new {
                self.offspring[colour] = self.count;
                self.offspring.push(0);
                self.count += 1;
            }
            self.of_piece[piece] = self.offspring[colour];
        }
    }
}
