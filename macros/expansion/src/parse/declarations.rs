//! Reads the names of one `define!` in the order in which they need each other.
//!
//! In `A = B | "a"; B = "b";` the first reading of `A` only finds that it needs `B`. Then `B` is
//! read, and `A` again. So no body is read more than twice, and a long chain needs no recursion.

use super::block::{Binding, Block, Entry};
use super::expr::Language;
use super::{Session, whole};
use crate::definition::{Definition, Mentions};
use crate::failure::Result;
use proc_macro2::{Span, TokenStream};
use std::mem::take;

impl Session {
    /// Adds a name of this `define!`, unless it is there already.
    pub(crate) fn declare(&mut self, name: String, body: TokenStream, end: Span) -> bool {
        let Block { numbers, entries, .. } = &mut self.block;
        let is_new = *numbers.entry(name).or_insert(entries.len()) == entries.len();
        entries.extend(is_new.then_some(Entry { body, end, binding: Binding::Unread }));
        is_new
    }

    /// The definition of each declared name, or `None` if it or one that it uses has failed.
    pub(crate) fn read_block(&mut self) -> Vec<Option<Definition>> {
        let mut pending: Vec<usize> = (0..self.block.entries.len()).rev().collect();
        while let Some(number) = pending.pop() {
            if matches!(self.block.entries[number].binding, Binding::Unread | Binding::Begun) {
                self.block.entries[number].binding = self.read_entry(number);
            }
            if !self.block.needed.is_empty() {
                pending.push(number);
                pending.extend(self.block.needed.drain(..).rev());
            }
        }
        let definition = |entry: Entry| match entry.binding {
            Binding::Read(definition) => Some(definition),
            _ => None,
        };
        take(&mut self.block).entries.into_iter().map(definition).collect()
    }

    fn read_entry(&mut self, number: usize) -> Binding {
        let Entry { body, end, binding } = &mut self.block.entries[number];
        *binding = Binding::Begun;
        let (earlier_warnings, earlier_inputs) = (self.warnings.len(), self.inputs.len());
        let language = whole(body.clone(), *end, |input| self.language(input, 0));
        let (mentions, uses_faulty) =
            (take(&mut self.block.mentions), take(&mut self.uses_faulty_definition));
        if !self.block.needed.is_empty() {
            self.warnings.truncate(earlier_warnings);
            self.inputs.truncate(earlier_inputs);
            return Binding::Begun;
        }
        match language.and_then(|language| self.checked(language, &mentions)) {
            Ok(definition) if !uses_faulty => Binding::Read(definition),
            result => {
                self.failures.extend(result.err());
                Binding::Faulty
            }
        }
    }

    fn checked(
        &mut self,
        Language { expr, depth, weight }: Language,
        mentions: &Mentions,
    ) -> Result<Definition> {
        let seams = self.review_seams(&expr, &|origin| {
            mentions.get(&origin.index()).map(|mention| mention.seams)
        })?;
        kleene_languages::language::check_definition(&expr)
            .map_err(|error| self.failure(&error))?;
        Ok(Definition::new(&expr, depth, weight, seams, mentions))
    }
}
