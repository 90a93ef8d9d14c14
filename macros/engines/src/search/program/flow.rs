//! Thompson's NFA as one graph over sets of classes, with each assertion spelt out where it is made.
//!
//! An anchor, a word boundary or a look-around of one class becomes tests of the symbols on each side. Any other
//! look-around, and an atomic group, gets its own copy of its body, between a barrier and a cut.

use super::class_sets::{ANY_CLASS, ClassSets, NO_CLASS};
use crate::cycles::near_cycles;
use kleene_automata::alphabet::{Kind, holds};
use kleene_automata::classes::Alphabet;
use kleene_automata::id::{ClassSetId, FlowState, NfaState, Slot};
use kleene_automata::limits::MAX_NFA_STATES;
use kleene_automata::nfa::{AroundNfa, Mark, Nfa, State};
use kleene_automata::syntax::look_around::AroundKind;
use kleene_automata::tree::lengths;
use kleene_format::program::Cut;
use regex_syntax::hir::Look;

pub(super) const DEAD_END: FlowState = FlowState(0);

#[derive(Clone, Copy)]
pub(super) enum FlowMove {
    Fail,
    Accept,
    Read {
        set: ClassSetId,
        next: FlowState,
    },
    /// Two ε-moves, the first preferred.
    Fork(FlowState, FlowState),
    Save {
        slot: Slot,
        next: FlowState,
    },
    /// An ε-move where the next symbol is in the set.
    Peek {
        set: ClassSetId,
        next: FlowState,
    },
    IfBehind {
        set: ClassSetId,
        yes: FlowState,
        no: FlowState,
    },
    /// A look-around or an atomic group, which leads to `otherwise` if its body fails. A path through it reads first
    /// what one from `guide` does.
    Barrier {
        body: FlowState,
        /// The body's states are this one and those after it, up to `end`.
        cut: FlowState,
        end: FlowState,
        otherwise: FlowState,
        guide: FlowState,
    },
    /// The end of a body.
    Cut {
        kind: Cut,
        next: FlowState,
    },
    /// To the start of a look-behind's body, which is so many symbols back.
    Back {
        fewest: usize,
        most: usize,
        next: FlowState,
    },
    /// The start of a pass through a loop that may read nothing.
    BeginPass {
        next: FlowState,
    },
    EndPass {
        begin: FlowState,
        if_empty: FlowState,
        if_full: FlowState,
    },
}

/// The innermost look-around or atomic group that a state is in.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Within {
    /// Or one whose first path counts: an atomic group, or a look-ahead that has groups.
    Nothing,
    LookAhead,
    LookBehind,
}

pub(super) struct Flow {
    pub(super) moves: Vec<FlowMove>,
    pub(super) start: FlowState,
    pub(super) sets: ClassSets,
    pub(super) within: Vec<Within>,
    /// Whether each state has several ways in.
    pub(super) is_join: Vec<bool>,
    /// Whether ε-moves may lead from each state back to it.
    pub(super) is_on_empty_loop: Vec<bool>,
    /// Whether a path must note that it has been in each state, lest it go round without reading.
    pub(super) is_noted: Vec<bool>,
}

impl Flow {
    /// `None` if the copies of its look-arounds would be too many.
    pub(super) fn new(nfa: &Nfa, alphabet: &Alphabet, has_repeat: bool) -> Option<Self> {
        let flow = Self {
            moves: Vec::new(),
            start: DEAD_END,
            sets: ClassSets::new(alphabet.len() + 1),
            within: Vec::new(),
            is_join: Vec::new(),
            is_on_empty_loop: Vec::new(),
            is_noted: Vec::new(),
        };
        let mut builder = FlowBuilder { flow, alphabet, has_repeat, looks: Vec::new() };
        builder.add(FlowMove::Fail, Within::Nothing);
        let start = builder.copy(nfa, FlowMove::Accept, Within::Nothing)?;
        Some(Self { start, ..builder.flow })
    }

    pub(super) fn at(&self, state: FlowState) -> FlowMove {
        self.moves.as_slice()[state.index()]
    }
}

