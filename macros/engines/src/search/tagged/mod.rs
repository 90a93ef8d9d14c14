//! A tagged DFA, after Laurikari: the subset construction, with registers for the groups'
//! positions.
//!
//! A state is a list of threads in order of priority. Each has an NFA state and, for every slot,
//! the version of that slot that it uses. Versions are numbered in order of first use, so there are
//! finitely many states, and a transition copies registers to keep to that numbering.
//!
//! For `(a*)ab` after an `a`, one thread is still in the group, and one has left it:
//!
//! ```text
//! thread           slot 0       slot 1
//! in `a*`          version 0    none, since it has yet to leave
//! before `b`       version 0    version 0, set before the `a`
//! ```
//!
//! A thread has no version of a slot that it is sure to write again, which spares most copies. A
//! pattern that never has two threads is one-pass: it has one version of each slot, and no
//! copies.
//!
//! With look-around, several threads may accept, each on a condition. The match is known to end there,
//! so it does not matter which condition was met, provided that they agree on the groups.

mod records;

use super::pattern::Pattern;
use kleene_automata::alphabet::{Kind, holds};
use kleene_automata::around::OracleDfa;
use kleene_automata::dfa::DEAD;
use kleene_automata::error::Result;
use kleene_automata::id::{DfaState, NfaState, RuleId, SetId};
use kleene_automata::intern::Interner;
use kleene_automata::limits::Limit;
use kleene_automata::nfa::{Nfa, State};
use kleene_automata::work::Work;
use kleene_format::tagged_dfa::{Cell, HERE, MAX_SLOTS};
use records::{Copies, Records, in_sequence};

/// The table holds a premultiplied state in 16 bits.
const MAX_CELLS: usize = 1 << 16;

pub(crate) struct TaggedDfa {
    /// Row by row, each cell and the offset of its record. The last column is for the end of the text.
    pub(crate) cells: Vec<(Cell, u16)>,
    pub(crate) records: Vec<u8>,
    /// One for each column that can come before the start.
    pub(crate) starts: Vec<DfaState>,
    /// The registers that are not slots.
    pub(crate) spare_registers: usize,
}

impl TaggedDfa {
    pub(super) fn new(pattern: &Pattern, max_states: usize, work: &mut Work) -> Result<Self> {
        let (alphabet, slots, columns) = (&pattern.alphabet, pattern.slots, pattern.columns());
        let too_large = Limit::DfaStates(max_states);
        let (nfa, entries) = match &pattern.around {
            Some(around) => (&around.unfolded.nfa, around.entries_by_column().ok_or(too_large)?),
            None => (&pattern.nfa, vec![pattern.nfa.start; columns]),
        };
        if slots > MAX_SLOTS {
            return Err(too_large.into());
        }
        let kinds = |kinds: &[Kind]| -> Vec<Kind> {
            kinds
                .iter()
                .chain([&Kind::Edge])
                .map(|&kind| if nfa.looks.is_empty() { Kind::Other } else { kind })
                .collect()
        };
        let (ahead, behind) = (kinds(&alphabet.ahead), kinds(&alphabet.behind));
        let mut builder = Determinizer {
            nfa,
            oracle: pattern.around.as_ref().map(|around| &around.oracle),
            slots,
            live: live_slots(nfa, work)?,
            keys: Interner::default(),
            versions: (0..slots).map(|slot| vec![register_of(slot)]).collect(),
            spare_registers: 2,
            stamps: vec![0; nfa.states.len()],
            round: 0,
            columns,
            records: Records::default(),
        };
        builder.keys.intern(&[0]);
        let start = |(kind, entry): (&Kind, NfaState)| {
            DfaState::new(
                builder.keys.intern(&[&[*kind as u32, entry.0][..], &vec![0; slots]].concat()),
            )
        };
        let mut dfa = Self {
            cells: Vec::new(),
            records: Vec::new(),
            starts: behind.iter().zip(entries).map(start).collect(),
            spare_registers: 0,
        };

        while dfa.cells.len() < builder.keys.len() * columns {
            if builder.keys.len() - 1 > max_states || builder.keys.len() * columns > MAX_CELLS {
                return Err(too_large.into());
            }
            let (key, row) =
                (builder.keys.get(dfa.cells.len() / columns).to_vec(), dfa.cells.len());
            dfa.cells.resize(row + columns, (Cell::default(), 0));
            for kind in Kind::ALL.into_iter().filter(|kind| ahead.contains(kind)) {
                let (paths, accepts) = builder.close(&key, kind, work)?;
                let mut takers: Vec<Vec<u32>> =
                    behind.iter().map(|&kind| vec![kind as u32]).collect();
                for (at, (set, _)) in paths.iter().enumerate() {
                    work.spend(4 * alphabet.members(*set).len())?;
                    alphabet
                        .members(*set)
                        .iter()
                        .for_each(|class| takers[class.index()].push(at as u32));
                }
                // Columns that the same paths take share one transition.
                let (mut distinct, mut transitions) = (Interner::default(), Vec::new());
                for column in (0..columns).filter(|&column| ahead[column] == kind) {
                    work.spend(30 + 20 * accepts.len().saturating_sub(1) * slots)?;
                    let winner = builder.winner(&key, &accepts, column).ok_or(too_large)?;
                    takers[column].push(winner as u32);
                    let number = distinct.intern(&takers[column]);
                    takers[column].pop();
                    if number == transitions.len() {
                        let taken: Vec<Path> =
                            takers[column][1..].iter().map(|&at| paths[at as usize].1).collect();
                        work.spend(100 + 12 * taken.len() * (slots + 1))?;
                        transitions.push(
                            builder
                                .transition(
                                    &key,
                                    behind[column],
                                    &taken,
                                    accepts.get(winner).map(|accept| accept.1),
                                )
                                .ok_or(too_large)?,
                        );
                    }
                    dfa.cells[row + column] = transitions[number];
                }
            }
        }
        Ok(Self { spare_registers: builder.spare_registers, records: builder.records.bytes, ..dfa })
    }
}

