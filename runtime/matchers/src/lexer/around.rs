//! Settles what look-around leaves open at the two ends of a token.

use crate::around::{Answer, Answers, LastContext};
use crate::reader::{Reader, by_reader};
use crate::utf8;
use kleene_format::dfa::DEAD;
use kleene_format::lexer::LookAround;
use kleene_format::symbols::{Reading, Symbols};

type Tables<'a> = (&'a Symbols<'a>, &'a LookAround<'a>);

/// The rest of a partial text would have to tell.
pub(super) struct Open;

/// What a lexer with look-around passes on from one token to the next.
#[derive(Clone, Copy)]
pub(super) struct AroundMemory {
    context: LastContext,
    answers: Answers,
}

impl AroundMemory {
    pub(super) const NEW: Self = Self { context: LastContext::NONE, answers: Answers::NONE };

    /// The state in which to begin a token, where the symbol before it has given the dead one.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn start(
        &mut self,
        (symbols, look_around): Tables,
        bytes: &[u8],
        at: usize,
    ) -> usize {
        let is_inside = matches!(symbols.reading, Reading::Lossy)
            && bytes.get(at).is_some_and(|&byte| utf8::is_continuation(byte));
        let Some(contexts) = look_around.contexts.as_ref().filter(|_| !is_inside) else {
            return DEAD;
        };
        look_around
            .starts
            .get(by_reader!(symbols, R => self.context.at::<R>((symbols, contexts), bytes, at)))
    }

    /// The rule that wins if a token ends at `at`, given a rule or a question.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn verdict(
        &mut self,
        (symbols, LookAround { oracle, questions, rules, .. }): Tables,
        text: (&[u8], bool),
        at: usize,
        mut known: usize,
    ) -> Result<Option<usize>, Open> {
        while let Some(question) = known.checked_sub(*rules) {
            let answer = by_reader!(symbols, R => {
                let (asked, from) = (questions.get(3 * question), at + R::ahead(symbols, text.0, at).1);
                self.answers.ask::<R>((symbols, oracle), text, asked, from).0
            });
            let verdict = match answer {
                Answer::Yes => questions.get(3 * question + 1),
                Answer::No => questions.get(3 * question + 2),
                Answer::Open => return Err(Open),
            };
            let Some(next) = verdict.checked_sub(1) else { return Ok(None) };
            known = next;
        }
        Ok(Some(known))
    }
}
