//! A lexer's rule, as a tree in which priorities count if it has a lazy repeat.

use crate::language::{minimal_dfa, tree};
use kleene_automata::alphabet::Domain;
use kleene_automata::context::Context;
use kleene_automata::error::{Error, Result};
use kleene_automata::expr::{Expr, Form, Operator};
use kleene_automata::id::{Origin, RuleId};
use kleene_automata::nfa::thompson::{self, Direction};
use kleene_automata::nfa::{Nfa, annotation};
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
    pub(super) origin: Origin,
    pub(super) is_lazy: bool,
    /// Whether it has an anchor or `\b` outside any look-around or atomic group.
    pub(super) has_looks: bool,
    pub(super) looks_around: bool,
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
        let has_looks = has(&node, |node| matches!(node, Node::Look(_)));
        let looks_around = has(&node, |node| matches!(node, Node::Around(_) | Node::Atomic(_)));
        Ok(Self { node, origin: language.origin, is_lazy, has_looks, looks_around })
    }
}

fn is_lazy_repeat(node: &Node) -> bool {
    matches!(node, Node::Repeat(repeat) if !repeat.greedy && repeat.max != Some(repeat.min))
}

/// A graph is a whole-string language, so what is inside one does not count.
fn has(node: &Node, is_wanted: fn(&Node) -> bool) -> bool {
    is_wanted(node)
        || match node {
            Node::Concat(parts) | Node::Union(parts) => {
                parts.iter().any(|part| has(part, is_wanted))
            }
            Node::Repeat(repeat) => has(&repeat.inner, is_wanted),
            Node::Group(_, inner) => has(inner, is_wanted),
            Node::Empty
            | Node::Set(_)
            | Node::Look(_)
            | Node::Around(_)
            | Node::Atomic(_)
            | Node::Graph(_) => false,
        }
}

/// As if each look-around held, and no group were atomic.
pub(super) fn without_look_around(node: &Node) -> Node {
    let each = |parts: &[Node]| parts.iter().map(without_look_around).collect::<Vec<_>>();
    match node {
        Node::Around(_) => Node::Empty,
        Node::Concat(parts) => Node::concat(each(parts)),
        Node::Union(parts) => Node::union(each(parts)),
        Node::Repeat(repeat) => {
            Node::Repeat(Rc::new(Repeat { inner: without_look_around(&repeat.inner), ..**repeat }))
        }
        Node::Group(_, inner) => without_look_around(inner),
        Node::Atomic(atomic) => without_look_around(&atomic.body),
        Node::Empty | Node::Set(_) | Node::Look(_) | Node::Graph(_) => node.clone(),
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

/// The NFA of all the rules, and symbols that show all that their assertions see of the whole text.
pub(super) fn nfa_in_text(cx: &mut Context, rules: &[RuleTree]) -> Result<(Nfa, Domain)> {
    let nodes: Vec<Node> = rules.iter().map(|rule| rule.node.clone()).collect();
    let mut nfa = thompson::build_rules(&nodes, Direction::Forward, &mut cx.work)?;
    let mut reads_ascii = true;
    nfa.for_each_set(&mut |set| reads_ascii &= cx.sets[set].is_ascii());
    let domain = match (cx.domain(), nfa.looks.contains_word_unicode()) {
        (Domain::Bytes, true) => Domain::AnnotatedBytes,
        (Domain::Bytes, false) => Domain::Bytes,
        (_, false) if reads_ascii => Domain::Bytes,
        _ if cx.options.bytes => Domain::LossyChars,
        _ => Domain::Chars,
    };
    if domain == Domain::AnnotatedBytes {
        annotation::widen(cx, &mut nfa);
    }
    Ok((nfa, domain))
}
