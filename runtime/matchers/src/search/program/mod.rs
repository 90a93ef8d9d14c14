//! Finds the match at one start, and its groups, by trying the paths of a program in order of priority.
//!
//! Each open choice leaves a frame on a fixed stack, and a failure goes back to the last. A run of a class
//! leaves one frame however long it is, and is given back only to where what follows it could come.
//! For `a.{0,9}bc` on `abxbcxbx`:
//!
//! ```text
//! literal a     reads to 1
//! run .{0,9}    reads to 8
//! give back     to the `b` at 6, and leaves a frame
//! literal bc    fails
//! give back     to the `b` at 3
//! literal bc    reads to 5, where the match ends
//! ```
//!
//! That is quick, and could be exponential. So unless the compiler has proved it linear, it gives up when it has
//! taken more steps than the bytes that it has read allow. A *careful* try comes next, which has more frames and
//! remembers failures, and after that an automaton.

mod bytes;
mod emitted;
mod interpreter;
mod machine;
mod memory;

pub use emitted::{Class, Code, Test, wide};
pub use kleene_format::program::Cut;
pub use machine::{Machine, Stop};

use super::each_start::Starts;
use super::effort::{Effort, Tally};
use super::request::{Request, Scan, Span, Symbols, UNSET};
use super::verifier::Verdict;
use crate::reader::{Reader, by_reader};
use crate::tuning::{
    CAREFUL_FRAMES, CAREFUL_STEP_COST, FIRST_FUEL, GUESS_STEPS_A_BYTE, NEAR_START, STEPS_A_BYTE,
};
use crate::utf8;
use interpreter::Interpreter;
use kleene_format::cells::{bit, bound, malformed};
use kleene_format::program::{
    self as format, Address, ColumnSet, First, MEMORIES, MOST_FRAMES, WITHOUT,
};
use kleene_format::search::{EndEngine, Search};
use machine::{BYTES_A_STEP, Frame, Registers};
use memory::Memory;

type Execute = fn(&Program, &[u8], &mut [usize], &mut Attempt) -> Stop;
type Interpret = fn(&Program, &mut Machine, &mut Attempt, &mut [Memory]) -> Stop;

/// A program's bytes, and the code that runs them.
pub struct Program {
    execute: Execute,
    interpret: Interpret,
    /// The steps before this address are code too.
    emitted: u32,
    tables: format::Program<'static>,
    symbols: &'static Symbols,
    is_anchored: bool,
    guesses: bool,
    /// The steps that each byte of a guess pays for.
    guess_rate: usize,
}

/// What a guess came to.
pub(super) enum Outcome {
    Match(Span),
    /// No match starts there.
    Failure,
    Unknown,
}

/// One try at one start: what it is asked, and what it has done.
struct Attempt {
    start: usize,
    /// The last position at which a match may end, and afterwards where it does.
    end: usize,
    effort: Effort,
    tally: Tally,
}

impl Attempt {
    #[inline(always)]
    const fn new(start: usize, last_end: usize, effort: Effort) -> Self {
        Self { start, end: last_end, effort, tally: Tally { steps: FIRST_FUEL, reached: start } }
    }

    #[inline(always)]
    const fn registers(&self) -> Registers {
        Registers {
            step: Address::ENTRY,
            at: self.start,
            held: 0,
            last_end: self.end,
            depth: 0,
            deepest: 0,
            fuel: FIRST_FUEL as isize,
            reached: self.start,
        }
    }