/// For each state, the slots whose values can reach the end of a match before they are written again.
fn live_slots(nfa: &Nfa, work: &mut Work) -> Result<Vec<u128>> {
    let (mut live, mut has_changed) = (vec![0; nfa.states.len()], true);
    while std::mem::take(&mut has_changed) {
        work.spend(4 * live.len())?;
        let live = live.as_mut_slice();
        // A state is mostly made after those that it leads to.
        for (at, &state) in nfa.states.iter().enumerate() {
            let slots = match state {
                State::Step { next, .. } | State::Look { next, .. } => live[next.index()],
                State::Fork(first, second) => live[first.index()] | live[second.index()],
                State::Save { slot, next } => live[next.index()] & !(1 << slot.0),
                State::Accept(_) => u128::MAX,
                State::Fail | State::Mark { .. } => 0,
            };
            has_changed |= slots != live[at];
            live[at] = slots;
        }
    }
    Ok(live)
}

/// The slot itself, which holds its version 0. Other versions are numbered from the top down.
fn register_of(slot: usize) -> u8 {
    slot as u8 + 1
}

/// A way from a thread through ε-moves.
#[derive(Clone, Copy)]
struct Path {
    /// Where the thread's versions are in its state's key.
    thread: usize,
    saved: u128,
    to: NfaState,
}

/// A key is the kind of the last symbol, and then each thread's NFA state and versions.
struct Determinizer<'a> {
    nfa: &'a Nfa,
    oracle: Option<&'a OracleDfa>,
    slots: usize,
    live: Vec<u128>,
    keys: Interner,
    /// The register of each version of each slot.
    versions: Vec<Vec<u8>>,
    spare_registers: usize,
    stamps: Vec<u32>,
    round: u32,
    columns: usize,
    records: Records,
}

/// The steps that a state's threads reach, in order of priority, and the paths that accept.
type Reached = (Vec<(SetId, Path)>, Vec<(RuleId, Path)>);

