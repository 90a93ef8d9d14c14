//! The insides of `automaton { .. }`, `pushdown { .. }` and `grammar { .. }`.

use super::{Session, keyword, number, text};
use crate::failure::{Failure, Place, Result};
use kleene_automata::expr::{
    Expr, Form, Grammar, Item, Machine, Name, Production, StackAction, Transition,
};
use proc_macro2::Ident;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{LitInt, Token};

impl Session {
    pub(super) fn machine(&mut self, input: ParseStream, kind: &Ident) -> Result<Machine> {
        let has_stack = kind == "pushdown";
        let (mut depth, mut start, mut accept, mut transitions) =
            (None, None, Vec::new(), Vec::new());
        while !input.is_empty() {
            let span = input.span();
            let once = |is_first: bool, word| {
                is_first
                    .then_some(())
                    .ok_or_else(|| Failure::new(span, format!("`{word}` is given twice")))
            };
            // A state may itself be called `start`.
            if declares(input, "start") {
                once(start.replace(self.name(input)?).is_none(), "start")?;
            } else if declares(input, "accept") {
                while !input.is_empty() && !input.peek(Token![;]) {
                    accept.push(self.name(input)?);
                    if input.parse::<Option<Token![,]>>()?.is_none() {
                        break;
                    }
                }
            } else if declares(input, "depth") {
                once(depth.replace(number(input)?).is_none(), "depth")?;
                if !has_stack {
                    return Err(Failure::new(span, NO_STACK));
                }
            } else {
                transitions.push(self.transition(input, has_stack)?);
            }
            end_of_line(input)?;
        }
        let lacks = |line: &str| {
            Failure::new(kind.span(), format!("this `{kind}` lacks a line such as `{line};`"))
        };
        Ok(Machine { depth, start: start.ok_or_else(|| lacks("start q0"))?, accept, transitions })
    }

    fn transition(&mut self, input: ParseStream, has_stack: bool) -> Result<Transition> {
        let from = self.name(input)?;
        input.parse::<Token![=>]>()?;
        let to = self.name(input)?;
        input.parse::<Token![:]>()?;
        let (label, mut actions) = (self.label(input)?, Vec::new());
        loop {
            let span = input.span();
            let words = [("push", StackAction::Push), ("pop", StackAction::Pop)];
            match words.into_iter().find(|(word, _)| keyword(input, word)) {
                Some((_, action)) if has_stack => actions.push((action, self.name(input)?)),
                Some(_) => return Err(Failure::new(span, NO_STACK)),
                None => return Ok(Transition { from, to, label, actions }),
            }
        }
    }

    pub(super) fn grammar(&mut self, input: ParseStream) -> Result<Grammar> {
        let (mut depth, mut productions) = (None, Vec::new());
        while !input.is_empty() {
            if depth.is_none() && declares(input, "depth") {
                depth = Some(number(input)?);
            } else {
                let name = self.name(input)?;
                input.parse::<Token![=>]>()?;
                loop {
                    productions
                        .push(Production { name: name.clone(), body: self.alternative(input)? });
                    if input.parse::<Option<Token![|]>>()?.is_none() {
                        break;
                    }
                }
            }
            end_of_line(input)?;
        }
        if productions.is_empty() {
            return Err(input.error("expected a rule, such as `S => \"a\" S | \"\";`").into());
        }
        Ok(Grammar { depth, productions })
    }

    fn alternative(&mut self, input: ParseStream) -> Result<Vec<Item>> {
        let mut items = Vec::new();
        while !(input.is_empty() || input.peek(Token![|]) || input.peek(Token![;])) {
            if input.peek2(Token![=>]) {
                return Err(input.error("expected `;` before this rule").into());
            }
            items.push(if super::text::is_next(input) {
                Item::Terminal(self.label(input)?)
            } else {
                Item::Variable(self.name(input)?)
            });
        }
        if items.is_empty() {
            return Err(input
                .error("expected a pattern or a name\nwrite `\"\"` for the empty string")
                .into());
        }
        Ok(items)
    }

    fn label(&mut self, input: ParseStream) -> Result<Expr> {
        let first = input.span();
        let pattern = text(input)?;
        Ok(Form::Pattern(pattern).at(self.origin(Place(first, input.cursor().prev_span()))))
    }

    /// A word or a number.
    fn name(&mut self, input: ParseStream) -> Result<Name> {
        let origin = self.origin(input.span());
        let text = if input.peek(LitInt) && !input.peek(Token![-]) {
            input.parse::<LitInt>()?.token().to_string()
        } else {
            Ident::parse_any(input).map_err(|_| input.error("expected a name"))?.unraw().to_string()
        };
        Ok(Name { origin, text })
    }
}

const NO_STACK: &str = "an `automaton` has no stack\nwrite `pushdown` for one that has";

fn declares(input: ParseStream, word: &str) -> bool {
    !input.peek2(Token![=>]) && keyword(input, word)
}

fn end_of_line(input: ParseStream) -> Result<()> {
    if !input.is_empty() {
        input.parse::<Token![;]>()?;
    }
    Ok(())
}
