//! Replaces a fork by a literal that decides it, so that no frame is left.
//!
//! In `(?:,[0-9]+)*,OK` both ways on begin with a comma. But no further pass can begin with `,OK`, so that literal is
//! tried first, and the loop goes round only where it is not there.

use super::class_sets::ClassSets;
use super::command::{ChoiceShares, Command, CommandKind, FAILURE};
use kleene_automata::id::{ClassSetId, CommandId};

/// The commands that may be visited to show that one way on excludes a literal.
const EFFORT: usize = 256;
/// The visits for all of a program's forks together.
const TOTAL_EFFORT: usize = 100_000;

pub(super) fn commit_by_literals(
    commands: &mut [Command],
    shares: &mut [ChoiceShares],
    (sets, ascii): (&ClassSets, &[u32; 0x80]),
) {
    let mut rivals = Rivals { ascii, sets, effort: TOTAL_EFFORT };
    let mut replaced = vec![None; commands.len()];
    for fork in 0..commands.len() {
        let Command { kind: CommandKind::Fork, next, otherwise } = commands[fork] else { continue };
        for [literal, rival] in [[next, otherwise], [otherwise, next]] {
            let command = &commands[literal.index()];
            if let CommandKind::Literal { bytes, is_caseless } = &command.kind
                && command.otherwise == FAILURE
                && !rivals.may_begin_with(commands, rival, bytes, *is_caseless)
            {
                replaced[literal.index()] = Some(command.next);
                commands[fork] = Command { otherwise: rival, ..command.clone() };
                break;
            }
        }
    }
    // The command of such a literal may no longer be reached, and so cannot pass its share on.
    for (_, ways) in shares {
        let onward = ways.iter().filter_map(|way| Some((replaced[way.0.index()]?, way.1)));
        ways.extend(Vec::from_iter(onward));
    }
}

struct Rivals<'a> {
    /// The class of each byte.
    ascii: &'a [u32; 0x80],
    sets: &'a ClassSets,
    effort: usize,
}

impl Rivals<'_> {
    /// It is true unless every path from `first` is shown to fail within the literal.
    fn may_begin_with(
        &mut self,
        commands: &[Command],
        first: CommandId,
        literal: &[u8],
        is_caseless: bool,
    ) -> bool {
        let literal = &literal[..literal.iter().take_while(|byte| byte.is_ascii()).count()];
        let cases = |byte: u8| [byte, if is_caseless { byte.to_ascii_uppercase() } else { byte }];
        let classes = |at: usize| cases(literal[at]).map(|byte| self.ascii[usize::from(byte)]);
        let fits = |set: ClassSetId, at| classes(at).iter().any(|&class| self.sets.has(set, class));
        let (mut pending, least) = (vec![(first, 0)], self.effort.saturating_sub(EFFORT));
        while let Some((number, at)) = pending.pop() {
            if number == FAILURE {
                continue;
            } else if at >= literal.len() || self.effort == least {
                return true;
            }
            self.effort -= 1;
            let Command { ref kind, next, otherwise } = commands[number.index()];
            pending.push((otherwise, at));
            match *kind {
                CommandKind::Literal { ref bytes, is_caseless: ignores_case } => {
                    let agree = |(&a, &b): (&u8, &u8)| {
                        a == b || ((is_caseless || ignores_case) && a.eq_ignore_ascii_case(&b))
                    };
                    let fits = bytes.iter().zip(&literal[at..]).all(agree);
                    pending.extend(fits.then_some((next, at + bytes.len())));
                }
                CommandKind::Symbol(set) => pending.extend(fits(set, at).then_some((next, at + 1))),
                CommandKind::IfAhead(set) => pending.extend(fits(set, at).then_some((next, at))),
                CommandKind::Run(run) => {
                    let len = (at..literal.len()).take_while(|&at| fits(run.set, at)).count();
                    if at + len == literal.len() {
                        return true;
                    }
                    pending.extend((run.required..=len).map(|len| (next, at + len)));
                }
                CommandKind::Switch(ref cases) => {
                    let taken = cases.iter().filter(|case| classes(at).contains(&case.0));
                    pending.extend(taken.map(|case| (case.1, at)));
                }
                CommandKind::IfBehind(_)
                | CommandKind::Fork
                | CommandKind::Mark { .. }
                | CommandKind::Note(_)
                | CommandKind::UnlessNoted(_) => pending.push((next, at)),
                CommandKind::Fail => {}
                CommandKind::Accept
                | CommandKind::Barrier { .. }
                | CommandKind::Cut(_)
                | CommandKind::Back { .. } => return true,
            }
        }
        false
    }
}
