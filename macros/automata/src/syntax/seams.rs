//! Finds where operands are joined by `+` as if they were pieces of one text.
//!
//! Each is a pattern of its own. So in `"(?x) a" + " b"` the flag ends before the space that it was
//! meant for, and `"(" + "a" + ")"` has no group.

use super::pattern::Source;
use super::pcre::Rewritten;
use crate::error::{Error, Result};
use crate::expr::{Expr, Form, Operator};
use crate::flag_setting::FlagSetting;
use crate::id::Origin;
use crate::limits::DEFAULT_MAX_WORK;
use crate::work::Work;
use regex_syntax::ast::Flag;

/// What an expression would do to its neighbours, and they to it, if their texts were joined.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Seams {
    pub is_only_flags: bool,
    /// Whether it turns `(?x)` on, and does not turn it off.
    pub leaves_x_on: bool,
    /// Whether it has a space or a `#` where nothing has said whether `(?x)` is on.
    pub has_spaces: bool,
}

pub struct SeamReview<'a> {
    /// The seams of a name that stands in an expression unread.
    pub known: &'a dyn Fn(Origin) -> Option<Seams>,
    pub warnings: Vec<Error>,
}

const ONLY_FLAGS: &str = "these flags end with their operand, and so do nothing\n\
    write `flags(\"i\", a + b)` to put a flag on several patterns";
const X_ENDS: &str = "the spaces and `#` here are matched as text, since the `(?x)` of an earlier operand ends \
    with it\n\
    write `flags(\"x\", a + b)` to put it on both, or `flags(\"-x\", b)` to keep this meaning";
const NO_GROUP: &str = "each operand of `+` is a whole pattern: write `group(a + b)` or `group(name, a + b)` for a \
    group round several, and `flags(\"x\", a + b)` for flags";

impl SeamReview<'_> {
    /// The only error is that of a group which begins in one operand and ends in another.
    pub fn run(&mut self, expr: &Expr) -> Result<Seams> {
        self.expr(expr, FlagSetting::default(), false)
    }

    fn expr(&mut self, expr: &Expr, setting: FlagSetting, is_joined: bool) -> Result<Seams> {
        let is_x_said = setting.get(Flag::IgnoreWhitespace).is_some();
        if let Some(known) = (self.known)(expr.origin) {
            return Ok(Seams { has_spaces: known.has_spaces && !is_x_said, ..known });
        }
        match &expr.form {
            Form::Pattern(text) => {
                let source = Source::new(text, setting);
                let has_asides = source.text.contains("(?#") || source.text.contains(r"\Q");
                let plain = has_asides.then(|| Rewritten::new(&source.text, setting).text);
                let (seams, is_balanced) = scan(
                    plain.as_ref().unwrap_or(&source.text),
                    setting.get(Flag::IgnoreWhitespace),
                );
                if is_joined && !is_balanced {
                    let parsed = source.parse(true, expr.origin, &mut Work::new(DEFAULT_MAX_WORK));
                    parsed.map_err(|error| Error {
                        message: format!("{error}\n{NO_GROUP}"),
                        ..error
                    })?;
                }
                Ok(seams)
            }
            Form::Chain(Operator::Concat, operands) => self.concat(operands, setting),
            Form::Flags(added, inner) => self.expr(inner, setting.then(*added), is_joined),
            _ => {
                let mut has_spaces = false;
                for operand in expr.operands() {
                    has_spaces |= self.expr(operand, setting, false)?.has_spaces;
                }
                Ok(Seams { has_spaces, ..Seams::default() })
            }
        }
    }

    fn concat(&mut self, operands: &[Expr], setting: FlagSetting) -> Result<Seams> {
        let mut all = Seams::default();
        // Those that one name has brought were reviewed where it was defined.
        for together in operands.chunk_by(|a, b| a.origin == b.origin) {
            let (mut is_after_x, origin) = (all.leaves_x_on, together[0].origin);
            for operand in together {
                let seams = self.expr(operand, setting, true)?;
                if seams.is_only_flags && together.len() == 1 {
                    self.warnings.push(Error::at(origin, ONLY_FLAGS));
                    continue;
                } else if seams.has_spaces && std::mem::take(&mut is_after_x) {
                    self.warnings.push(Error::at(origin, X_ENDS));
                    all.leaves_x_on = false;
                }
                all.leaves_x_on |= seams.leaves_x_on;
                all.has_spaces |= seams.has_spaces;
            }
        }
        Ok(all)
    }
}

/// The seams of a pattern that may be invalid, and whether its round brackets pair up.
fn scan(pattern: &str, mut x: Option<bool>) -> (Seams, bool) {
    let (mut outer, mut classes, mut is_balanced) = (Vec::new(), 0_usize, true);
    let (mut has_flags, mut has_more, mut has_spaces, mut sets_x) = (false, false, false, false);
    let mut rest = pattern.chars();
    while let Some(next) = rest.next() {
        match next {
            '#' if x == Some(true) => {
                rest.find(|&next| next == '\n');
                continue;
            }
            _ if next.is_whitespace() && x == Some(true) => continue,
            _ if next.is_whitespace() || next == '#' => has_spaces |= x.is_none(),
            '\\' => _ = rest.next(),
            '[' => {
                // A `]` at the very start is a member.
                let members = rest.as_str().strip_prefix('^').unwrap_or(rest.as_str());
                (rest, classes) =
                    (members.strip_prefix(']').unwrap_or(members).chars(), classes + 1);
            }
            ']' => classes = classes.saturating_sub(1),
            '(' if classes == 0 => match FlagSetting::after_bracket(rest.as_str()) {
                Some((setting, after)) => {
                    let x_here = setting.get(Flag::IgnoreWhitespace);
                    rest = after.chars();
                    let opens_group = rest.next() == Some(':');
                    outer.extend(opens_group.then_some(x));
                    sets_x |= outer.is_empty() && x_here.is_some();
                    (x, has_flags) = (x_here.or(x), true);
                    if !opens_group {
                        continue;
                    }
                }
                None => outer.push(x),
            },
            ')' if classes == 0 => match outer.pop() {
                Some(before) => x = before,
                None => is_balanced = false,
            },
            _ => {}
        }
        has_more = true;
    }
    let leaves_x_on = sets_x && x == Some(true);
    let seams = Seams { is_only_flags: has_flags && !has_more, leaves_x_on, has_spaces };
    (seams, is_balanced && outer.is_empty())
}