    /// Gives a machine all the fuel that its reading has paid for. Returns whether that leaves it any.
    #[inline]
    fn refuel(&mut self, now: &mut Registers, is_linear: bool) -> bool {
        let more = match is_linear {
            true if now.fuel < 0 => usize::MAX,
            true => 0,
            false => {
                self.effort.allowance(now.reached.max(now.at)).saturating_sub(self.tally.steps)
            }
        };
        let more = more.min(isize::MAX as usize / 2);
        now.fuel += more as isize;
        self.tally.steps = self.tally.steps.saturating_add(more);
        now.fuel >= 0
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn finish(&mut self, now: &Registers) {
        let read = now.at.saturating_sub(self.start) / BYTES_A_STEP;
        self.tally.steps = self.tally.steps.wrapping_add(read + 1).wrapping_sub(now.fuel as usize);
        (self.end, self.tally.reached) = (now.at, now.reached.max(now.at));
    }
}

impl Program {
    /// One that is read as bytes. `symbols` are those of `search`, which must have a program.
    #[must_use]
    #[inline]
    pub const fn interpreted(search: &Search<'static>, symbols: &'static Symbols) -> Self {
        let Some(tables) = search.program else { panic!("the search has no program") };
        tables.check(symbols);
        Self {
            execute: match tables.frames {
                ..=8 => Self::read_bytes::<8>,
                _ => Self::read_bytes::<MOST_FRAMES>,
            },
            interpret: by_reader!(symbols, R => Self::interpret::<R>),
            emitted: 0,
            // Only a macro needs to know the parts.
            tables: format::Program { part_ends: &[], ..tables },
            symbols,
            is_anchored: search.is_anchored,
            guesses: search.program_jobs.guesses,
            guess_rate: match search.end {
                EndEngine::Dfa(_) | EndEngine::FromEnd(_) => GUESS_STEPS_A_BYTE,
                _ => STEPS_A_BYTE,
            },
        }
    }

    /// One whose likeliest steps are the code `C`. It writes `SLOTS` slots, which are all or none.
    #[must_use]
    #[inline]
    pub const fn emitted<C: Code, const FRAMES: usize, const SLOTS: usize>(
        search: &Search<'static>,
        symbols: &'static Symbols,
    ) -> Self {
        let (program, Some(tables)) = (Self::interpreted(search, symbols), search.program) else {
            panic!("the search has no program")
        };
        assert!(FRAMES == tables.frames && (SLOTS == 0 || SLOTS == tables.slots));
        Self { execute: Self::run_code::<C, FRAMES, SLOTS>, emitted: tables.hot(), ..program }
    }

    #[cfg_attr(debug_assertions, inline(never))]
    fn read_bytes<const FRAMES: usize>(
        &self,
        text: &[u8],
        slots: &mut [usize],
        attempt: &mut Attempt,
    ) -> Stop {
        self.read(text, slots, attempt, &mut [Frame::default(); FRAMES], &mut [])
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read(
        &self,
        text: &[u8],
        slots: &mut [usize],
        attempt: &mut Attempt,
        frames: &mut [Frame],
        memories: &mut [Memory],
    ) -> Stop {
        let machine = &mut Machine { text, frames, slots, now: attempt.registers() };
        let stop = (self.interpret)(self, machine, attempt, memories);
        attempt.finish(&machine.now);
        stop
    }

    #[inline(never)]
    fn run_code<C: Code, const FRAMES: usize, const SLOTS: usize>(
        &self,
        text: &[u8],
        slots: &mut [usize],
        attempt: &mut Attempt,
    ) -> Stop {
        let Some(slots) = slots.get_mut(..SLOTS) else { return malformed(Stop::GaveUp) };
        let (frames, mut now) = (&mut [Frame::default(); FRAMES], attempt.registers());
        let stop = loop {
            // The code has a machine of its own, which never escapes, and so can live in the CPU's registers.
            let mut machine = Machine { text, frames, slots, now };
            let stop = C::run(&mut machine);
            now = machine.now;
            if stop != Stop::Handed {
                break stop;
            }
            let mut machine = Machine { text, frames, slots, now };
            let stop = (self.interpret)(self, &mut machine, attempt, &mut []);
            now = machine.now;
            if stop != Stop::Handed {
                break stop;
            }
        };
        attempt.finish(&now);
        stop
    }

    /// A careful try has `memories`, and is never handed to emitted code.
    #[inline(never)]
    fn interpret<R: Reader>(
        &self,
        shared: &mut Machine,
        attempt: &mut Attempt,
        memories: &mut [Memory],
    ) -> Stop {
        let Machine { text, now, .. } = *shared;
        let machine = &mut Machine { text, frames: shared.frames, slots: shared.slots, now };
        let emitted = if memories.is_empty() { self.emitted } else { 0 };
        let interpreter = Interpreter::<R>::new(&self.tables, self.symbols, text);
        let stop = loop {
            match interpreter.run(machine, emitted, memories) {
                Stop::Spent => {
                    if !attempt.refuel(&mut machine.now, self.tables.is_linear) {
                        break Stop::GaveUp;
                    }
                }
                stop => break stop,
            }
        };
        shared.now = machine.now;
        stop
    }

    /// Tries each start of a request. `fall_back` is the Pike VM, and `bonus` the steps that a byte pays for
    /// because that would take so long.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn scan<R: Reader>(
        &self,
        haystack: &[u8],
        (request, effort): (&Request, &mut Effort),
        (fall_back, bonus): (&mut dyn FnMut(&Request) -> Scan, usize),
    ) -> Scan {
        self.starts().try_each::<R>(
            haystack,
            (request, effort),
            |start, &effort| {
                let mut attempt = Attempt::new(start, usize::MAX, effort);
                let stop = (self.execute)(self, haystack, &mut [], &mut attempt);
                (self.verdict::<R>(haystack, stop, &attempt), attempt.tally)
            },
            |request, effort| {
                self.scan_carefully::<R>(haystack, (request, effort), (fall_back, bonus))
            },
        )
    }

