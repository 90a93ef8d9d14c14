//! Writes a term in either syntax, with no more brackets than it needs.

use super::Syntax;
use super::folds::Folds;
use super::terms::{EMPTY, MANY, NOTHING, Power, Term, Terms};
use crate::convert::Bounded;
use crate::convert::class::{self, hex_escape, shorter};
use kleene_automata::error::{Error, Result};
use kleene_automata::id::{SetId, TermId};
use kleene_automata::lookalike::{disclose, is_visible, unicode_escape};
use kleene_automata::syntax::textbook::OPERATORS;
use std::mem::replace;

/// How tightly a text holds together, or must.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Union,
    Concat,
    Atom,
}

impl Terms<'_, '_> {
    pub(super) fn print(&self, id: TermId) -> Result<String> {
        match (self.syntax, id) {
            (Syntax::Regex, NOTHING) => return self.within_limit(class::NOTHING),
            (Syntax::Textbook, NOTHING) => return self.within_limit("∅"),
            (Syntax::Textbook, EMPTY) => return self.within_limit("ε"),
            _ => {}
        }
        let mut printer = Printer {
            terms: self,
            text: Bounded::new(self.limit),
            classes: vec![None; self.cx.sets.len()],
            folds: Folds::new(self),
            case: Case::Exact,
        };
        let exact = printer.apart(Case::Exact, &|inner| inner.term(id, Binding::Union))?;
        if self.syntax == Syntax::Textbook {
            return self.within_limit(&disclose(&exact, unicode_escape));
        }
        // Over bytes, a class that leans on a name, a negation or a code needs Unicode off.
        let is_plain = |(set, text): (usize, &Option<String>)| {
            text.as_ref().is_none_or(|text| {
                self.cx.sets[SetId::new(set)].is_ascii()
                    && !["\\w", "\\d", "\\s", "[^"].iter().any(|sign| text.contains(sign))
            })
        };
        let is_bytes = self.cx.domain().is_bytes();
        let flag = if is_bytes && !printer.classes.iter().enumerate().all(is_plain) {
            "(?-u)"
        } else {
            ""
        };
        let (case, flags) = match printer.folds.is_caseless(id) {
            true => (Case::Folded, if is_bytes { "(?i-u)" } else { "(?i)" }),
            false => (Case::Open, if is_bytes { "(?-u)" } else { "" }),
        };
        let folded = printer
            .apart(case, &|inner| inner.term(id, Binding::Union))
            .map(|text| flags.to_owned() + &text);
        let texts = [flag.to_owned() + &exact].into_iter().chain(folded);
        self.within_limit(
            &texts.map(|text| disclose(&text, hex_escape)).reduce(shorter).unwrap_or_default(),
        )
    }

    fn within_limit(&self, text: &str) -> Result<String> {
        Bounded::new(self.limit).push(text).map(|()| text.to_owned())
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
    folds: Folds<'a, 'cx, 'options>,
    case: Case,
}

#[derive(Clone, Copy, PartialEq)]
enum Case {
    Exact,
    /// Under `(?i)`.
    Folded,
    /// Not under it, but each part may be, where that is shorter.
    Open,
}

impl Printer<'_, '_, '_> {
    /// What `write` writes, which is kept out of the text.
    fn apart(&mut self, case: Case, write: &dyn Fn(&mut Self) -> Result<()>) -> Result<String> {
        let outer = (
            replace(&mut self.text, Bounded::new(self.terms.limit)),
            replace(&mut self.case, case),
        );
        let outcome = write(self);
        self.case = outer.1;
        outcome.and(Ok(replace(&mut self.text, outer.0).text))
    }

    /// The parts of a concatenation, or the alternatives of a union.
    fn list(&mut self, all: &[TermId], separator: &str, binding: Binding) -> Result<()> {
        let mut rest = all;
        while let Some(&first) = rest.first() {
            self.text.push(if rest.len() < all.len() { separator } else { "" })?;
            let is_foldable =
                |term: &&TermId| self.case == Case::Open && self.folds.is_caseless(**term);
            let run = &rest[..rest.iter().take_while(is_foldable).count()];
            if run.is_empty() {
                self.term(first, binding)?;
            } else {
                let inner = if run.len() == 1 { Binding::Union } else { binding };
                let exact =
                    self.apart(Case::Exact, &|printer| printer.list(run, separator, binding))?;
                let folded =
                    self.apart(Case::Folded, &|printer| printer.list(run, separator, inner))?;
                self.text.push(&shorter(exact, format!("(?i:{folded})")))?;
            }
            rest = &rest[run.len().max(1)..];
        }
        Ok(())
    }

    fn is_spelt_out(&self, power: Power) -> bool {
        match (self.case, self.terms.get(power.base)) {
            (Case::Folded, &Term::Set(set)) if power.min == power.max => {
                self.folds.text(set).chars().count() * (power.min as usize - 1)
                    < suffix(power).len()
            }
            _ => self.terms.is_spelt_out(power),
        }
    }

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
            &Term::Set(set) if self.case == Case::Folded => self.text.push(self.folds.text(set))?,
            &Term::Set(set) if is_regex => {
                self.text.push(
                    self.classes[set.index()]
                        .get_or_insert_with(|| terms.classes.write(&terms.cx.sets[set])),
                )?;
            }
            &Term::Set(set) => self.letters(set)?,
            Term::Concat(parts) => self.list(parts, "", Binding::Concat)?,
            Term::Union(all) => self.list(all, if is_regex { "|" } else { "+" }, Binding::Union)?,
            &Term::Repeat(power) if is_regex && !self.is_spelt_out(power) => {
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
                _ if letter != ' ' && is_visible(letter) => letter.to_string(),
                _ => letter.escape_unicode().to_string(),
            })?;
        }
        Ok(())
    }
}
