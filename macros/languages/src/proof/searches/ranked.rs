//! Two searches as one automaton with no ε-moves and no assertions, whose moves are ranked.
//!
//! From a state, each column has a list of choices, the preferred first. A choice writes the position
//! to some slots, and then reads the symbol. A path that has matched goes to a state that reads anything.
//! What a search reports is then the slots of the first path that reads to the end of the text.

use super::haystacks::Spans;
use kleene_automata::alphabet::{Kind, holds};
use kleene_automata::around::{Origins, Unfolder};
use kleene_automata::classes::Alphabet;
use kleene_automata::context::Context;
use kleene_automata::error::Result;
use kleene_automata::id::{NfaState, RankedState, SetId, Slot, WritesId};
use kleene_automata::intern::Interner;
use kleene_automata::nfa::{Nfa, State};
use kleene_automata::work::Work;

pub(super) const MATCHED: RankedState = RankedState(0);
pub(super) const NO_WRITES: WritesId = WritesId(0);

#[derive(Clone, Copy)]
pub(super) struct Choice {
    pub(super) to: RankedState,
    pub(super) writes: WritesId,
}

#[derive(Clone, Default)]
pub(super) struct Choices {
    /// The choices of column `n` are `all[bounds[n]..bounds[n + 1]]`. The last column is the end of the text.
    pub(super) bounds: Vec<u32>,
    pub(super) all: Vec<Choice>,
}

impl Choices {
    #[inline(always)]
    pub(super) fn on(&self, column: usize) -> &[Choice] {
        let bounds = self.bounds.as_slice();
        &self.all.as_slice()[bounds[column] as usize..bounds[column + 1] as usize]
    }
}

/// A DFA over the text before a match, whose states are *contexts*.
pub(super) struct Entrance {
    pub(super) first: u32,
    next: Vec<u32>,
    /// Where a match starts in each.
    pub(super) roots: Vec<RankedState>,
}

impl Entrance {
    pub(super) fn after(&self, context: u32, class: usize) -> u32 {
        self.next[context as usize * (self.next.len() / self.roots.len()) + class]
    }
}

pub(super) struct Ranked {
    pub(super) rows: Vec<Choices>,
    pub(super) entrances: Vec<Entrance>,
    pub(super) classes: usize,
    /// Sorted lists of slots. Those of the match itself come after those of the groups.
    writes: Interner,
    match_start: Slot,
}

impl Ranked {
    /// `groups` counts group 0.
    pub(super) fn new(
        cx: &mut Context,
        nfas: &[Nfa; 2],
        groups: usize,
        unfolder: &mut Unfolder,
    ) -> Result<Self> {
        let classes = unfolder.alphabet.len();
        let all = vec![Choice { to: MATCHED, writes: NO_WRITES }; classes + 1];
        let mut ranked = Self {
            rows: vec![Choices { bounds: (0..=all.len() as u32).collect(), all }],
            entrances: Vec::new(),
            classes,
            writes: Interner::default(),
            match_start: Slot::new(2 * groups - 2),
        };
        ranked.writes.intern(&[]);
        for nfa in nfas {
            let entrance = if nfa.arounds.is_empty() {
                let mut builder = RankedBuilder::new(&mut ranked, nfa, &unfolder.alphabet, true);
                let roots = Kind::ALL.map(|behind| builder.state(nfa.start, behind)).to_vec();
                builder.explore(&mut cx.work)?;
                let row =
                    unfolder.alphabet.behind.iter().map(|&kind| kind as u32).collect::<Vec<_>>();
                Entrance { first: Kind::Edge as u32, next: row.repeat(roots.len()), roots }
            } else {
                let unfolded = unfolder.unfold(cx, nfa, Origins::Anywhere)?;
                let whole = unfolder.haystack_nfa(cx, &unfolded, ranked.match_start.index())?;
                let mut builder =
                    RankedBuilder::new(&mut ranked, &whole.nfa, &unfolder.alphabet, false);
                let roots = whole
                    .attempts
                    .iter()
                    .map(|&root| builder.state(root, Kind::Other))
                    .collect::<Vec<_>>();
                builder.explore(&mut cx.work)?;
                let next =
                    unfolded.contexts.next.iter().map(|context| context.0).collect::<Vec<_>>();
                Entrance { first: unfolded.contexts.starts[0].0, next, roots }
            };
            ranked.entrances.push(entrance);
        }
        Ok(ranked)
    }

    pub(super) fn slots(&self, writes: WritesId) -> &[u32] {
        self.writes.get(writes.index())
    }

    fn with(&mut self, writes: WritesId, slot: Slot) -> WritesId {
        // Both matches start at the same place.
        let place =
            self.slots(writes).binary_search(&slot.0).err().filter(|_| slot != self.match_start);
        let Some(place) = place else { return writes };
        let mut slots = self.slots(writes).to_vec();
        slots.insert(place, slot.0);
        WritesId::new(self.writes.intern(&slots))
    }