    /// Likewise, but it makes only careful tries.
    #[inline(never)]
    pub(super) fn scan_carefully<R: Reader>(
        &self,
        haystack: &[u8],
        (request, Effort { too_hard_until, .. }): (&Request, &mut Effort),
        (fall_back, bonus): (&mut dyn FnMut(&Request) -> Scan, usize),
    ) -> Scan {
        if request.at < *too_hard_until {
            return fall_back(request);
        }
        let frames = &mut [Frame::default(); CAREFUL_FRAMES];
        let (memories, effort) = (
            &mut [Memory::default(); MEMORIES],
            &mut Effort::with_bonus(bonus / CAREFUL_STEP_COST),
        );
        let mut request = Request { ..*request };
        loop {
            let attempt = |start, &effort: &Effort| {
                let mut attempt = Attempt::new(start, usize::MAX, effort);
                let stop = self.read(haystack, &mut [], &mut attempt, frames, memories);
                (self.verdict::<R>(haystack, stop, &attempt), attempt.tally)
            };
            match self.starts().try_each::<R>(
                haystack,
                (&request, effort),
                attempt,
                |request, effort| {
                    *too_hard_until = effort.furthest;
                    fall_back(request)
                },
            ) {
                // Whatever came next would read the same text again, and remember nothing of it.
                Scan::Idle(at) if at < effort.furthest => {
                    request = Request { at, pass: effort.furthest, ..request };
                }
                scan => return scan,
            }
        }
    }

    #[inline(always)]
    fn starts(&self) -> Starts<'_> {
        Starts { symbols: self.symbols, first: &self.tables.first, is_anchored: self.is_anchored }
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn verdict<R: Reader>(&self, haystack: &[u8], stop: Stop, attempt: &Attempt) -> Verdict {
        match (stop, self.tables.leading_run) {
            (Stop::Accepted, _) => Verdict::Match([attempt.start, attempt.end]),
            // A later start within the run could end it only where this one can.
            (Stop::Failed, Some(set)) => {
                let interpreter = Interpreter::<R>::new(&self.tables, self.symbols, haystack);
                let class = (ColumnSet(set), WITHOUT);
                Verdict::Failure(interpreter.read(class, attempt.start, usize::MAX).0)
            }
            (Stop::Failed, None) => Verdict::Failure(attempt.start),
            (Stop::Handed | Stop::Moved | Stop::Spent | Stop::GaveUp, _) => {
                Verdict::GaveUp(attempt.start)
            }
        }
    }

    #[inline(always)]
    pub(super) fn is_anchored(&self) -> bool {
        self.is_anchored
    }

    /// Whether to try it before a search for groups.
    #[inline(always)]
    pub(super) fn guesses(&self) -> bool {
        self.guesses
    }

