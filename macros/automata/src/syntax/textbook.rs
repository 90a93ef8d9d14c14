//! The notation of automata courses, such as `(0+1)*01`.
//!
//! From loosest to tightest: `+` or `|`, `&`, concatenation, `~`, `*`. Any other character is a
//! letter, and so is an operator after a backslash. `\u{20}` is a letter by its code.

use super::excerpt::excerpt;
use crate::alphabet::SymbolSet;
use crate::error::{Error, Result};
use crate::expr::{Expr, Form, Operator, Text};
use crate::id::Origin;
use crate::limits::{Limit, MAX_NESTING, MAX_PATTERN_BYTES};
use std::ops::Range;

/// The characters that stand for themselves only after a backslash.
pub const OPERATORS: &str = "+|&·.*~()εΛ∅\\";

/// What `~` complements over.
#[derive(Clone, Copy)]
pub enum Letters<'a> {
    Given(&'a str),
    Missing,
    /// A definition may leave its alphabet to the macro that uses it.
    Deferred,
}

pub fn parse(notation: &str, letters: Letters, origin: Origin) -> Result<Expr> {
    if notation.len() > MAX_PATTERN_BYTES {
        return Err(Error::from(Limit::PatternBytes).or_at(origin));
    }
    let alphabet = match letters {
        Letters::Given(letters) => {
            Some(SymbolSet::from_ranges(letters.chars().map(|c| [c.into(); 2]).collect()))
        }
        Letters::Missing | Letters::Deferred => None,
    };
    let mut parser = Parser { notation, at: 0, letters, alphabet, origin };
    let expr = parser.union(0)?;
    match parser.peek() {
        None => Ok(expr),
        Some(_) => {
            Err(parser.error_ahead("unopened bracket", "remove it, or write `\\)` for the letter"))
        }
    }
}

struct Parser<'a> {
    notation: &'a str,
    at: usize,
    letters: Letters<'a>,
    alphabet: Option<SymbolSet>,
    origin: Origin,
}

impl Parser<'_> {
    fn union(&mut self, depth: usize) -> Result<Expr> {
        let mut operands = vec![self.intersection(depth)?];
        while self.eat("+|") {
            operands.push(self.intersection(depth)?);
        }
        Ok(self.chain(Operator::Union, operands))
    }

    fn intersection(&mut self, depth: usize) -> Result<Expr> {
        let mut operands = vec![self.concat(depth)?];
        while self.eat("&") {
            operands.push(self.concat(depth)?);
        }
        Ok(self.chain(Operator::Intersection, operands))
    }

    fn concat(&mut self, depth: usize) -> Result<Expr> {
        let mut operands = vec![self.unary(depth)?];
        while self.eat("·.") || self.peek().is_some_and(|c| !"+|&)".contains(c)) {
            operands.push(self.unary(depth)?);
        }
        Ok(self.chain(Operator::Concat, operands))
    }

    fn unary(&mut self, depth: usize) -> Result<Expr> {
        if depth > MAX_NESTING {
            return Err(Error::from(Limit::Nesting).or_at(self.origin));
        }
        if self.peek() == Some('~') {
            let everything = self.everything()?;
            self.eat("~");
            let operand = self.unary(depth + 1)?;
            return Ok(self.chain(Operator::Difference, vec![everything, operand]));
        }
        let atom = self.atom(depth)?;
        let stars = std::iter::from_fn(|| self.eat("*").then_some(())).count();
        Ok(if stars > 0 { self.star(atom) } else { atom })
    }

    fn atom(&mut self, depth: usize) -> Result<Expr> {
        let next = self.peek();
        let start = self.at;
        if self.eat("(") {
            let inner = self.union(depth + 1)?;
            let unclosed = |parser: &Self| {
                parser.error(start..start + 1, "unclosed bracket", "close it with `)`")
            };
            return if self.eat(")") { Ok(inner) } else { Err(unclosed(self)) };
        } else if self.eat("εΛ") {
            return Ok(self.literal(String::new()));
        } else if self.eat("∅") {
            return Ok(self.chain(Operator::Union, Vec::new()));
        }
        let letter = match next {
            Some('\\') => self.escape()?,
            Some(letter) if !OPERATORS.contains(letter) => {
                self.at += letter.len_utf8();
                letter
            }
            _ => {
                return Err(self.error_ahead(
                    "an operand is missing",
                    "write `ε` for the empty word, or `∅` for no word",
                ));
            }
        };
        if self.alphabet.as_ref().is_some_and(|alphabet| !alphabet.contains(letter.into())) {
            return Err(self.error(
                start..self.at,
                "this letter is not in the alphabet",
                "add it to `alphabet`",
            ));
        }
        Ok(self.literal(letter.into()))
    }

    fn escape(&mut self) -> Result<char> {
        let rest = &self.notation[self.at + 1..];
        let escaped = match rest.strip_prefix("u{").and_then(|rest| rest.split_once('}')) {
            Some((hex, _)) => u32::from_str_radix(hex, 16)
                .ok()
                .and_then(char::from_u32)
                .map(|c| (c, hex.len() + 3)),
            None => rest
                .chars()
                .next()
                .filter(|c| !c.is_ascii_alphanumeric())
                .map(|c| (c, c.len_utf8())),
        };
        let advice = "write an operator after a backslash, as in `\\+`, or a code, as in `\\u{20}`";
        let (letter, len) = escaped.ok_or_else(|| self.error_ahead("unknown escape", advice))?;
        self.at += 1 + len;
        Ok(letter)
    }

    /// All words over the alphabet.
    fn everything(&self) -> Result<Expr> {
        if matches!(self.letters, Letters::Missing) {
            return Err(self.error_ahead(
                "`~` needs an alphabet",
                "name the letters with the option `alphabet = \"01\"`",
            ));
        }
        let letters: String = self
            .alphabet
            .iter()
            .flat_map(SymbolSet::symbols)
            .map(|code| format!("\\x{{{code:X}}}"))
            .collect();
        let pattern = if letters.is_empty() { letters } else { format!("[{letters}]*") };
        Ok(Form::Pattern(Text::Str(pattern)).at(self.origin))
    }

    fn literal(&self, text: String) -> Expr {
        Form::Literal(Text::Str(text)).at(self.origin)
    }

    fn star(&self, inner: Expr) -> Expr {
        Form::Repeat { inner: Box::new(inner), min: 0, max: None }.at(self.origin)
    }

    fn chain(&self, operator: Operator, mut operands: Vec<Expr>) -> Expr {
        if operands.len() == 1 {
            operands.remove(0)
        } else {
            Form::Chain(operator, operands).at(self.origin)
        }
    }

    fn peek(&mut self) -> Option<char> {
        let rest = self.notation[self.at..].trim_start();
        self.at = self.notation.len() - rest.len();
        rest.chars().next()
    }

    fn eat(&mut self, choices: &str) -> bool {
        let found = self.peek().filter(|&c| choices.contains(c));
        self.at += found.map_or(0, char::len_utf8);
        found.is_some()
    }

    fn error_ahead(&self, what: &str, advice: &str) -> Error {
        let len = self.notation[self.at..].chars().next().map_or(0, char::len_utf8);
        self.error(self.at..self.at + len, what, advice)
    }

    fn error(&self, place: Range<usize>, what: &str, advice: &str) -> Error {
        Error::at(
            self.origin,
            format!(
                "invalid textbook expression: {what}\n{}\n{advice}",
                excerpt(self.notation, place)
            ),
        )
    }
}
