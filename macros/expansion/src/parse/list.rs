//! `lines("path")`: a pattern or a word on each line of a file.

use super::file::{File, SPACE_ADVICE};
use super::session::{List, Session};
use crate::failure::Result;
use kleene_automata::expr::{Expr, Form, Operator, Text};
use kleene_automata::syntax::ending::ends_in_bare_space;
use kleene_automata::syntax::pattern::escape;
use syn::parse::ParseStream;

/// A pattern that nothing matches.
const NOTHING: &str = "[a&&b]";

impl Session {
    /// The alternation of a file's lines, in order.
    pub(super) fn lines(&mut self, input: ParseStream, is_literal: bool) -> Result<Form> {
        let File { name, span, text } = File::read(input, self)?;
        // Files that have been joined may each have brought a byte-order mark.
        let lines = (1..).zip(text.split('\n').map(|line| line.trim_start_matches('\u{FEFF}')));
        let lines = lines.filter(|(_, line)| !line.trim().is_empty());
        let lines = lines.map(|(number, line)| (number, line.to_owned())).collect();
        let mut list = List { name: name.into(), span, lines, is_literal, origins: Vec::new() };
        self.warn_of_lines(&list);

        // Lines that can have no mistake make one pattern together, so a long list of words is a single operand.
        let is_plain =
            |(_, line): &(_, String)| is_literal || line.chars().all(char::is_alphanumeric);
        let mut operands = Vec::new();
        for run in list.lines.chunk_by(|first, second| is_plain(first) && is_plain(second)) {
            let spelt =
                run.iter().map(|(_, line)| if is_literal { escape(line) } else { line.clone() });
            let pattern = Form::Pattern(Text::Str(Vec::from_iter(spelt).join("|")));
            let line = (run.len() == 1).then(|| (list.name.clone(), run[0].0));
            operands.push(pattern.at(self.origin_in_file(span, line)));
        }
        if operands.is_empty() {
            operands.push(Form::Pattern(Text::Str(NOTHING.to_owned())).at(self.origin(span)));
        }
        list.origins = operands.iter().map(|operand| operand.origin).collect();
        self.last_list = Some(list);
        Ok(Form::Chain(Operator::Union, operands))
    }

    fn warn_of_lines(&mut self, List { name, span, lines, is_literal, .. }: &List) {
        if lines.is_empty() {
            let origin = self.origin(*span);
            self.warn(origin, format!("{name:?} has no lines, so it matches nothing\nif that is meant, write `{NOTHING}` in it"));
        }
        for (number, line) in lines.iter().filter(|(_, line)| line.ends_with(char::is_whitespace)) {
            let advice = match is_literal {
                true => {
                    "this line ends in white space, which is part of its text\n\
                    remove it, or make the lines patterns, and write `\\x20` for a space"
                }
                false if ends_in_bare_space(line, self.flags) => &format!(
                    "this line ends in white space, which is part of its pattern\n{SPACE_ADVICE}"
                ),
                false => continue,
            };
            let origin = self.origin_in_file(*span, Some((name.clone(), *number)));
            self.warn(origin, advice);
        }
    }

    /// An argument of a macro that takes many patterns. If it is a list, with or without `flags`, each line is one.
    pub(crate) fn elements(&mut self, input: ParseStream) -> Result<Vec<Expr>> {
        let whole = self.language(input, 0)?.expr;
        let (mut inner, mut settings) = (&whole, Vec::new());
        while let Form::Flags(setting, operand) = &inner.form {
            settings.push(*setting);
            inner = operand;
        }
        let is_whole = |list: &List| {
            matches!(&inner.form, Form::Chain(Operator::Union, operands)
                if operands.iter().map(|operand| operand.origin).eq(list.origins.iter().copied()))
        };
        let Some(List { name, span, lines, is_literal, .. }) =
            self.last_list.take().filter(is_whole)
        else {
            return Ok(vec![self.reviewed(whole)?]);
        };
        let element = |(number, line)| {
            let origin = self.origin_in_file(span, Some((name.clone(), number)));
            let form = if is_literal { Form::Literal } else { Form::Pattern };
            let flagged = |expr, &setting| Form::Flags(setting, Box::new(expr)).at(origin);
            self.reviewed(settings.iter().rfold(form(Text::Str(line)).at(origin), flagged))
        };
        lines.into_iter().map(element).collect()
    }
}
