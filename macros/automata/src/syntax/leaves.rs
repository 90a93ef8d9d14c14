//! Translates the leaves of a pattern, each distinct one once: characters, classes and assertions.
//!
//! A Unicode class takes a few bytes to write, and can take a twentieth of a second to case-fold.
//! So its operations are done here, in the order of `regex-syntax`, and each is charged first.

use super::flags::Flags;
use super::fold::{RANGE_WORK, fold};
use crate::error::{Error, Result};
use crate::intern::Memo;
use crate::work::Work;
use regex_syntax::ast::{self, Ast, ClassSet, ClassSetBinaryOpKind, ClassSetItem, Flag, Span};
use regex_syntax::hir::{self, Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

/// The work of finding a class by its name, beside that of its ranges.
const NAME_WORK: usize = 500;
/// `\p{age=..}` is the union of a table for each version of Unicode.
const AGE_WORK: usize = 150_000;

pub(super) struct Leaves<'a> {
    pub(super) text: &'a str,
    /// By their flags and their text.
    pub(super) known: &'a mut Memo<Hir>,
    pub(super) work: &'a mut Work,
    pub(super) describe: &'a dyn Fn(hir::Error) -> Error,
}

/// Whether a known leaf means what its text says, or that without its negation.
#[derive(Clone, Copy)]
enum Sign {
    AsWritten,
    Positive,
}

