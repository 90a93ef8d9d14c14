//! A lexer's rule, as a tree in which priorities count if it has a lazy repeat.

use crate::language::{minimal_dfa, tree};
use kleene_automata::context::Context;
use kleene_automata::error::{Error, Result};
use kleene_automata::expr::{Expr, Form, Operator};
use kleene_automata::id::RuleId;
use kleene_automata::tree::{Node, Repeat};
use std::rc::Rc;

/// One rule of a lexer.
#[derive(Clone, Debug)]
pub struct Rule {
    /// What messages call it.
    pub name: String,
    /// The words that it matches.
    pub language: Expr,
}

#[derive(Clone)]
pub(super) struct RuleTree {
    pub(super) node: Node,
    pub(super) is_lazy: bool,
    pub(super) has_looks: bool,
}

impl RuleTree {
    pub(super) fn new(
        cx: &mut Context,
        language: &Expr,
        warnings: &mut Vec<Error>,
    ) -> Result<Self> {
        let mut node = tree(cx, language)?;
        let is_lazy = has(&node, is_lazy_repeat);
        if is_lazy && !matches!(language.form, Form::Pattern(_)) {
            node = with_priorities(cx, language)?;
        }
        warn_of_lost_laziness(cx, language, true, warnings);
        Ok(Self { has_looks: has(&node, |node| matches!(node, Node::Look(_))), node, is_lazy })
    }
}

fn is_lazy_repeat(node: &Node) -> bool {
    matches!(node, Node::Repeat(repeat) if !repeat.greedy && repeat.max != Some(repeat.min))
}

/// A graph is a whole-string language, so what is inside one does not count.
fn has(node: &Node, is_wanted: fn(&Node) -> bool) -> bool {
    is_wanted(node)
        || match node {
            Node::Concat(parts) | Node::Union(parts) => parts.iter().any(|own| has(own, is_wanted)),
            Node::Repeat(repeat) => has(&repeat.inner, is_wanted),
            Node::Group(_, inner) => has(inner, is_wanted),
            Node::Empty | Node::Set(_) | Node::Look(_) | Node::Graph(_) => false,
        }
}

/// The tree with the priorities of the pattern that it spells out. Any other part prefers its longest word.
fn with_priorities(cx: &mut Context, expr: &Expr) -> Result<Node> {
    if let Form::Pattern(_) | Form::Literal(_) = expr.form {
        return tree(cx, expr);
    } else if !expr.form.has_priorities() {
        return minimal_dfa(cx, expr)?
            .graph(cx, RuleId(0), |cx, symbols| Ok(Node::Set(cx.sets.intern(symbols))))
            .map(Node::from);
    }
    let mut parts = Vec::new();
    for operand in expr.operands() {
        parts.push(cx.inside(expr.form.setting(), |cx| with_priorities(cx, operand))?);
    }
    Ok(match expr.form {
        Form::Chain(Operator::Union, _) => Node::union(parts),
        Form::Repeat { min, max, .. } => {
            let inner = Node::concat(parts);
            Node::Repeat(Rc::new(Repeat { inner, min, max, greedy: true, nullable: true }))
        }
        _ => Node::concat(parts),
    })
}

fn warn_of_lost_laziness(cx: &mut Context, expr: &Expr, is_kept: bool, warnings: &mut Vec<Error>) {
    if let Form::Pattern(text) = &expr.form
        && !is_kept
        && (text.as_bytes().contains(&b'?') || cx.flags != Default::default())
        && cx.aside(|cx| tree(cx, expr)).is_some_and(|node| has(&node, is_lazy_repeat))
    {
        let message = "this lazy repeat is read as a greedy one, since only `+`, `|` and `repeat` keep a \
            pattern's priorities\ndrop its `?`, or say with a class or with `!` what it must not run over";
        warnings.push(Error::at(expr.origin, message));
    }
    for operand in expr.operands() {
        let is_kept = is_kept && expr.form.has_priorities();
        cx.inside(expr.form.setting(), |cx| warn_of_lost_laziness(cx, operand, is_kept, warnings));
    }
}
