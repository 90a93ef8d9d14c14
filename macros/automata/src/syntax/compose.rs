//! Spells an expression out as one pattern, so that a search has the groups, the priorities and
//! the `as_str` of that pattern: `"a" + repeat("b|c", 1..)` is `(?:a)(?:(?:b|c){1,})`.

use super::pattern::{ONE_NAME, Parsed, Reported, Source};
use super::possessive::{Lookalike, spell_out};
use crate::error::{Error, Result};
use crate::expr::{Expr, Form, Operator, Text};
use crate::flag_setting::FlagSetting;
use crate::id::Origin;
use crate::intern::{Interner, Memo};
use crate::limits::{Limit, MAX_NESTING, MAX_PATTERN_BYTES};
use crate::work::Work;
use regex_syntax::hir::Hir;

pub fn compose(
    expr: &Expr,
    bytes: bool,
    reported: Reported,
    leaves: &mut Memo<Hir>,
    work: &mut Work,
) -> Result<(Source, Parsed)> {
    if !bytes {
        expr.walk().try_for_each(Expr::expect_str)?;
    }
    if let Form::Pattern(text) = &expr.form {
        let source = Source::new(text, FlagSetting::default());
        let parsed = source.parse_sharing(bytes, expr.origin, leaves, work)?;
        source.check_groups(&parsed, reported).map_err(|error| error.or_at(expr.origin))?;
        return Ok((source, parsed));
    }
    let mut composer = Composer {
        text: String::new(),
        names: Interner::default(),
        origins: Vec::new(),
        is_extended: false,
        lookalikes: Vec::new(),
        leaves,
        bytes,
        reported,
        work,
    };
    composer.write(expr, FlagSetting::default())?;
    let mut source = Source { text: composer.text, setting: FlagSetting::default() };
    if composer.is_extended {
        // One operand's look-around must not make another's `x++` possessive.
        source.text = spell_out(&source.text, &composer.lookalikes, 0);
    }
    // Each level of the expression adds a group and an operator to the operands' own depth.
    let parsed = source
        .parse_nested(bytes, 3 * MAX_NESTING + 1, composer.leaves, composer.work)
        .map_err(|error| error.or_at(expr.origin))?;
    let Some(nth) = parsed.clash() else { return Ok((source, parsed)) };
    let message =
        format!("one match could set two groups named `{}`\n{ONE_NAME}", parsed.names[nth].text);
    Err(Error::at(composer.origins[nth], message))
}

struct Composer<'a> {
    text: String,
    names: Interner,
    /// Where each named group was written.
    origins: Vec<Origin>,
    /// Whether an operand has syntax that `regex` lacks.
    is_extended: bool,
    /// The repeats that look possessive in operands that are patterns of `regex`, by their places in `text`.
    lookalikes: Vec<Lookalike>,
    leaves: &'a mut Memo<Hir>,
    bytes: bool,
    reported: Reported,
    work: &'a mut Work,
}

impl Composer<'_> {
    fn write(&mut self, expr: &Expr, setting: FlagSetting) -> Result<()> {
        match &expr.form {
            Form::Pattern(text) => self.pattern(text, setting, expr.origin)?,
            Form::Literal(text) => self.source(&Source::of_literal(text, setting)),
            Form::Chain(operator @ (Operator::Concat | Operator::Union), operands) => {
                for (at, operand) in operands.iter().enumerate() {
                    if at > 0 && *operator == Operator::Union {
                        self.text.push('|');
                    }
                    self.group("?:", operand, setting)?;
                }
            }
            Form::Repeat { inner, min, max } => {
                self.group("?:", inner, setting)?;
                self.text.push_str(&format!(
                    "{{{min},{}}}",
                    max.map_or(String::new(), |max| max.to_string())
                ));
            }
            Form::Group(None, inner) => self.group("", inner, setting)?,
            Form::Group(Some(name), inner) => {
                self.claim(&name.text, name.origin);
                self.group(&format!("?<{}>", name.text), inner, setting)?;
            }
            Form::Flags(added, inner) => self.write(inner, setting.then(*added))?,
            _ => return Err(Error::at(expr.origin, NOT_A_PATTERN)),
        }
        if self.text.len() > MAX_PATTERN_BYTES { Err(Limit::PatternBytes.into()) } else { Ok(()) }
    }

    fn group(&mut self, kind: &str, expr: &Expr, setting: FlagSetting) -> Result<()> {
        self.text.extend(["(", kind]);
        self.write(expr, setting)?;
        self.text.push(')');
        Ok(())
    }

    /// Parses an operand by itself first, so that `"(" + ")"` is an error, and in the right place.
    fn pattern(&mut self, text: &Text, setting: FlagSetting, origin: Origin) -> Result<()> {
        let source = Source::new(text, setting);
        let parsed = source.parse_sharing(self.bytes, origin, self.leaves, self.work)?;
        source.check_groups(&parsed, self.reported).map_err(|error| error.or_at(origin))?;
        parsed.names.iter().for_each(|name| self.claim(&name.text, origin));
        self.source(&source);
        self.is_extended |= parsed.is_extended;
        let base = self.text.len() - source.text.len();
        for Lookalike { repeat, mark } in source.lookalikes() {
            let repeat = base + repeat.start..base + repeat.end;
            self.lookalikes.push(Lookalike { repeat, mark: base + mark });
        }
        self.text.push_str(parsed.closer);
        Ok(())
    }

    fn source(&mut self, Source { text, setting }: &Source) {
        if *setting != FlagSetting::default() {
            self.text.push_str(&format!("(?{setting})"));
        }
        self.text.push_str(text);
    }

    fn claim(&mut self, name: &str, origin: Origin) {
        self.is_extended |= self.names.len() != self.names.intern_bytes(name.as_bytes());
        self.origins.push(origin);
    }
}

const NOT_A_PATTERN: &str = "a search takes only patterns, `literal`, `+`, `|`, `repeat`, `group` and `flags`: \
    this form does not say which match to prefer\n\
    match whole strings with `dfa!`, or search for the pattern that `to_regex!` derives";