    /// What one side's search reports from `offset`.
    pub(super) fn search(
        &self,
        side: usize,
        classes: &[usize],
        offset: usize,
        work: &mut Work,
    ) -> Result<Spans> {
        let (entrance, start) = (&self.entrances[side], self.match_start.index());
        let (mut threads, mut context) =
            (Vec::<(RankedState, Vec<Option<usize>>)>::new(), entrance.first);
        let mut taken_at = vec![None; self.rows.len()];
        for (at, &column) in classes.iter().chain([&self.classes]).enumerate() {
            if at >= offset {
                let mut slots = vec![None; start + 2];
                slots[start] = Some(at);
                threads.push((entrance.roots[context as usize], slots));
            }
            for (state, slots) in std::mem::take(&mut threads) {
                for choice in self.rows[state.index()].on(column) {
                    work.spend(20 + slots.len())?;
                    if taken_at[choice.to.index()].replace(at) != Some(at) {
                        let mut slots = slots.clone();
                        self.slots(choice.writes)
                            .iter()
                            .for_each(|&slot| slots[slot as usize] = Some(at));
                        threads.push((choice.to, slots));
                    }
                }
            }
            context = if column < self.classes { entrance.after(context, column) } else { context };
        }
        let mut slots = threads.pop().map_or(vec![None; start + 2], |winner| winner.1);
        slots.rotate_right(2);
        Ok(slots.chunks(2).map(|ends| Some(ends[0]?..ends[1]?)).collect())
    }
}

/// Adds the states of one NFA. Each is an NFA state and the kind of the symbol before it.
struct RankedBuilder<'a> {
    ranked: &'a mut Ranked,
    nfa: &'a Nfa,
    alphabet: &'a Alphabet,
    /// If not, the NFA reads on past its match, has a slot for the end, and never looks behind.
    ends_at_accept: bool,
    first: usize,
    keys: Vec<(NfaState, Kind)>,
    /// For each NFA state, after each kind.
    numbers: Vec<Option<RankedState>>,
    /// The closure that last visited each NFA state.
    stamps: Vec<usize>,
    closures: usize,
}

impl<'a> RankedBuilder<'a> {
    fn new(
        ranked: &'a mut Ranked,
        nfa: &'a Nfa,
        alphabet: &'a Alphabet,
        ends_at_accept: bool,
    ) -> Self {
        Self {
            first: ranked.rows.len(),
            ranked,
            nfa,
            alphabet,
            ends_at_accept,
            keys: Vec::new(),
            numbers: vec![None; nfa.states.len() * Kind::ALL.len()],
            stamps: vec![0; nfa.states.len()],
            closures: 0,
        }
    }

    fn state(&mut self, state: NfaState, behind: Kind) -> RankedState {
        let behind =
            if self.ends_at_accept && self.nfa.has_assertions() { behind } else { Kind::Other };
        let number = &mut self.numbers[state.index() * Kind::ALL.len() + behind as usize];
        if number.is_none() {
            self.keys.push((state, behind));
        }
        *number.get_or_insert(RankedState::new(self.first + self.keys.len() - 1))
    }

    fn explore(&mut self, work: &mut Work) -> Result<()> {
        let alphabet = self.alphabet;
        let seen = |&kind: &Kind| if self.nfa.has_assertions() { kind } else { Kind::Other };
        let aheads = alphabet.ahead.iter().chain([&Kind::Edge]).map(seen).collect::<Vec<_>>();
        let kinds = Kind::ALL.into_iter().filter(|kind| aheads.contains(kind)).collect::<Vec<_>>();
        let mut columns = vec![Vec::new(); aheads.len()];
        while let Some(&(state, behind)) = self.keys.get(self.ranked.rows.len() - self.first) {
            for &ahead in &kinds {
                let (steps, accept) = self.closure(state, (behind, ahead), work)?;
                for (set, next, writes) in steps {
                    work.spend(12 * alphabet.members(set).len())?;
                    let mut last = None;
                    for class in
                        alphabet.members(set).iter().filter(|class| aheads[class.index()] == ahead)
                    {
                        let kind = alphabet.behind[class.index()];
                        let to = match last {
                            Some((same, to)) if same == kind => to,
                            _ => last.insert((kind, self.state(next, kind))).1,
                        };
                        columns[class.index()].push(Choice { to, writes });
                    }
                }
                if let Some(writes) = accept {
                    let alike = columns.iter_mut().zip(&aheads).filter(|column| *column.1 == ahead);
                    alike.for_each(|column| column.0.push(Choice { to: MATCHED, writes }));
                }
            }
            work.spend(100 + 12 * columns.len())?;
            let mut row = Choices { bounds: vec![0], all: Vec::new() };
            for column in &mut columns {
                row.all.append(column);
                row.bounds.push(row.all.len() as u32);
            }
            self.ranked.rows.push(row);
        }
        Ok(())
    }

    /// The steps in order, up to the first path that accepts, and what that one writes.
    fn closure(
        &mut self,
        root: NfaState,
        (behind, ahead): (Kind, Kind),
        work: &mut Work,
    ) -> Result<(Vec<WritingStep>, Option<WritesId>)> {
        let (mut pending, mut steps) = (vec![(root, NO_WRITES)], Vec::new());
        self.closures += 1;
        while let Some((state, writes)) = pending.pop() {
            work.spend(16)?;
            match self.nfa.states[state.index()] {
                _ if std::mem::replace(&mut self.stamps[state.index()], self.closures)
                    == self.closures => {}
                State::Step { set, next } => steps.push((set, next, writes)),
                State::Fork(first, second) => pending.extend([(second, writes), (first, writes)]),
                State::Look { look, next } if holds(look, behind, ahead) => {
                    pending.push((next, writes))
                }
                State::Save { slot, next } => {
                    work.spend(60 + 12 * self.ranked.slots(writes).len())?;
                    pending.push((next, self.ranked.with(writes, slot)));
                }
                State::Accept(_) if self.ends_at_accept => {
                    let end = Slot(self.ranked.match_start.0 + 1);
                    return Ok((steps, Some(self.ranked.with(writes, end))));
                }
                State::Accept(_) => return Ok((steps, Some(writes))),
                State::Look { .. } | State::Mark { .. } | State::Fail => {}
            }
        }
        Ok((steps, None))
    }
}

type WritingStep = (SetId, NfaState, WritesId);
