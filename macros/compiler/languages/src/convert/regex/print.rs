//! Writes a term in either syntax, with no more brackets than it needs.

use super::Syntax;
use super::terms::{EMPTY, MANY, NOTHING, Power, Term, Terms};
use crate::convert::Bounded;
use crate::convert::class::{self, is_printable};
use kleene_automata::error::{Error, Result};
use kleene_automata::id::{SetId, TermId};
use kleene_automata::syntax::textbook::OPERATORS;

/// How tightly a text holds together, or must.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Union,
    Concat,
    Atom,
}

impl Terms<'_, '_> {
    pub(super) fn print(&self, id: TermId) -> Result<String> {
        let mut printer = Printer {
            terms: self,
            text: Bounded::new(self.limit),
            classes: vec![None; self.cx.sets.len()],
        };
        match (self.syntax, id) {
            (Syntax::Regex, NOTHING) => printer.text.push(class::NOTHING)?,
            (Syntax::Textbook, NOTHING) => printer.text.push("∅")?,
            (Syntax::Textbook, EMPTY) => printer.text.push("ε")?,
            _ => printer.term(id, Binding::Union)?,
        }
        // Over bytes, a class that leans on a name, a negation or a code needs Unicode off.
        let is_plain = |(set, text): (usize, &Option<String>)| {
            text.as_ref().is_none_or(|text| {
                self.cx.sets[SetId::new(set)].is_ascii()
                    && !["\\w", "\\d", "\\s", "[^"].iter().any(|sign| text.contains(sign))
            })
        };
        let flag =
            if self.cx.domain().is_bytes() && !printer.classes.iter().enumerate().all(is_plain) {
                "(?-u)"
            } else {
                ""
            };
        printer.text.push(flag)?;
        let text = printer.text.text;
        Ok(format!("{flag}{}", &text[..text.len() - flag.len()]))
    }

    pub(super) fn set_size(&mut self, set: SetId) -> Result<usize> {
        let set = &self.cx.sets[set];
        self.cx.work.spend(300 * set.ranges().len())?;
        Ok(match self.syntax {
            Syntax::Regex => self.classes.write(set).chars().count(),
            Syntax::Textbook => 2 * set.len() - 1,
        })
    }

    pub(super) fn repeat_size(&self, power: Power) -> usize {
        let brackets = match self.get(power.base) {
            Term::Set(_) if self.syntax == Syntax::Regex || self.size(power.base) == 1 => 0,
            _ if self.syntax == Syntax::Regex => 4,
            _ => 2,
        };
        let copies = |count: u32| self.size(power.base).saturating_mul(count as usize);
        match (self.syntax, power.max) {
            (Syntax::Regex, _) if self.is_spelt_out(power) => copies(power.min),
            (Syntax::Regex, _) => self.size(power.base) + brackets + suffix(power).len(),
            (Syntax::Textbook, MANY) => copies(power.min + 1) + brackets + 1,
            (Syntax::Textbook, max) => copies(max) + 4 * (max - power.min) as usize,
        }
    }

    /// Whether `xx` is no longer than `x{2}`.
    fn is_spelt_out(&self, power: Power) -> bool {
        let brackets = match self.get(power.base) {
            Term::Set(_) => 0,
            Term::Concat(_) => 4,
            _ => return false,
        };
        power.min == power.max
            && self.size(power.base).saturating_mul(power.min as usize - 1)
                < brackets + suffix(power).len()
    }
}

fn suffix(power: Power) -> String {
    match (power.min, power.max) {
        (0, 1) => "?".to_owned(),
        (0, MANY) => "*".to_owned(),
        (1, MANY) => "+".to_owned(),
        (min, MANY) => format!("{{{min},}}"),
        (min, max) if min == max => format!("{{{min}}}"),
        (min, max) => format!("{{{min},{max}}}"),
    }
}

struct Printer<'a, 'cx, 'options> {
    terms: &'a Terms<'cx, 'options>,
    text: Bounded,
    /// The text of each set that has been written.
    classes: Vec<Option<String>>,
}

impl Printer<'_, '_, '_> {
    fn term(&mut self, id: TermId, needed: Binding) -> Result<()> {
        let terms = self.terms;
        let is_regex = terms.syntax == Syntax::Regex;
        let binding = match terms.get(id) {
            Term::Set(set) if is_regex || terms.cx.sets[*set].len() == 1 => Binding::Atom,
            Term::Repeat(Power { min: 0, max: 1, .. }) if !is_regex => Binding::Union,
            Term::Set(_) | Term::Union(_) => Binding::Union,
            Term::Concat(_) | Term::Repeat(_) => Binding::Concat,
        };
        let [open, close] =
            if binding >= needed { ["", ""] } else { [if is_regex { "(?:" } else { "(" }, ")"] };
        self.text.push(open)?;
        match terms.get(id) {
            &Term::Set(set) if is_regex => {
                self.text.push(
                    self.classes[set.index()]
                        .get_or_insert_with(|| terms.classes.write(&terms.cx.sets[set])),
                )?;
            }
            &Term::Set(set) => self.letters(set)?,
            Term::Concat(parts) => {
                parts.iter().try_for_each(|&part| self.term(part, Binding::Concat))?
            }
            Term::Union(alternatives) => {
                for (nth, &alternative) in alternatives.iter().enumerate() {
                    self.text.push(if nth == 0 {
                        ""
                    } else if is_regex {
                        "|"
                    } else {
                        "+"
                    })?;
                    self.term(alternative, Binding::Union)?;
                }
            }
            &Term::Repeat(power) if is_regex && !terms.is_spelt_out(power) => {
                self.term(power.base, Binding::Atom)?;
                self.text.push(&suffix(power))?;
            }
            &Term::Repeat(power) => self.copies(power, binding)?,
        }
        self.text.push(close)
    }

    /// `x{2,}` as `xxx*`, and `x{1,2}` as `x(ε+x)`.
    fn copies(&mut self, Power { base, min, max }: Power, binding: Binding) -> Result<()> {
        (0..min).try_for_each(|_| self.term(base, Binding::Concat))?;
        if max == MANY {
            self.term(base, Binding::Atom)?;
            return self.text.push("*");
        }
        let [open, close] = if binding == Binding::Union { ["ε+", ""] } else { ["(ε+", ")"] };
        (min..max).try_for_each(|_| {
            self.text.push(open)?;
            self.term(base, Binding::Union)?;
            self.text.push(close)
        })
    }

    fn letters(&mut self, set: SetId) -> Result<()> {
        let cx = &self.terms.cx;
        if cx.domain().is_bytes() && !cx.sets[set].is_ascii() {
            let message = "course notation has no letter for a byte above 0x7F\ndrop the option `syntax = textbook`";
            return Err(Error { message: message.to_owned(), origin: None, limit: None });
        }
        for (nth, letter) in cx.sets[set].symbols().filter_map(char::from_u32).enumerate() {
            self.text.push(if nth == 0 { "" } else { "+" })?;
            self.text.push(&match letter {
                _ if OPERATORS.contains(letter) => format!("\\{letter}"),
                _ if letter != ' ' && is_printable(letter) => letter.to_string(),
                _ => letter.escape_unicode().to_string(),
            })?;
        }
        Ok(())
    }
}