    /// Whether it is proved to fail quickly, where it fails.
    #[inline(always)]
    pub(super) fn is_linear(&self) -> bool {
        self.tables.is_linear
    }

    /// Whether every match begins with a run, so that the starts within it fail together.
    #[inline(always)]
    pub(super) fn begins_with_run(&self) -> bool {
        self.tables.leading_run.is_some()
    }

    /// Passes a few bytes at which no match can start. It is `None` if it would have to pass more.
    #[inline(always)]
    pub(super) fn near_start(&self, haystack: &[u8], at: usize) -> Option<usize> {
        // The end of the haystack is a bound too, so that this is not unrolled at each call.
        (at..(at + NEAR_START).min(haystack.len() + 1))
            .find(|&start| self.may_start(haystack, start))
    }

    /// It rules out only a position before an ASCII byte, so that the next is a position in the haystack too.
    #[inline(always)]
    pub(super) fn may_start(&self, haystack: &[u8], at: usize) -> bool {
        let allows = |set, at: usize| match haystack.get(at) {
            Some(&byte @ ..0x80) => bit(set, self.symbols.classes.of_byte(byte)),
            _ => true,
        };
        let First { behind, ahead } = self.tables.first;
        let is_ascii = haystack.get(at).is_some_and(u8::is_ascii);
        !is_ascii
            || (allows(ahead, at) && (behind.is_empty() || allows(behind, at.wrapping_sub(1))))
    }

    /// Tries `start` briefly, and also gives the position up to which the text would pay for that work. The slots
    /// must be unset, and stay so without a match.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn guess(
        &self,
        haystack: &[u8],
        start: usize,
        slots: &mut [usize],
    ) -> (Outcome, usize) {
        let mut attempt = Attempt::new(start, usize::MAX, Effort::brief(start, self.guess_rate));
        let stop = (self.execute)(self, haystack, slots, &mut attempt);
        let spent = attempt.tally.reached.max(start + attempt.tally.steps / STEPS_A_BYTE);
        if stop == Stop::Accepted {
            return (Outcome::Match([start, attempt.end]), spent);
        }
        self.unset(slots);
        (if stop == Stop::Failed { Outcome::Failure } else { Outcome::Unknown }, spent)
    }

    #[inline(always)]
    fn unset(&self, slots: &mut [usize]) {
        slots.iter_mut().take(self.tables.slots).for_each(|slot| *slot = UNSET);
    }

    /// Writes the groups of a known match, or gives up and leaves the slots unset. Only if `is_patient` does it try
    /// carefully too.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn tag(
        &self,
        haystack: &[u8],
        [start, end]: Span,
        slots: &mut [usize],
        is_patient: bool,
    ) -> bool {
        // The paths before the winning one all fail, so none need read further than that one does. One that
        // succeeds only because the text is cut short ends after the match, and is refused for that.
        let cut = utf8::floor(haystack, end.saturating_add(bound(self.tables.reach)));
        let text = haystack.get(..cut).unwrap_or(haystack);
        let attempt = &mut Attempt::new(start, end, Effort::brief(start, STEPS_A_BYTE));
        self.is_tagged((self.execute)(self, text, slots, attempt), slots)
            || (is_patient && self.tag_carefully(text, [start, end], slots))
    }

    #[inline(never)]
    fn tag_carefully(&self, text: &[u8], [start, end]: Span, slots: &mut [usize]) -> bool {
        let mut effort = Effort::with_bonus(self.tables.slots);
        effort.skip_to(start);
        let (frames, memories) =
            (&mut [Frame::default(); CAREFUL_FRAMES], &mut [Memory::default(); MEMORIES]);
        let stop = self.read(text, slots, &mut Attempt::new(start, end, effort), frames, memories);
        self.is_tagged(stop, slots)
    }

    #[inline(always)]
    fn is_tagged(&self, stop: Stop, slots: &mut [usize]) -> bool {
        match stop {
            Stop::Accepted => return true,
            Stop::Failed => malformed(()),
            Stop::Handed | Stop::Moved | Stop::Spent | Stop::GaveUp => {}
        }
        self.unset(slots);
        false
    }
}
