//! The registers and the frames of an attempt, which emitted code and the interpreter share.

use kleene_format::cells::malformed;
use kleene_format::program::{Address, Cut};

/// What going back to a frame does. It is as wide as leaves a frame no padding, so that frames are cleared in bulk.
#[derive(Clone, Copy, Default, PartialEq)]
#[repr(u32)]
pub(super) enum FrameKind {
    /// Goes on from the step `number`.
    #[default]
    Choice,
    /// Likewise. A look-around or an atomic group began here.
    Barrier,
    /// Gives slot `number` the held value again.
    Undo,
    /// Nothing: the path made note `number` here.
    Note,
    /// Tells memory `number` that its run has failed at every end from the held position up to this one.
    Record,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Frame {
    pub(super) kind: FrameKind,
    pub(super) number: u32,
    pub(super) at: usize,
    pub(super) held: usize,
}

/// Why a machine stopped.
#[derive(Clone, Copy, PartialEq)]
pub enum Stop {
    Accepted,
    Failed,
    /// Emitted code leaves the next step to the interpreter, or the interpreter to emitted code.
    Handed,
    /// One part of the emitted code leaves it to another.
    Moved,
    /// The interpreter needs more fuel for the next step.
    Spent,
    /// It can have no more, or needs a frame that it has forgotten.
    GaveUp,
}

#[derive(Clone, Copy)]
pub(super) struct Registers {
    pub(super) step: Address,
    pub(super) at: usize,
    pub(super) held: usize,
    /// A path that ends after this position is no match.
    pub(super) last_end: usize,
    pub(super) depth: usize,
    /// The greatest depth so far, which tells which frames have been overwritten.
    pub(super) deepest: usize,
    /// Only going back uses fuel, since going on reads each byte once.
    pub(super) fuel: isize,
    /// The furthest position that it has gone back from.
    pub(super) reached: usize,
}

/// A program at work on one text.
pub struct Machine<'a> {
    pub(super) text: &'a [u8],
    /// A ring, whose length is a power of two.
    pub(super) frames: &'a mut [Frame],
    pub(super) slots: &'a mut [usize],
    pub(super) now: Registers,
}

/// Reading so many bytes again uses as much fuel as going back once.
pub(super) const BYTES_A_STEP: usize = 4;

