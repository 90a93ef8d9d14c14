//! Carries look-around and atomic groups through `regex-syntax`, which has neither.
//!
//! Its error gives the place of each opener, which is then overwritten with one of the same length
//! that it does take: `(?=` and `(?>` with `(?:`, and `(?<!` with `(?i:`. So every span still points into
//! the user's text. In the `Hir`, a look-around is a group whose number no true group can have.

use crate::error::Result;
use crate::work::Work;
use regex_syntax::ast::{self, ErrorKind, WithComments, parse::ParserBuilder};
use regex_syntax::hir::{Capture, Hir, HirKind, Repetition};

/// The work of parsing a byte again.
const REPARSING_WORK: usize = 50;

/// Which of the four look-arounds one is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AroundKind {
    pub is_behind: bool,
    pub is_negated: bool,
}

/// A kind of group that `regex` lacks.
#[derive(Clone, Copy)]
pub(super) enum Extension {
    LookAround(AroundKind),
    Atomic,
}

/// A syntax tree in which each extension stands as a group that does not capture.
pub(super) struct Disguised {
    pub(super) tree: WithComments,
    /// Each extension, by where its body begins, in order. With none, this is a pattern of `regex`.
    pub(super) extensions: Vec<(usize, Extension)>,
}

pub(super) fn parse(
    parser: &ParserBuilder,
    text: &str,
    work: &mut Work,
) -> Result<std::result::Result<Disguised, ast::Error>> {
    let (mut text, mut extensions) = (text.to_owned(), Vec::new());
    loop {
        let error = match parser.build().parse_with_comments(&text) {
            Ok(tree) => return Ok(Ok(Disguised { tree, extensions })),
            Err(error) => error,
        };
        let end = error.span().end.offset;
        let (extension, disguise) = match (error.kind(), &text.as_bytes()[..end]) {
            (ErrorKind::UnsupportedLookAround, &[.., direction, sign]) => {
                let kind = AroundKind { is_behind: direction == b'<', is_negated: sign == b'!' };
                (Extension::LookAround(kind), if kind.is_behind { "i:" } else { ":" })
            }
            (ErrorKind::FlagUnrecognized, [.., b'?', b'>']) => (Extension::Atomic, ":"),
            _ => return Ok(Err(error)),
        };
        work.spend(REPARSING_WORK * end)?;
        extensions.push((end, extension));
        text.replace_range(end - disguise.len()..end, disguise);
    }
}

/// A look-around's group has this number or a higher one, whose two low bits tell its kind.
const LOWEST_NUMBER: u32 = u32::MAX - 3;

/// The body is optional so that the lengths and anchors that the `Hir` claims for a match stay true.
pub(super) fn wrap(kind: AroundKind, body: Hir) -> Hir {
    let sub = Box::new(body);
    let optional = Hir::repetition(Repetition { min: 0, max: Some(1), greedy: true, sub });
    let index = u32::MAX - 2 * u32::from(kind.is_behind) - u32::from(kind.is_negated);
    Hir::capture(Capture { index, name: None, sub: Box::new(optional) })
}

/// The look-around that a group stands for, and its body.
pub fn unwrap(group: &Capture) -> Option<(AroundKind, &Hir)> {
    let code = u32::MAX - group.index;
    let kind = AroundKind { is_behind: code & 2 != 0, is_negated: code & 1 != 0 };
    (group.index >= LOWEST_NUMBER).then(|| (kind, &group.sub.kind().subs()[0]))
}

/// Whether there is a look-around anywhere in `hir`.
pub fn occurs_in(hir: &Hir) -> bool {
    hir.properties().explicit_captures_len() > 0
        && (matches!(hir.kind(), HirKind::Capture(group) if unwrap(group).is_some())
            || hir.kind().subs().iter().any(occurs_in))
}

/// The groups that take part in a match, if their number is always the same.
pub(crate) fn static_groups(hir: &Hir) -> Option<usize> {
    let each = || hir.kind().subs().iter().map(static_groups).collect::<Vec<_>>();
    match hir.kind() {
        HirKind::Capture(group) if unwrap(group).is_some() => Some(0),
        HirKind::Capture(group) => Some(1 + static_groups(&group.sub)?),
        HirKind::Repetition(repeat) => {
            static_groups(&repeat.sub).filter(|&count| count == 0 || repeat.min > 0)
        }
        HirKind::Alternation(_) => {
            let counts = each();
            counts[0].filter(|_| counts.iter().all(|&count| count == counts[0]))
        }
        _ => each().into_iter().sum(),
    }
}
