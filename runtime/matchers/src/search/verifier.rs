//! Tries each start in turn, counts the steps, and falls back on the Pike VM.
//!
//! One attempt follows one start, so it needs no states for the ways in which several overlap: those
//! are what make a DFA explode. The first to succeed is the leftmost-first match, start and all.
//!
//! Once attempts have cost more than [their budget](super::effort), the Pike VM takes over until it is past all
//! that they read. So the search is linear, and seldom far from the speed of the better of the two.

use super::effort::{Effort, Tally};
use super::request::{Request, Scan, Span};

/// What an attempt came to.
pub(super) enum Verdict {
    Match(Span),
    /// No match starts before this position.
    Failure(usize),
    /// No match starts anywhere from here on.
    Nothing,
    /// It ran out of steps. No match starts before this position.
    GaveUp(usize),
}

/// An engine that decides whether a match starts at one position of a haystack.
pub(super) trait Verifier {
    /// The last position at which a match can start.
    fn last_start(&self) -> usize;

    /// The first position from `at` where a match could start, or one past `stop`.
    #[inline(always)]
    fn next_start(&mut self, at: usize, _stop: usize) -> usize {
        at
    }

    /// Tries `request.at`, and any later starts that it can rule out on its way. A failure must be past
    /// `request.at`.
    fn attempt(&mut self, request: &Request, effort: &Effort) -> (Verdict, Tally);

    /// Whether the compiler has shown that its attempts together are linear. It then has no fallback.
    #[inline(always)]
    fn is_linear(&self) -> bool {
        false
    }

    /// Searches by a slower engine instead.
    fn fall_back(&mut self, request: &Request, effort: &mut Effort) -> Scan;
}

/// The leftmost-first match of a request, with its exact start.
#[inline(always)]
pub(super) fn try_each(
    verifier: &mut impl Verifier,
    request: &Request,
    effort: &mut Effort,
) -> Scan {
    let (mut at, last) = (request.at, verifier.last_start());
    while at <= last {
        if at > request.pass {
            return Scan::Idle(at);
        }
        let stop = request.pass.min(last);
        at = verifier.next_start(at, stop);
        if at > stop {
            continue;
        }

        let is_counted = !verifier.is_linear();
        if is_counted {
            effort.skip_to(at);
        }
        let (verdict, tally) = match is_counted && effort.is_overdrawn() {
            true => (Verdict::GaveUp(at), Tally { steps: 0, reached: at }),
            false => verifier.attempt(&Request { at, ..*request }, effort),
        };
        if is_counted {
            effort.spend(&tally);
        }
        match verdict {
            Verdict::Match(span) => return Scan::Match(span),
            Verdict::Failure(resume) => at = resume,
            Verdict::Nothing => break,
            Verdict::GaveUp(start) => {
                let pass = effort.furthest.max(start);
                match verifier.fall_back(&Request { at: start, pass, ..*request }, effort) {
                    Scan::Idle(idle) => at = idle,
                    other => return other,
                }
            }
        }
    }
    Scan::Nothing
}
