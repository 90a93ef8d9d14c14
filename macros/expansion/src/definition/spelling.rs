//! An expression as source text that parses back to it.

use super::Mentions;
use super::rope::Rope;
use kleene_automata::expr::{Expr, Form, Grammar, Item, Machine, Operator, StackAction, Text};
use std::fmt::Display;
use std::mem::take;

pub(super) fn symbol(operator: Operator) -> char {
    match operator {
        Operator::Concat => '+',
        Operator::Union => '|',
        Operator::Intersection => '&',
        Operator::Difference => '-',
        Operator::SymmetricDifference => '^',
    }
}

pub(super) fn operator(written: char) -> Option<Operator> {
    use Operator::*;
    let all = [Concat, Union, Intersection, Difference, SymmetricDifference];
    all.into_iter().find(|&operator| symbol(operator) == written)
}

pub(super) fn spell(expr: &Expr, mentions: &Mentions) -> Rope {
    let mut speller = Speller { rope: Rope::default(), pending: String::new(), mentions };
    speller.expr(expr);
    speller.rope.push(speller.pending);
    speller.rope
}

struct Speller<'a> {
    rope: Rope,
    /// What has been written since the last name.
    pending: String,
    mentions: &'a Mentions,
}

impl Speller<'_> {
    fn write(&mut self, text: impl Display) {
        // A `#` can only be in a string literal, where the escape means the same.
        self.pending += &text.to_string().replace('#', r"\x23");
    }

    fn expr(&mut self, Expr { origin, form }: &Expr) {
        match form {
            Form::Pattern(text) => self.write(text),
            Form::Literal(text) => match self.mentions.get(&origin.index()) {
                Some(definition) => {
                    self.rope.push(take(&mut self.pending));
                    self.rope.append(&definition.text);
                }
                None => self.write(format_args!("literal({text})")),
            },
            Form::Textbook { notation, alphabet } => {
                self.write(format_args!("textbook({}", Text::Str(notation.clone())));
                if let Some(alphabet) = alphabet {
                    self.write(format_args!(", alphabet = {}", Text::Str(alphabet.clone())));
                }
                self.write(')');
            }
            Form::Chain(operator, operands) => {
                for (at, operand) in operands.iter().enumerate() {
                    if at > 0 {
                        self.write(symbol(*operator));
                    }
                    self.operand(operand);
                }
            }
            Form::Repeat { inner, min, max } => {
                self.write("repeat(");
                self.expr(inner);
                match max {
                    Some(max) => self.write(format_args!(", {min}..={max})")),
                    None => self.write(format_args!(", {min}..)")),
                }
            }
            Form::Group(name, inner) => {
                self.write("group(");
                if let Some(name) = name {
                    self.write(format_args!("{}, ", name.text));
                }
                self.expr(inner);
                self.write(')');
            }
            Form::Flags(setting, inner) => {
                self.write(format_args!("flags(\"{setting}\", "));
                self.expr(inner);
                self.write(')');
            }
            Form::Complement(inner) => {
                self.write('!');
                self.operand(inner);
            }
            Form::Reverse(inner) => {
                self.write("reverse(");
                self.expr(inner);
                self.write(')');
            }
            Form::Containing(inner) => {
                self.write("containing(");
                self.expr(inner);
                self.write(')');
            }
            Form::Machine(machine) => self.machine(machine),
            Form::Grammar(grammar) => self.grammar(grammar),
        }
    }

    fn operand(&mut self, expr: &Expr) {
        if matches!(expr.form, Form::Chain(..)) {
            self.write('(');
            self.expr(expr);
            self.write(')');
        } else {
            self.expr(expr);
        }
    }

    fn machine(&mut self, Machine { depth, start, accept, transitions }: &Machine) {
        match depth {
            Some(depth) => self.write(format_args!("pushdown {{ depth {depth}; ")),
            None if transitions.iter().all(|transition| transition.actions.is_empty()) => {
                self.write("automaton { ")
            }
            None => self.write("pushdown { "),
        }
        self.write(format_args!("start {}; accept ", start.text));
        for state in accept {
            self.write(format_args!("{}, ", state.text));
        }
        for transition in transitions {
            self.write(format_args!("; {} => {}: ", transition.from.text, transition.to.text));
            self.expr(&transition.label);
            for (action, symbol) in &transition.actions {
                let verb = if *action == StackAction::Push { "push" } else { "pop" };
                self.write(format_args!(" {verb} {}", symbol.text));
            }
        }
        self.write("; }");
    }

    fn grammar(&mut self, Grammar { depth, productions }: &Grammar) {
        self.write("grammar { ");
        if let Some(depth) = depth {
            self.write(format_args!("depth {depth}; "));
        }
        for production in productions {
            self.write(format_args!("{} =>", production.name.text));
            for item in &production.body {
                self.write(' ');
                match item {
                    Item::Terminal(terminal) => self.expr(terminal),
                    Item::Variable(variable) => self.write(&variable.text),
                }
            }
            self.write("; ");
        }
        self.write('}');
    }
}