impl Determinizer<'_> {
    fn close(&mut self, key: &[u32], ahead: Kind, work: &mut Work) -> Result<Reached> {
        let (mut steps, mut accepts, behind) = (Vec::new(), Vec::new(), Kind::ALL[key[0] as usize]);
        let threads = (1..key.len()).step_by(1 + self.slots).rev();
        let mut pending: Vec<Path> =
            threads.map(|at| Path { thread: at + 1, saved: 0, to: NfaState(key[at]) }).collect();
        self.round += 1;
        while let Some(path) = pending.pop() {
            work.spend(8)?;
            if std::mem::replace(&mut self.stamps[path.to.index()], self.round) == self.round {
                continue;
            }
            match self.nfa.states[path.to.index()] {
                State::Step { set, next } => steps.push((set, Path { to: next, ..path })),
                State::Fork(first, second) => {
                    pending.extend([Path { to: second, ..path }, Path { to: first, ..path }])
                }
                State::Look { look, next } if holds(look, behind, ahead) => {
                    pending.push(Path { to: next, ..path })
                }
                State::Save { slot, next } => {
                    pending.push(Path { to: next, saved: path.saved | 1 << slot.0, ..path })
                }
                State::Accept(conclusion) => {
                    accepts.push((conclusion, path));
                    if self.oracle.is_none_or(|oracle| oracle.question(conclusion) == oracle.yes) {
                        break;
                    }
                }
                State::Look { .. } | State::Mark { .. } | State::Fail => {}
            }
        }
        Ok((steps, accepts))
    }

    /// The place of the path whose groups a match has if it ends before `column`, or past the last if
    /// none can. `None` if that depends on the text further on.
    fn winner(&self, key: &[u32], accepts: &[(RuleId, Path)], column: usize) -> Option<usize> {
        let Some(oracle) = self.oracle else { return Some(0) };
        let left = |conclusion| oracle.dfa.row(oracle.question(conclusion))[column];
        let first = accepts.iter().take_while(|accept| left(accept.0) == DEAD).count();
        for (conclusion, path) in accepts.iter().filter(|accept| left(accept.0) != DEAD) {
            let agrees =
                |slot| self.source(key, path, slot) == self.source(key, &accepts[first].1, slot);
            if !(0..self.slots).all(agrees) {
                return None;
            } else if left(*conclusion) == oracle.yes {
                break;
            }
        }
        Some(first)
    }

    /// `None` if there are more states, registers, copies or records than the table can count.
    fn transition(
        &mut self,
        key: &[u32],
        read: Kind,
        taken: &[Path],
        accepted: Option<Path>,
    ) -> Option<(Cell, u16)> {
        self.round += 1;
        let (slots, mut copies) = (self.slots, Vec::new());
        let mut next = vec![read as u32; 1 + taken.len() * (1 + slots)];
        // For each slot, how many versions it has so far, and then the source of each.
        let mut sources = vec![0; slots * (1 + taken.len())];
        let (threads, sources, mut len) = (next.as_mut_slice(), sources.as_mut_slice(), 1);
        for path in taken {
            if std::mem::replace(&mut self.stamps[path.to.index()], self.round) == self.round {
                continue;
            }
            threads[len] = path.to.0;
            let (live, mut slot) = (self.live[path.to.index()], 0);
            while slot < slots {
                if live >> slot & 1 == 0 {
                    (threads[len + 1 + slot], slot) = (0, slot + 1);
                    continue;
                }
                let (source, first, mut version) =
                    (self.source(key, path, slot), slot * (1 + taken.len()), 0);
                while version < sources[first] as usize && sources[first + 1 + version] != source {
                    version += 1;
                }
                if version == sources[first] as usize {
                    let register = self.register(slot, version)?;
                    (sources[first], sources[first + 1 + version]) = (version as u8 + 1, source);
                    if register != source {
                        copies.push([register, source]);
                    }
                }
                (threads[len + 1 + slot], slot) = (version as u32, slot + 1);
            }
            len += 1 + slots;
        }
        next.truncate(len);
        let mut finishing = accepted.map(|_| Copies::new());
        if let (Some(path), Some(finishing)) = (accepted, &mut finishing) {
            for slot in 0..self.slots {
                let source = self.source(key, &path, slot);
                if source != register_of(slot) {
                    finishing.push([register_of(slot), source]);
                }
            }
        }
        let next = if taken.is_empty() { 0 } else { self.keys.intern(&next) * self.columns };
        self.records.add(u16::try_from(next).ok()?, &in_sequence(copies), finishing.as_deref())
    }

    #[inline(always)]
    fn source(&self, key: &[u32], path: &Path, slot: usize) -> u8 {
        if path.saved >> slot & 1 != 0 {
            HERE
        } else {
            self.versions.as_slice()[slot].as_slice()[key[path.thread + slot] as usize]
        }
    }

    fn register(&mut self, slot: usize, version: usize) -> Option<u8> {
        while self.versions[slot].len() <= version {
            let number = Some(0x100 - self.spare_registers).filter(|&number| number > MAX_SLOTS)?;
            self.versions[slot].push(number as u8);
            self.spare_registers += 1;
        }
        Some(self.versions[slot][version])
    }
}
