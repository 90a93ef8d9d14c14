//! From a pattern's syntax tree to its `Hir`: the very one that `regex-syntax` would give.
//!
//! That crate's translator can neither be stopped nor told that it has seen a class before. So the
//! operators are walked here, and it is given only leaves.

use super::alternation::alternation;
use super::flags::Flags;
use super::leaves::Leaves;
use super::look_around::{self, Extension};
use super::{excerpt::excerpt, possessive};
use crate::error::{Error, Result};
use regex_syntax::ast::{self, Ast, Flag, GroupKind, RepetitionKind, RepetitionRange};
use regex_syntax::hir::{Capture, Hir, Repetition};
use std::ops::Range;

pub(super) struct Translator<'a> {
    pub(super) leaves: Leaves<'a>,
    /// A setting lasts to the end of its group, and so reaches into later branches.
    pub(super) flags: Flags,
    /// Every named group so far, with its number.
    pub(super) names: Vec<(String, u32)>,
    /// The groups that `regex` lacks, by where their bodies begin.
    pub(super) extensions: &'a [(usize, Extension)],
    /// Whether this is inside a look-around.
    pub(super) is_looking: bool,
    pub(super) unseen_groups: Vec<(bool, Range<usize>)>,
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
            Ast::Alternation(alternation) => self.alternation(&alternation.asts),
            leaf => self.leaves.translate(leaf, self.flags),
        }
    }

    fn repetition(&mut self, repetition: &ast::Repetition) -> Result<Hir> {
        match possessive::marked(repetition).filter(|_| !self.extensions.is_empty()) {
            // A possessive repeat is greedy even under `(?U)`.
            Some(inner) => possessive::atomic(self.repeat(inner, true)?).ok_or_else(|| {
                self.unsupported(
                    "a possessive repeat of more than one character or class",
                    &repetition.span,
                    "drop the last `+` if it changes no match, or write `(?:x+)+` for a repeat of a repeat",
                )
            }),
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

    fn unsupported(&self, what: &str, span: &ast::Span, advice: &str) -> Error {
        let place = excerpt(self.leaves.text, span.start.offset..span.end.offset);
        Error::unplaced(format!("{what} is not supported\n{place}\n{advice}"))
    }

    fn extension(&mut self, group: &ast::Group, extension: Extension) -> Result<Hir> {
        let (flags, was_looking) = (self.flags, self.is_looking);
        self.is_looking |= matches!(extension, Extension::LookAround(_));
        let body = self.translate(&group.ast)?;
        (self.flags, self.is_looking) = (flags, was_looking);
        match extension {
            Extension::LookAround(kind) => Ok(look_around::wrap(kind, body)),
            Extension::Atomic => possessive::atomic(body).ok_or_else(|| {
                self.unsupported(
                    "an atomic group of more than one repeated character or class",
                    &group.span,
                    "write `(?:` if that changes no match, or say with a look-ahead where it must end",
                )
            }),
        }
    }

    fn group(&mut self, group: &ast::Group) -> Result<Hir> {
        let (outer, start) = (self.flags, group.span.start.offset);
        if let GroupKind::NonCapturing(flags) = &group.kind
            && let body = flags.span.end.offset + ":".len()
            && let Ok(place) = self.extensions.binary_search_by_key(&body, |extension| extension.0)
        {
            return self.extension(group, self.extensions[place].1);
        }
        let capture = match &group.kind {
            GroupKind::CaptureIndex(index) => Some((*index, None)),
            GroupKind::CaptureName { name, .. } => {
                self.names.push((name.name.clone(), name.index));
                Some((name.index, Some(name.name.as_str().into())))
            }
            GroupKind::NonCapturing(setting) => {
                self.flags.apply(setting);
                None
            }
        };
        if let Some((_, name)) = capture.as_ref().filter(|_| self.is_looking) {
            let opener = start..group.ast.span().start.offset;
            self.unseen_groups.push((Option::is_some(name), opener));
        }
        let inner = self.translate(&group.ast)?;
        self.flags = outer;
        Ok(match capture {
            Some((index, name)) => Hir::capture(Capture { index, name, sub: Box::new(inner) }),
            None => inner,
        })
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

    fn alternation(&mut self, branches: &[Ast]) -> Result<Hir> {
        let mut translated = Vec::with_capacity(branches.len());
        for branch in branches {
            translated.push(self.translate(branch)?);
        }
        alternation(translated, self.leaves.work)
    }
}
