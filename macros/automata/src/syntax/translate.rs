//! From a pattern's syntax tree to its `Hir`: the very one that `regex-syntax` would give.
//!
//! That crate's translator can neither be stopped nor told that it has seen a class before. So the
//! operators are walked here, and it is given only leaves.

use super::alternation::alternation;
use super::flags::Flags;
use super::leaves::Leaves;
use super::look_around::{self, AroundKind, Length};
use super::pcre::{Extension, Rewritten};
use super::possessive;
use crate::error::Result;
use regex_syntax::ast::{self, Ast, Flag, GroupKind, RepetitionKind, RepetitionRange};
use regex_syntax::hir::{Capture, Hir, Repetition};
use std::ops::Range;

pub(super) struct Translator<'a> {
    pub(super) leaves: Leaves<'a>,
    /// A setting lasts to the end of its group, and so reaches into later branches.
    pub(super) flags: Flags,
    /// Every named group so far.
    pub(super) names: Vec<NamedGroup>,
    pub(super) rewritten: &'a Rewritten,
    /// The groups so far that can take part in a match, if the pattern has syntax that `regex` lacks.
    pub(super) openers: Vec<Opener>,
    /// Those of them that are in a look-behind whose start cannot be told.
    pub(super) unplaced: Vec<Opener>,
}

/// As it was written.
pub struct NamedGroup {
    pub text: String,
    pub number: u32,
    pub(super) opener: Range<usize>,
}

/// Where a group opens, in the text as it was written.
#[derive(Clone)]
pub(super) struct Opener {
    pub(super) place: Range<usize>,
    pub(super) has_name: bool,
}

impl Translator<'_> {
    pub(super) fn translate(&mut self, ast: &Ast) -> Result<Hir> {
        match ast {
            Ast::Empty(_) => Ok(Hir::empty()),
            Ast::Flags(setting) => {
                self.flags.apply(&setting.flags);
                Ok(Hir::empty())
            }
            Ast::Repetition(repetition) => self.repetition(repetition),
            Ast::Group(group) => self.group(group),
            Ast::Concat(concat) => self.concat(&concat.asts),
            Ast::Alternation(union) => alternation(self.each(&union.asts)?, self.leaves.work),
            leaf => self.leaves.translate(leaf, self.flags),
        }
    }

    fn repetition(&mut self, repetition: &ast::Repetition) -> Result<Hir> {
        match possessive::marked(repetition).filter(|_| self.rewritten.is_extended()) {
            // A possessive repeat is greedy even under `(?U)`.
            Some(inner) => Ok(look_around::wrap(AroundKind::Atomic, self.repeat(inner, true)?)),
            None => self.repeat(repetition, repetition.greedy != self.flags.has(Flag::SwapGreed)),
        }
    }

    fn repeat(&mut self, repetition: &ast::Repetition, greedy: bool) -> Result<Hir> {
        let sub = Box::new(self.translate(&repetition.ast)?);
        let (min, max) = match repetition.op.kind {
            RepetitionKind::ZeroOrOne => (0, Some(1)),
            RepetitionKind::ZeroOrMore => (0, None),
            RepetitionKind::OneOrMore => (1, None),
            RepetitionKind::Range(RepetitionRange::Exactly(count)) => (count, Some(count)),
            RepetitionKind::Range(RepetitionRange::AtLeast(min)) => (min, None),
            RepetitionKind::Range(RepetitionRange::Bounded(min, max)) => (min, Some(max)),
        };
        Ok(Hir::repetition(Repetition { min, max, greedy, sub }))
    }

    fn around(&mut self, kind: AroundKind, body: &Ast) -> Result<Hir> {
        let (first, unplaced) = (self.openers.len(), self.unplaced.len());
        let branches = match body {
            Ast::Alternation(alternation) => self.each(&alternation.asts)?,
            only => vec![self.translate(only)?],
        };
        if kind.is_negated() {
            self.openers.truncate(first);
            self.unplaced.truncate(unplaced);
        } else if kind.is_behind() && self.openers.len() > first {
            // As in PCRE2, each branch goes back by its own length, and the first that matches sets the groups.
            match branches.iter().map(Length::of).collect::<Option<Vec<_>>>() {
                Some(lengths) if lengths.iter().all(|&len| len == lengths[0]) => {}
                Some(_) => {
                    let each = branches.into_iter().map(|branch| look_around::wrap(kind, branch));
                    return Ok(Hir::alternation(each.collect()));
                }
                None => self.unplaced.extend_from_slice(&self.openers[first..]),
            }
        }
        Ok(look_around::wrap(kind, alternation(branches, self.leaves.work)?))
    }

    fn group(&mut self, group: &ast::Group) -> Result<Hir> {
        let (outer, start) = (self.flags, group.span.start.offset);
        let hir = match (&group.kind, self.rewritten.extension(start)) {
            (_, Some(&Extension::Around(kind))) => self.around(kind, &group.ast),
            (GroupKind::CaptureIndex(index), Some(Extension::Namesake(name))) => {
                self.capture(group, *index, Some(name))
            }
            (GroupKind::CaptureIndex(index), None) => self.capture(group, *index, None),
            (GroupKind::CaptureName { name, .. }, _) => {
                self.capture(group, name.index, Some(&name.name))
            }
            (GroupKind::NonCapturing(setting), _) => {
                self.flags.apply(setting);
                self.translate(&group.ast)
            }
        };
        self.flags = outer;
        hir
    }

    fn capture(&mut self, group: &ast::Group, index: u32, name: Option<&str>) -> Result<Hir> {
        let place = self.rewritten.place(group.span.start.offset..group.ast.span().start.offset);
        self.names.extend(name.map(|name| NamedGroup {
            text: name.to_owned(),
            number: index,
            opener: place.clone(),
        }));
        if self.rewritten.is_extended() {
            self.openers.push(Opener { place, has_name: name.is_some() });
        }
        let sub = Box::new(self.translate(&group.ast)?);
        Ok(Hir::capture(Capture { index, name: name.map(Box::from), sub }))
    }

    fn concat(&mut self, parts: &[Ast]) -> Result<Hir> {
        // Plain characters are gathered, since a node for each would double a word list's cost.
        let (mut translated, mut plain) = (Vec::new(), String::new());
        for part in parts {
            if let Ast::Literal(literal) = part
                && !self.flags.has(Flag::CaseInsensitive)
                && (self.flags.has(Flag::Unicode) || literal.c.is_ascii())
            {
                plain.push(literal.c);
                continue;
            }
            if !plain.is_empty() {
                translated.push(Hir::literal(std::mem::take(&mut plain).into_bytes()));
            }
            translated.push(self.translate(part)?);
        }
        if translated.is_empty() {
            return Ok(Hir::literal(plain.into_bytes()));
        }
        translated.push(Hir::literal(plain.into_bytes()));
        Ok(Hir::concat(translated))
    }

    fn each(&mut self, branches: &[Ast]) -> Result<Vec<Hir>> {
        let mut translated = Vec::with_capacity(branches.len());
        for branch in branches {
            translated.push(self.translate(branch)?);
        }
        Ok(translated)
    }
}