/// Each set of the classes behind, with those ahead for which an assertion then holds.
type Truths = Vec<[ClassSetId; 2]>;

struct FlowBuilder<'a> {
    flow: Flow,
    alphabet: &'a Alphabet,
    has_repeat: bool,
    looks: Vec<(Look, Truths)>,
}

impl FlowBuilder<'_> {
    fn add(&mut self, added: FlowMove, within: Within) -> FlowState {
        let flow = &mut self.flow;
        flow.moves.push(added);
        flow.within.push(within);
        for flags in [&mut flow.is_join, &mut flow.is_on_empty_loop, &mut flow.is_noted] {
            flags.push(false);
        }
        FlowState::new(flow.moves.len() - 1)
    }

    /// Adds the states of an NFA, with `end` in place of its accepting state, and returns the first.
    fn copy(&mut self, nfa: &Nfa, end: FlowMove, within: Within) -> Option<FlowState> {
        let (base, len) = (self.flow.moves.len(), nfa.states.len());
        if base + len > 2 * MAX_NFA_STATES {
            return None;
        }
        self.reserve(nfa, within);
        let moved = |state: NfaState| FlowState::new(base + state.index());
        // Thompson's construction makes the end of a pass, then all inside it, and then its beginning.
        let mut open_passes = Vec::new();
        for (here, &state) in (base..).zip(&nfa.states) {
            self.flow.moves[here] = match state {
                State::Step { set, next } => FlowMove::Read {
                    set: self.flow.sets.of_symbols(self.alphabet, set),
                    next: moved(next),
                },
                State::Fork(first, second) => {
                    match [first, second].map(|state| nfa.states[state.index()]) {
                        [
                            State::Mark { mark: Mark::EndFullPass, next: full },
                            State::Mark { next: empty, .. },
                        ] => {
                            open_passes.push(here);
                            FlowMove::EndPass {
                                begin: DEAD_END,
                                if_empty: moved(empty),
                                if_full: moved(full),
                            }
                        }
                        _ => FlowMove::Fork(moved(first), moved(second)),
                    }
                }
                State::Look { look, next } => self.look(look, moved(next), within),
                State::Save { slot, next } => FlowMove::Save { slot, next: moved(next) },
                State::Mark { mark: Mark::Around(around), next } => {
                    self.around(&nfa.arounds[around.index()], moved(next), within)?
                }
                State::Mark { mark: Mark::BeginPass, next } => {
                    if let FlowMove::EndPass { begin, .. } =
                        &mut self.flow.moves[open_passes.pop()?]
                    {
                        *begin = FlowState::new(here);
                    }
                    FlowMove::BeginPass { next: moved(next) }
                }
                State::Accept(_) => end,
                State::Mark { .. } | State::Fail => FlowMove::Fail,
            };
        }
        Some(moved(nfa.start))
    }

    /// Makes room for the states of an NFA, and notes its joins and its loops.
    fn reserve(&mut self, nfa: &Nfa, within: Within) {
        let (mut empty_moves, mut marks_passes) = (Vec::new(), false);
        let must_read = |AroundNfa { tree, .. }: &_| {
            tree.kind == AroundKind::Atomic && lengths(&tree.body)[0] > 0
        };
        let must_read = Vec::from_iter(nfa.arounds.iter().map(must_read));
        for (from, state) in (0..).zip(&nfa.states).filter(|_| self.has_repeat) {
            let reads = match *state {
                State::Mark { mark: Mark::Around(around), .. } => must_read[around.index()],
                _ => matches!(state, State::Step { .. }),
            };
            if !reads {
                marks_passes |= matches!(state, State::Mark { mark: Mark::BeginPass, .. });
                empty_moves.extend(state.successors().map(|to| [from, to.0]));
            }
        }
        let (flow, joins) = (&mut self.flow, nfa.joins());
        let len = flow.moves.len() + joins.len();
        flow.moves.resize(len, FlowMove::Fail);
        flow.within.resize(len, within);
        if !empty_moves.is_empty() {
            let loops = near_cycles(joins.len(), &empty_moves);
            // An empty pass that is marked leaves its loop, and so comes round to nothing.
            flow.is_noted
                .extend(joins.iter().zip(&loops).map(|(join, on)| *join && *on && !marks_passes));
            flow.is_on_empty_loop.extend(loops);
        }
        flow.is_noted.resize(len, false);
        flow.is_on_empty_loop.resize(len, false);
        flow.is_join.extend(joins);
    }

    fn look(&mut self, look: Look, next: FlowState, within: Within) -> FlowMove {
        let known = self.looks.iter().position(|known| known.0 == look).unwrap_or_else(|| {
            let truths = self.truths(look);
            self.looks.push((look, truths));
            self.looks.len() - 1
        });
        let (truths, mut rest) = (self.looks[known].1.clone(), None);
        self.flow.is_join[next.index()] |= truths.len() > 1;
        for [behind, ahead] in truths {
            let then = match ahead {
                NO_CLASS => FlowMove::Fail,
                set => FlowMove::Peek { set, next },
            };
            rest = Some(match rest {
                None => then,
                Some(rest) => FlowMove::IfBehind {
                    set: behind,
                    yes: self.add(then, within),
                    no: self.add(rest, within),
                },
            });
        }
        rest.unwrap_or(FlowMove::Fail)
    }

    /// The first entry is the one after which least can hold.
    fn truths(&mut self, look: Look) -> Truths {
        let (Alphabet { ahead, behind, .. }, sets) = (self.alphabet, &mut self.flow.sets);
        let mut classes = |kinds: &[Kind], is_wanted: &dyn Fn(Kind) -> bool| {
            let all = (0..).zip(kinds.iter().chain([&Kind::Edge]));
            sets.of(all.filter(|class| is_wanted(*class.1)).map(|class| class.0))
        };
        let by_kind = Kind::ALL.map(|last| {
            [classes(behind, &|kind| kind == last), classes(ahead, &|next| holds(look, last, next))]
        });
        let mut truths = Truths::new();
        for [behind, ahead] in by_kind.into_iter().filter(|truth| truth[0] != NO_CLASS) {
            match truths.iter_mut().find(|truth| truth[1] == ahead) {
                Some(truth) => truth[0] = sets.either(truth[0], behind),
                None if ahead == NO_CLASS => truths.insert(0, [behind, ahead]),
                None => truths.push([behind, ahead]),
            }
        }
        truths
    }

    fn around(&mut self, around: &AroundNfa, next: FlowState, within: Within) -> Option<FlowMove> {
        let (AroundNfa { tree, body }, kind) = (around, around.tree.kind);
        if let [State::Accept(_), State::Step { set, .. }] = body.states[..]
            && kind != AroundKind::Atomic
        {
            let set = self.flow.sets.of_symbols(self.alphabet, set);
            let set = if kind.is_negated() { self.flow.sets.without(ANY_CLASS, set) } else { set };
            return Some(match kind.is_behind() {
                true => FlowMove::IfBehind { set, yes: next, no: DEAD_END },
                false => FlowMove::Peek { set, next },
            });
        }
        let (found, otherwise) =
            if kind.is_negated() { (DEAD_END, next) } else { (next, DEAD_END) };
        let (ending, inside) = match kind {
            AroundKind::Atomic => (Cut::Stay, Within::Nothing),
            AroundKind::Behind | AroundKind::NotBehind => (Cut::Meet, Within::LookBehind),
            _ if body.has_groups() => (Cut::Return, Within::Nothing),
            _ => (Cut::Return, Within::LookAhead),
        };
        // Thompson's construction makes the accepting state first.
        let cut = FlowState::new(self.flow.moves.len());
        let mut body = self.copy(body, FlowMove::Cut { kind: ending, next: found }, inside)?;
        let end = FlowState::new(self.flow.moves.len());
        if kind.is_behind() {
            let [fewest, most] = lengths(&tree.body);
            body = self.add(FlowMove::Back { fewest, most, next: body }, within);
        }
        let guide = if kind.is_behind() || kind.is_negated() { next } else { body };
        Some(FlowMove::Barrier { body, cut, end, otherwise, guide })
    }
}
