//! What the mention of a name means.

use super::block::Binding;
use super::expr::Language;
use super::{Session, whole};
use crate::definition::Definition;
use crate::failure::{Failure, Place, Result};
use kleene_automata::expr::{Form, Text};
use proc_macro2::{TokenStream, TokenTree};

impl Session {
    /// The language that a name stands for. While that is not known, anything will do.
    pub(super) fn look_up(
        &mut self,
        path: TokenStream,
        place: Place,
        depth: usize,
    ) -> Result<Language> {
        let (name, origin) = (path.to_string(), self.origin(place));
        let definition = match self.block.number(&name) {
            Some(number) => self.local(number, &name, place)?,
            None => self.import(name, path),
        };
        let Some(definition) = definition else {
            let expr = Form::Literal(Text::Str("?".into())).at(origin);
            return Ok(Language { expr, depth: 0, weight: 1 });
        };
        // One definition holds another's text, and has no need to read it.
        if !self.block.is_empty() {
            let (expr, Definition { depth, weight, .. }) =
                (definition.placeholder(origin), &definition);
            let language = Language { expr, depth: *depth, weight: *weight };
            self.block.mentions.insert(origin.index(), definition);
            return Ok(language);
        }
        self.borrowed_origin = Some(origin);
        let source = definition.source().unwrap_or_default();
        let language = whole(source, place.1, |input| self.language(input, depth));
        self.borrowed_origin = None;
        language.map_err(|failure| failure.moved_to(place))
    }

    fn local(&mut self, number: usize, name: &str, place: Place) -> Result<Option<Definition>> {
        match &self.block.entries[number].binding {
            Binding::Read(definition) => return Ok(Some(definition.clone())),
            Binding::Unread => self.block.needed.push(number),
            Binding::Faulty => self.uses_faulty_definition = true,
            Binding::Begun => {
                let advice = "use `repeat`, or a `grammar` with a `depth`";
                let message = format!("`{name}` is defined in terms of itself\n{advice}");
                return Err(Failure::new(place, message));
            }
        }
        Ok(None)
    }

    fn import(&mut self, name: String, path: TokenStream) -> Option<Definition> {
        let number = self.imports.iter().take_while(|import| import.0 != name).count();
        if number == self.imports.len() {
            self.imports.push((name, path));
        }
        let TokenTree::Group(tokens) = self.fetched.get(number)? else { return None };
        let definition = Definition::from_tokens(tokens.stream());
        self.uses_faulty_definition |= definition.is_none();
        definition
    }
}
