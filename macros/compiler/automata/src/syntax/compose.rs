//! Spells an expression out as one pattern, so that a search has the groups, the priorities and
//! the `as_str` of that pattern: `"a" + repeat("b|c", 1..)` is `(?:a)(?:(?:b|c){1,})`.

use super::pattern::{Parsed, Source};
use crate::error::{Error, Result};
use crate::expr::{Expr, Form, Operator, Text};
use crate::intern::{Interner, Memo};
use crate::limits::{Limit, MAX_NESTING, MAX_PATTERN_BYTES};
use crate::work::Work;
use regex_syntax::hir::Hir;

pub fn compose(expr: &Expr, bytes: bool, work: &mut Work) -> Result<(Source, Parsed)> {
    if !bytes {
        expr.walk().try_for_each(Expr::expect_str)?;
    }
    if let Form::Pattern(text) = &expr.form {
        let source = Source::new(text);
        let parsed = source.parse(bytes, expr.origin, work)?;
        return Ok((source, parsed));
    }
    let mut composer = Composer {
        text: String::new(),
        names: Interner::default(),
        leaves: Memo::default(),
        bytes,
        work,
    };
    composer.write(expr)?;
    let source = Source { text: composer.text, unicode: true };
    // Each level of the expression adds a group and an operator to the operands' own depth.
    let parsed = source
        .parse_nested(bytes, 3 * MAX_NESTING + 1, &mut composer.leaves, composer.work)
        .map_err(|error| error.or_at(expr.origin))?;
    Ok((source, parsed))
}

struct Composer<'a> {
    text: String,
    names: Interner,
    leaves: Memo<Hir>,
    bytes: bool,
    work: &'a mut Work,
}

impl Composer<'_> {
    fn write(&mut self, expr: &Expr) -> Result<()> {
        match &expr.form {
            Form::Pattern(text) => self.pattern(text, expr)?,
            Form::Literal(Text::Str(text)) => regex_syntax::escape_into(text, &mut self.text),
            Form::Literal(Text::Bytes(bytes)) => {
                self.text.push_str("(?-u)");
                self.text.extend(bytes.iter().map(|byte| format!("\\x{byte:02X}")));
            }
            Form::Chain(operator @ (Operator::Concat | Operator::Union), operands) => {
                for (at, operand) in operands.iter().enumerate() {
                    if at > 0 && *operator == Operator::Union {
                        self.text.push('|');
                    }
                    self.group(operand)?;
                }
            }
            Form::Repeat { inner, min, max } => {
                self.group(inner)?;
                self.text.push_str(&format!(
                    "{{{min},{}}}",
                    max.map_or(String::new(), |max| max.to_string())
                ));
            }
            _ => return Err(Error::at(expr.origin, NOT_A_PATTERN)),
        }
        if self.text.len() > MAX_PATTERN_BYTES { Err(Limit::PatternBytes.into()) } else { Ok(()) }
    }

    fn group(&mut self, expr: &Expr) -> Result<()> {
        self.text.push_str("(?:");
        self.write(expr)?;
        self.text.push(')');
        Ok(())
    }

    /// Parses an operand by itself first, so that `"(" + ")"` is an error, and in the right place.
    fn pattern(&mut self, text: &Text, expr: &Expr) -> Result<()> {
        let source = Source::new(text);
        let parsed = source.parse_sharing(self.bytes, expr.origin, &mut self.leaves, self.work)?;
        if let Some((name, _)) = parsed
            .names
            .into_iter()
            .find(|(name, _)| self.names.len() > self.names.intern_bytes(name.as_bytes()))
        {
            let message = format!(
                "an earlier operand has a group named `{name}` too\ngive each group a name of its own"
            );
            return Err(Error::at(expr.origin, message));
        }
        self.text.push_str(if source.unicode { "" } else { "(?-u)" });
        self.text.push_str(&source.text);
        self.text.push_str(if parsed.ends_in_comment { "\n" } else { "" });
        Ok(())
    }
}

const NOT_A_PATTERN: &str = "a search takes only patterns, `literal`, `+`, `|` and `repeat`: \
    this form does not say which match to prefer\n\
    match whole strings with `dfa!`, or search for the pattern that `to_regex!` derives";