impl Machine<'_> {
    /// Runs a copy, which never escapes and so can live in the CPU's registers. `frames` is how many it has.
    #[inline(always)]
    pub fn in_registers(&mut self, frames: usize, run: impl FnOnce(&mut Machine) -> Stop) -> Stop {
        let Some(frames) = self.frames.get_mut(..frames) else { return malformed(Stop::GaveUp) };
        let mut copy = Machine { text: self.text, frames, slots: self.slots, now: self.now };
        let stop = run(&mut copy);
        self.now = copy.now;
        stop
    }

    /// The step to run next.
    #[inline(always)]
    pub fn step(&self) -> u32 {
        self.now.step.0
    }

    #[inline(always)]
    pub fn jump(&mut self, to: u32) {
        self.now.step = Address(to);
    }

    /// Leaves this step to the interpreter.
    #[inline(always)]
    pub fn hand(&mut self, step: u32) -> Stop {
        self.jump(step);
        Stop::Handed
    }

    #[inline(always)]
    pub fn accepts(&self) -> bool {
        self.now.at <= self.now.last_end
    }

    #[inline(always)]
    pub fn hold(&mut self, count: usize) {
        self.now.held = count;
    }

    #[inline(always)]
    pub fn fork(&mut self, otherwise: u32) {
        self.push(FrameKind::Choice, otherwise, self.now.at, 0);
    }

    #[inline(always)]
    pub fn barrier(&mut self, otherwise: u32) {
        self.push(FrameKind::Barrier, otherwise, self.now.at, 0);
    }

    #[inline(always)]
    pub fn note(&mut self, note: u32) {
        self.push(FrameKind::Note, note, self.now.at, 0);
    }

    /// A search that wants no groups has no slots.
    #[inline(always)]
    pub fn mark(&mut self, slot: u32) {
        if let Some(slot) = self.slots.get_mut(slot as usize) {
            *slot = self.now.at;
        }
    }

    /// A mark that going back undoes.
    #[inline(always)]
    pub fn mark_for_now(&mut self, slot: u32) {
        self.keep(slot);
        self.mark(slot);
    }

    /// Makes going back restore the slot.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn keep(&mut self, slot: u32) {
        if let Some(&old) = self.slots.get(slot as usize)
            && self.now.depth > 0
        {
            self.push(FrameKind::Undo, slot, self.now.at, old);
        }
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn push(&mut self, kind: FrameKind, number: u32, at: usize, held: usize) {
        let place = self.now.depth & self.frames.len().wrapping_sub(1);
        if let Some(frame) = self.frames.get_mut(place) {
            *frame = Frame { kind, number, at, held };
        }
        self.now.depth += 1;
        self.now.deepest = self.now.deepest.max(self.now.depth);
    }

    /// The frame with so many under it, unless that has been overwritten.
    #[inline(always)]
    fn frame(&self, depth: usize) -> Option<Frame> {
        let is_kept = self.now.deepest - depth <= self.frames.len();
        self.frames.get(depth & self.frames.len().wrapping_sub(1)).filter(|_| is_kept).copied()
    }

    /// Moves to an earlier position, and pays for reading the text between again.
    #[inline(always)]
    pub(super) fn return_to(&mut self, at: usize) {
        let Registers { at: from, reached, .. } = self.now;
        self.now.fuel -= (1 + from.saturating_sub(at) / BYTES_A_STEP) as isize;
        (self.now.at, self.now.reached) = (at, reached.max(from));
    }

    /// Gives back the end of a greedy run, from `at` on. The step `here` can give back more.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn end_run_at(&mut self, here: Address, at: usize) {
        if at > self.now.held {
            self.push(FrameKind::Choice, here.0, at - 1, self.now.held);
        }
        self.return_to(at);
    }

    /// Goes back to the last choice. If there is none to go on from, it says why.
    #[inline(always)]
    pub fn go_back(&mut self) -> Result<(), Stop> {
        self.go_back_recording(|_| {})
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn go_back_recording(&mut self, mut record: impl FnMut(Frame)) -> Result<(), Stop> {
        while let Some(depth) = self.now.depth.checked_sub(1) {
            let Some(frame) = self.frame(depth) else { return Err(Stop::GaveUp) };
            if self.now.fuel < 0 {
                return Err(self.hand(Address::FAIL.0));
            }
            self.now.depth = depth;
            match frame.kind {
                FrameKind::Choice | FrameKind::Barrier => {
                    self.return_to(frame.at);
                    (self.now.step, self.now.held) = (Address(frame.number), frame.held);
                    return Ok(());
                }
                FrameKind::Undo => {
                    if let Some(slot) = self.slots.get_mut(frame.number as usize) {
                        *slot = frame.held;
                    }
                }
                FrameKind::Note => {}
                FrameKind::Record => record(frame),
            }
        }
        Err(Stop::Failed)
    }

    /// Ends the body of a look-around or an atomic group. It gives whether the path goes on, or `None` if it has
    /// forgotten where the body began.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn try_cut(&mut self, kind: Cut) -> Option<bool> {
        let mut depth = self.now.depth;
        let barrier = loop {
            depth = depth.checked_sub(1)?;
            match self.frame(depth)? {
                Frame { kind: FrameKind::Barrier, at, .. } => break at,
                _ => self.now.fuel -= 1,
            }
        };
        let goes_on = !matches!(kind, Cut::Meet) || barrier == self.now.at;
        if goes_on {
            self.now.depth = depth;
        }
        if goes_on && !matches!(kind, Cut::Stay) {
            self.return_to(barrier);
        }
        Some(goes_on)
    }

    /// Whether the path has made this note since it last read anything, or `None` if it has forgotten.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn has_noted(&mut self, note: u32) -> Option<bool> {
        for depth in (0..self.now.depth).rev() {
            let Frame { kind, number, at, .. } = self.frame(depth)?;
            if at != self.now.at || (kind == FrameKind::Note && number == note) {
                return Some(at == self.now.at);
            }
            self.now.fuel -= 1;
        }
        Some(false)
    }
}
