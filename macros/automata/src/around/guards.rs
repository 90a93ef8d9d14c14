//! Turns the anchors, the look-around and the atomic groups of an NFA into assertions of one kind.
//!
//! An atomic group keeps its body's first match. So its body is put in its place, and each choice in it is *guarded*: the
//! second way may be taken only where the first cannot reach the end of the body.
//!
//! ```text
//! (?>a|ab)c      (?:a|(?!a)ab)c
//! (?>\d*5)       (?:\d)*(?!\d+5)5
//! ```
//!
//! A guard asks only whether there is such a path, so it need not heed the guards of its own group. Those of a group
//! within that one are made first.

use super::Unfolder;
use super::asserted::Asserted;
use super::product::{Origins, Start};
use super::spread::spread_back;
use crate::classes::Alphabet;
use crate::context::Context;
use crate::error::Result;
use crate::id::{AroundId, NfaState};
use crate::nfa::{Mark, Nfa, State};
use crate::syntax::look_around::AroundKind;
use crate::work::Work;

impl Unfolder {
    /// The NFA's states keep their numbers.
    pub(super) fn asserted(&mut self, cx: &mut Context, nfa: &Nfa) -> Result<Asserted> {
        let mut made = Asserted {
            states: nfa.states.clone(),
            sources: (0..nfa.states.len()).map(NfaState::new).collect(),
            assertions: Vec::new(),
            variants: Vec::new(),
        };
        // The first assertion of each look-around or atomic group, and the states of the latter.
        let (mut arounds, mut looks) = (Vec::new(), Vec::new());
        for around in &nfa.arounds {
            let first = AroundId::new(made.assertions.len());
            if around.tree.kind == AroundKind::Atomic {
                let guarded = self.guarded(cx, &around.body)?;
                made.assertions.extend(guarded.assertions);
                made.variants.extend(guarded.variants);
                arounds.push((first, Some(guarded.states)));
            } else {
                arounds.push((made.assert(self.dfa_of_around(cx, around)?, 0), None));
            }
        }
        for (at, &state) in nfa.states.iter().enumerate() {
            let (assertion, next) = match state {
                State::Mark { mark: Mark::Around(around), next } => {
                    match &arounds[around.index()] {
                        (first, Some(states)) => {
                            cx.work.spend(10 * states.len())?;
                            let (between, atomic) =
                                ([NfaState::new(at), next], &nfa.arounds[around.index()]);
                            made.splice(between, atomic, (states, *first))?;
                            continue;
                        }
                        &(assertion, None) => (assertion, next),
                    }
                }
                State::Look { look, next } => {
                    let place = looks.iter().position(|&(known, _)| known == look);
                    if place.is_none() {
                        cx.work.spend(1000 * self.alphabet.len())?;
                        looks.push((look, made.assert(self.dfa_of_look(look), 0)));
                    }
                    (looks[place.unwrap_or(looks.len() - 1)].1, next)
                }
                _ => continue,
            };
            made.states[at] = State::Mark { mark: Mark::Around(assertion), next };
        }
        Ok(made)
    }

    /// The body of an atomic group, in which only the first path that matches is left.
    fn guarded(&mut self, cx: &mut Context, body: &Nfa) -> Result<Asserted> {
        let mut made = self.asserted(cx, body)?;
        let firsts = Firsts::of(&made.states, &self.alphabet, &mut cx.work)?;
        let (mut choices, mut depth, mut deepest) = (Vec::new(), 0, 0);
        // Thompson's construction makes the end of a pass, then all inside it, and then its beginning.
        for (at, state) in body.states.iter().enumerate() {
            match *state {
                State::Mark { mark: Mark::EndFullPass, .. } => depth += 1,
                State::Mark { mark: Mark::BeginPass, .. } => depth -= 1,
                State::Fork(first, second) if first != second && firsts.overlap(first, second) => {
                    let ends_pass = matches!(
                        body.states[first.index()],
                        State::Mark { mark: Mark::EndFullPass, .. }
                    );
                    choices.extend((!ends_pass).then_some((NfaState::new(at), first, second)));
                }
                _ => {}
            }
            deepest = deepest.max(depth);
        }
        let each_variant = |&(_, state, _): &_| {
            (0..=deepest).map(move |empty_passes| Start { state, empty_passes })
        };
        let starts = Vec::from_iter(choices.iter().flat_map(each_variant));
        if starts.is_empty() {
            return Ok(made);
        }
        let paths = self.product(cx, &made, &starts, Origins::Anywhere)?;
        let first_guard = made.assertions.len();
        for (guard, start) in self.dfas_of_look_ahead(cx, &paths, true)?.into_iter().zip(&starts) {
            made.assert(guard, deepest - start.empty_passes);
        }
        for (nth, (at, first, next)) in choices.into_iter().enumerate() {
            let mark = Mark::Around(AroundId::new(first_guard + nth * (deepest as usize + 1)));
            made.states[at.index()] = State::Fork(first, made.add(State::Mark { mark, next }, at)?);
        }
        Ok(made)
    }
}

/// For each state, a bit set of the classes that a path from it may read first. It has them all if one may read nothing.
struct Firsts {
    words: usize,
    bits: Vec<u64>,
}

impl Firsts {
    fn of(states: &[State], alphabet: &Alphabet, work: &mut Work) -> Result<Self> {
        let words = alphabet.len().div_ceil(64);
        work.spend(states.len() * words)?;
        let mut bits = vec![0; states.len() * words];
        for (set, state) in bits.chunks_mut(words).zip(states) {
            match *state {
                State::Step { set: read, .. } => {
                    work.spend(4 * alphabet.members(read).len())?;
                    for class in alphabet.members(read) {
                        set[class.index() / 64] |= 1 << (class.index() % 64);
                    }
                }
                State::Accept(_) => set.fill(u64::MAX),
                _ => {}
            }
        }
        let moves_on = |state: &State| !matches!(state, State::Step { .. });
        spread_back(states, &moves_on, (&mut bits, words), work)?;
        Ok(Self { words, bits })
    }

    /// If not, no text has a path from both states, and a choice between them needs no guard.
    fn overlap(&self, first: NfaState, second: NfaState) -> bool {
        let set = |state: NfaState| &self.bits[state.index() * self.words..][..self.words];
        set(first).iter().zip(set(second)).any(|(a, b)| a & b != 0)
    }
}
