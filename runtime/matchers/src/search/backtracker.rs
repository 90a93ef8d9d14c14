//! Finds the match at one start by trying its paths in order of priority.
//!
//! Each choice leaves a frame on a fixed stack, and a failure goes back to the last. A run of a class
//! leaves one frame however long it is, and is given back only to where what follows it could come.
//! For `a.{0,9}bc` on `abxbcxbx`:
//!
//! ```text
//! literal a       reads to 1
//! greedy .{0,9}   reads to 8, and leaves a frame
//! literal bc      fails
//! (back)          the last `bc` is at 3
//! literal bc      reads to 5, where the match ends
//! ```
//!
//! Nothing is remembered of what has failed, which is quick and could be exponential. So it counts
//! its steps, and gives up when they pass what the bytes that it has read allow.

use super::effort::{Effort, Tally};
use super::request::{Symbols, UNSET};
use super::verifier::Verdict;
use crate::reader::Reader;
use crate::skip::find_in_set;
use crate::vector::padded_number;
use kleene_format::backtracker::{Action, Backtracker, ClassRun, Command, Jump};
use kleene_format::cells::{bit, malformed, tail};

/// Most attempts need few frames, and should not pay for clearing many.
const FEW_FRAMES: usize = 12;
const MANY_FRAMES: usize = 768;

#[derive(Clone, Copy, Default)]
pub(super) struct Frame {
    /// The command that left it.
    command: usize,
    at: usize,
    /// A slot's old value, the least end of a greedy run, or the symbols left to a lazy one.
    held: usize,
}

pub(super) type Frames = [Frame; FEW_FRAMES];

/// A program and the text that it runs on.
pub(super) struct Paths<'a> {
    pub(super) program: &'a Backtracker<'a>,
    /// The command to begin with.
    pub(super) entry: usize,
    pub(super) symbols: &'a Symbols,
    pub(super) haystack: &'a [u8],
    /// The part of it that runs may read.
    pub(super) span: &'a [u8],
}

/// Why a walk stopped short.
enum Stop {
    OutOfFrames,
    OutOfSteps,
    Malformed,
}