impl Leaves<'_> {
    pub(super) fn translate(&mut self, leaf: &Ast, flags: Flags) -> Result<Hir> {
        let hir = self.recall_or_translate(leaf, flags)?;
        if let HirKind::Class(Class::Unicode(class)) = hir.kind() {
            // Copying is quick, but the charge bounds the memory that the copies take.
            self.work.spend(RANGE_WORK * class.ranges().len())?;
        }
        Ok(hir)
    }

    fn recall_or_translate(&mut self, leaf: &Ast, flags: Flags) -> Result<Hir> {
        let key = self.key(leaf.span(), flags, Sign::AsWritten);
        if let Some(hir) = self.known.get(&key) {
            return Ok(hir.clone());
        }
        let hir = self.translate_anew(leaf, flags)?;
        Ok(self.known.insert(&key, hir).clone())
    }

    fn key(&self, span: &Span, flags: Flags, sign: Sign) -> Vec<u32> {
        let (text, mut at) = (self.text.as_bytes(), span.start.offset);
        let mut key = Vec::with_capacity(1 + span.end.offset - at);
        key.push(flags.bits << 2 | (flags.bytes as u32) << 1 | sign as u32);
        while at < span.end.offset {
            key.push(text[at] as u32);
            at += 1;
        }
        key
    }

    fn translate_anew(&mut self, leaf: &Ast, flags: Flags) -> Result<Hir> {
        let class = match leaf {
            Ast::ClassBracketed(class) if flags.has(Flag::Unicode) => {
                self.bracketed(class, flags)?
            }
            Ast::ClassUnicode(class) if flags.has(Flag::Unicode) => self.property(class, flags)?,
            _ => return flags.translate(leaf).map_err(self.describe),
        };
        Ok(Hir::class(Class::Unicode(class)))
    }

    fn bracketed(&mut self, class: &ast::ClassBracketed, flags: Flags) -> Result<ClassUnicode> {
        let members = self.set(&class.kind, flags)?;
        self.fold_and_negate(members, class.negated, flags)
    }

    fn set(&mut self, set: &ClassSet, flags: Flags) -> Result<ClassUnicode> {
        let mut members = ClassUnicode::empty();
        match set {
            ClassSet::Item(item) => self.add(&mut members, item, flags)?,
            ClassSet::BinaryOp(operation) => {
                let (left, right) =
                    (self.set(&operation.lhs, flags)?, self.set(&operation.rhs, flags)?);
                let mut left = self.fold_and_negate(left, false, flags)?;
                let right = self.fold_and_negate(right, false, flags)?;
                let passes =
                    1 + usize::from(operation.kind == ClassSetBinaryOpKind::SymmetricDifference);
                self.work
                    .spend(passes * RANGE_WORK * (left.ranges().len() + right.ranges().len()))?;
                match operation.kind {
                    ClassSetBinaryOpKind::Intersection => left.intersect(&right),
                    ClassSetBinaryOpKind::Difference => left.difference(&right),
                    ClassSetBinaryOpKind::SymmetricDifference => left.symmetric_difference(&right),
                }
                members.union(&left);
            }
        }
        Ok(members)
    }

    fn add(&mut self, members: &mut ClassUnicode, item: &ClassSetItem, flags: Flags) -> Result<()> {
        let mut push = |first, last| {
            members.push(ClassUnicodeRange::new(first, last));
            Ok(())
        };
        let more = match item {
            ClassSetItem::Empty(_) => return Ok(()),
            ClassSetItem::Literal(literal) => return push(literal.c, literal.c),
            ClassSetItem::Range(range) => return push(range.start.c, range.end.c),
            ClassSetItem::Union(union) => {
                return union.items.iter().try_for_each(|item| self.add(members, item, flags));
            }
            ClassSetItem::Bracketed(class) => self.bracketed(class, flags)?,
            ClassSetItem::Unicode(class) => {
                characters(self.recall_or_translate(&Ast::class_unicode(class.clone()), flags)?)
            }
            ClassSetItem::Perl(class) => {
                characters(self.recall_or_translate(&Ast::class_perl(class.clone()), flags)?)
            }
            ClassSetItem::Ascii(class) => self.posix(class, flags)?,
        };
        self.work.spend(RANGE_WORK * (members.ranges().len() + more.ranges().len()))?;
        members.union(&more);
        Ok(())
    }

    /// A class such as `\P{Greek}`.
    fn property(&mut self, class: &ast::ClassUnicode, flags: Flags) -> Result<ClassUnicode> {
        let positive =
            ast::ClassUnicode { negated: class.negated != class.is_negated(), ..class.clone() };
        let is_age = matches!(&class.kind, ast::ClassUnicodeKind::NamedValue { name, .. }
            if name.to_lowercase().replace([' ', '_', '-'], "").ends_with("age"));
        let units = if is_age { AGE_WORK } else { NAME_WORK };
        let members = self.named(&Ast::class_unicode(positive), units, flags)?;
        self.fold_and_negate(members, class.is_negated(), flags)
    }

    /// A class such as `[:^alpha:]`.
    fn posix(&mut self, class: &ast::ClassAscii, flags: Flags) -> Result<ClassUnicode> {
        let item = ClassSetItem::Ascii(ast::ClassAscii { negated: false, ..class.clone() });
        let positive =
            ast::ClassBracketed { span: class.span, negated: false, kind: ClassSet::Item(item) };
        let members = self.named(&Ast::class_bracketed(positive), NAME_WORK, flags)?;
        self.fold_and_negate(members, class.negated, flags)
    }

    /// The members of a named class, before it is folded or negated.
    fn named(&mut self, positive: &Ast, units: usize, flags: Flags) -> Result<ClassUnicode> {
        let flags = flags.with(Flag::CaseInsensitive, false);
        let key = self.key(positive.span(), flags, Sign::Positive);
        if let Some(hir) = self.known.get(&key) {
            return Ok(characters(hir.clone()));
        }
        self.work.spend(units)?;
        let hir = flags.translate(positive).map_err(self.describe)?;
        let members = characters(self.known.insert(&key, hir).clone());
        self.work.spend(RANGE_WORK * members.ranges().len())?;
        Ok(members)
    }

    /// Folding comes first, or else `(?i)[^k]` would match `k`.
    fn fold_and_negate(
        &mut self,
        mut members: ClassUnicode,
        is_negated: bool,
        flags: Flags,
    ) -> Result<ClassUnicode> {
        if flags.has(Flag::CaseInsensitive) {
            fold(&mut members, self.work)?;
        }
        if is_negated {
            self.work.spend(RANGE_WORK / 2 * members.ranges().len())?;
            members.negate();
        }
        Ok(members)
    }
}

/// The members of a translated class, which has become a literal if it has just one.
fn characters(hir: Hir) -> ClassUnicode {
    let mut members = ClassUnicode::empty();
    match hir.into_kind() {
        HirKind::Class(Class::Unicode(class)) => return class,
        HirKind::Literal(literal) => {
            for only in String::from_utf8_lossy(&literal.0).chars() {
                members.push(ClassUnicodeRange::new(only, only));
            }
        }
        _ => {}
    }
    members
}