impl Paths<'_> {
    /// Tries `start`. The slots are right only after a match, and must be unset before.
    #[inline(always)]
    pub(super) fn attempt<R: Reader>(
        &self,
        start: usize,
        frames: &mut Frames,
        slots: &mut [usize],
        effort: &Effort,
    ) -> (Verdict, Tally) {
        let mut tally = Tally { steps: 0, reached: start };
        let attempt = match self.walk::<R>(start, frames, slots, effort, &mut tally) {
            Err(Stop::OutOfFrames) => self.walk_deep::<R>(start, slots, effort, &mut tally),
            other => other,
        };
        let attempt = attempt.unwrap_or_else(|stop| match stop {
            Stop::OutOfFrames | Stop::OutOfSteps => Verdict::GaveUp(start),
            Stop::Malformed => malformed(Verdict::GaveUp(start)),
        });
        (attempt, tally)
    }

    /// Writes the groups of the match that is known to begin at `start`, and gives where its path ends. If that
    /// takes too long, it leaves the slots unset.
    #[inline(always)]
    pub(super) fn tag<R: Reader>(&self, start: usize, slots: &mut [usize]) -> Option<usize> {
        let mut effort = Effort::default();
        effort.skip_to(start);
        match self.attempt::<R>(start, &mut Frames::default(), slots, &effort).0 {
            Verdict::Match([_, end]) => return Some(end),
            Verdict::Failure(_) | Verdict::Nothing => malformed(()),
            Verdict::GaveUp(_) => {}
        }
        slots.fill(UNSET);
        None
    }

    #[inline(never)]
    fn walk_deep<R: Reader>(
        &self,
        start: usize,
        slots: &mut [usize],
        effort: &Effort,
        tally: &mut Tally,
    ) -> Result<Verdict, Stop> {
        slots.fill(UNSET);
        self.walk::<R>(start, &mut [Frame::default(); MANY_FRAMES], slots, effort, tally)
    }

    #[inline(never)]
    fn walk<R: Reader>(
        &self,
        start: usize,
        frames: &mut [Frame],
        slots: &mut [usize],
        effort: &Effort,
        tally: &mut Tally,
    ) -> Result<Verdict, Stop> {
        let Self { program, symbols, haystack, .. } = *self;
        let (mut number, mut at, mut depth, mut resume) = (self.entry, start, 0, start);
        let Tally { mut steps, mut reached } = *tally;
        let outcome = 'walk: loop {
            macro_rules! push {
                ($held:expr) => {{
                    let Some(frame) = frames.get_mut(depth) else {
                        break 'walk Err(Stop::OutOfFrames);
                    };
                    (*frame, depth) = (Frame { command: number, at, held: $held }, depth + 1);
                }};
            }
            macro_rules! read {
                ($record:expr) => {
                    match $record {
                        Some(record) => record,
                        None => break 'walk Err(Stop::Malformed),
                    }
                };
            }
            let command @ Command { a, b, len, mut next, .. } = read!(program.command(number));
            steps += 1;
            let goes_on = match command.action {
                Action::Fail => false,
                Action::Accept => break Ok(Verdict::Match([start, at])),
                Action::Literal => {
                    let rest = tail(haystack, at);
                    let fits = rest.len() >= len.into() && four_bytes(rest) & a == b;
                    at += usize::from(len);
                    fits
                }
                Action::Symbol => {
                    let (column, len) = R::ahead(symbols, haystack, at);
                    at += len;
                    bit(program.set(a), column)
                }
                Action::Switch | Action::SparseSwitch => {
                    let (column, len) = R::ahead(symbols, haystack, at);
                    let Jump { to, reads } = match command.action {
                        Action::Switch => program.jump(command, column),
                        _ => program.sparse_jump(command, column),
                    };
                    (next, at) = (to, at + if reads { len } else { 0 });
                    to != 0
                }
                Action::Possessive | Action::Greedy | Action::Lazy => {
                    let (run, from) = (read!(program.run(a)), at);
                    // One loop is quicker than two, where what the first would find is not needed.
                    let is_one_loop = command.action == Action::Possessive && run.exits.is_none();
                    let spare =
                        if is_one_loop { run.optional.min(usize::MAX - run.required) } else { 0 };
                    let (least, mut left) = self.read_run::<R>(&run, at, run.required + spare);
                    let is_met = left <= spare;
                    at = least;
                    if is_met && !is_one_loop && command.action != Action::Lazy {
                        (at, left) = self.read_run::<R>(&run, at, run.optional);
                    }
                    // A later start within the run could end it only where this one can.
                    if run.is_leading && from == start && left > 0 {
                        resume = at;
                    }
                    steps += (at - from) / 4;
                    match command.action {
                        Action::Greedy if is_met && at > least => push!(least),
                        Action::Lazy if is_met => push!(run.optional),
                        _ => {}
                    }
                    is_met
                }
                Action::Fork => {
                    push!(0);
                    true
                }
                Action::Look => {
                    let (behind, ahead) =
                        (R::behind(symbols, haystack, at).0, R::ahead(symbols, haystack, at).0);
                    program.looks.holds(a as usize, program.looks.kinds_between(behind, ahead))
                }
                Action::Save => {
                    if let Some(slot) = slots.get_mut(a as usize) {
                        // With no choice to go back to, nothing needs undoing.
                        if depth > 0 {
                            push!(*slot);
                        }
                        *slot = at;
                    }
                    true
                }
                Action::Visit => {
                    let here =
                        read!(frames.get(..depth)).iter().rev().take_while(|frame| frame.at == at);
                    let is_new = here.inspect(|_| steps += 1).all(|frame| frame.command != number);
                    push!(0);
                    is_new
                }
            };
            if goes_on {
                number = next as usize;
                continue;
            }
            reached = reached.max(at);
            number = loop {
                let Some(frame) = frames.get_mut(depth.wrapping_sub(1)) else {
                    break 'walk Ok(Verdict::Failure(resume));
                };
                if steps > effort.allowance(reached) {
                    break 'walk Err(Stop::OutOfSteps);
                }
                let Command { action, a, next, .. } = read!(program.command(frame.command));
                match action {
                    Action::Fork => {
                        (at, depth) = (frame.at, depth - 1);
                        break a as usize;
                    }
                    Action::Greedy | Action::Lazy => {
                        let (run, before) = (read!(program.run(a)), frame.at);
                        let goes_on = match action {
                            Action::Greedy => self.give_back::<R>(&run, frame),
                            _ => self.read_more::<R>(&run, frame),
                        };
                        steps += frame.at.abs_diff(before) / 2;
                        reached = reached.max(frame.at);
                        if goes_on {
                            at = frame.at;
                            break next as usize;
                        }
                    }
                    Action::Save => *read!(slots.get_mut(a as usize)) = frame.held,
                    _ => {}
                }
                depth -= 1;
            };
        };
        *tally = Tally { steps, reached: reached.max(at).min(haystack.len()) };
        outcome
    }

    /// Reads at most `left` symbols of a run. Returns where it stopped, and how many were left.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read_run<R: Reader>(
        &self,
        run: &ClassRun,
        mut at: usize,
        mut left: usize,
    ) -> (usize, usize) {
        let set = self.program.set(run.set);
        let mut exits = run.exits.filter(|_| left >= ClassRun::LONG);
        while left > 0 {
            if let Some(exits) = exits.take() {
                let within = self.span.get(..at.saturating_add(left)).unwrap_or(self.span);
                let exit = find_in_set(exits, within, at);
                (at, left) = (exit, left - (exit - at));
                continue;
            }
            let Some(&byte) = self.span.get(at) else { break };
            let (column, len) = R::symbol(self.symbols, self.haystack, at, byte);
            if !bit(set, column) {
                break;
            }
            (at, left) = (at + len, left - 1);
        }
        (at, left)
    }

    /// Moves a greedy run's end back to where what follows it could come, if there is such a place.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn give_back<R: Reader>(&self, run: &ClassRun, frame: &mut Frame) -> bool {
        if let [mask @ 1..=u32::MAX, value] = run.literal {
            let fits = |bytes: &[u8]| four_bytes(bytes) & mask == value;
            let found = match self.haystack.get(frame.held..frame.at + 3) {
                Some(bytes) => bytes.windows(4).rposition(fits).map(|at| frame.held + at),
                None => (frame.held..frame.at).rfind(|&at| fits(tail(self.haystack, at))),
            };
            frame.at = found.unwrap_or(frame.held);
            return found.is_some();
        }
        let (follow, mut at) = (self.program.set(run.follow), frame.at);
        let is_found = loop {
            if at <= frame.held {
                break false;
            }
            let (column, len) = R::behind(self.symbols, self.haystack, at);
            at -= len;
            if bit(follow, column) {
                break true;
            }
        };
        frame.at = at;
        is_found
    }

    /// Moves a lazy run's end on likewise.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read_more<R: Reader>(&self, run: &ClassRun, frame: &mut Frame) -> bool {
        let (set, follow) = (self.program.set(run.set), self.program.set(run.follow));
        let Frame { mut at, held: mut left, .. } = *frame;
        let (mut column, mut len) = R::ahead(self.symbols, self.haystack, at);
        let is_found = loop {
            if left == 0 || !bit(set, column) || at >= self.span.len() {
                break false;
            }
            (at, left) = (at + len, left - 1);
            (column, len) = R::ahead(self.symbols, self.haystack, at);
            if bit(follow, column) {
                break true;
            }
        };
        (frame.at, frame.held) = (at, left);
        is_found
    }
}

#[inline(always)]
fn four_bytes(bytes: &[u8]) -> u32 {
    bytes
        .first_chunk()
        .map_or_else(|| padded_number(bytes) as u32, |&bytes| u32::from_le_bytes(bytes))
}
