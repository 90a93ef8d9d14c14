//! The meaning of a language expression.
//!
//! The regular operators build one tree, in which an anchor sees past its own operand. Everything
//! else works on whole-string languages, and leaves a graph without anchors in the tree.

mod whole;

pub use whole::closed_nfa;
pub(crate) use whole::{close, operand, truthfully, without_looks};

use crate::product::Formula;
use kleene_automata::context::Context;
use kleene_automata::dfa::MinimalDfa;
use kleene_automata::error::{Error, Result};
use kleene_automata::expr::{Expr, Form, Operator};
use kleene_automata::id::Origin;
use kleene_automata::machine::{automaton, grammar};
use kleene_automata::nfa::{Nfa, thompson};
use kleene_automata::options::Options;
use kleene_automata::syntax::pattern::Source;
use kleene_automata::syntax::textbook::{self, Letters};
use kleene_automata::tree::{GroupMode, Lowering, Node};

/// The whole pipeline, from an expression to its minimal DFA.
pub(crate) fn minimal_dfa(cx: &mut Context, expr: &Expr) -> Result<MinimalDfa> {
    let nfa = nfa(cx, expr)?;
    MinimalDfa::new(cx, &nfa).map_err(|error| error.or_at(expr.origin))
}

/// An NFA of the expression's whole strings, without assertions.
pub(crate) fn nfa(cx: &mut Context, expr: &Expr) -> Result<Nfa> {
    let node = tree(cx, expr)?;
    closed_nfa(cx, &node).map_err(|error| error.or_at(expr.origin))
}

pub fn tree(cx: &mut Context, expr: &Expr) -> Result<Node> {
    match &expr.form {
        Form::Pattern(text) => pattern(cx, &Source::new(text, cx.flags), expr.origin),
        Form::Literal(text) if cx.flags.ignores_case() => {
            pattern(cx, &Source::of_literal(text, cx.flags), expr.origin)
        }
        Form::Literal(text) => {
            Ok(Lowering::new(cx, cx.domain(), GroupMode::Drop).literal(text.as_bytes()))
        }
        Form::Textbook { .. } => in_textbook(cx, expr, tree),
        Form::Group(_, inner) => tree(cx, inner),
        Form::Flags(setting, inner) => cx.inside(*setting, |cx| tree(cx, inner)),
        Form::Chain(Operator::Concat, operands) => trees(cx, operands).map(Node::concat),
        Form::Chain(Operator::Union, operands) => trees(cx, operands).map(Node::union),
        Form::Repeat { inner, min, max } => tree(cx, inner).map(|inner| inner.repeat(*min, *max)),
        Form::Chain(..) | Form::Complement(_) => {
            formula(cx, expr).and_then(|formula| formula.tree(cx))
        }
        Form::Reverse(inner) => reverse(cx, inner),
        Form::Containing(inner) => containing(cx, inner),
        Form::Machine(_) | Form::Grammar(_) => written_out(cx, expr),
    }
    .map_err(|error| error.or_at(expr.origin))
}

fn pattern(cx: &mut Context, source: &Source, origin: Origin) -> Result<Node> {
    let parsed = source.parse_sharing(cx.options.bytes, origin, &mut cx.leaves, &mut cx.work)?;
    Lowering::new(cx, cx.domain(), GroupMode::Drop).pattern(&parsed.hir)
}

/// Course notation has no flags.
fn in_textbook<T>(
    cx: &mut Context,
    expr: &Expr,
    meaning: fn(&mut Context, &Expr) -> Result<T>,
) -> Result<T> {
    let (read, flags) =
        (read_textbook(expr, cx.options, Letters::Missing)?, std::mem::take(&mut cx.flags));
    let result = meaning(cx, &read);
    cx.flags = flags;
    result
}

fn trees<'a>(cx: &mut Context, exprs: impl IntoIterator<Item = &'a Expr>) -> Result<Vec<Node>> {
    let mut nodes = Vec::new();
    for expr in exprs {
        cx.work.spend(100)?;
        nodes.push(tree(cx, expr)?);
    }
    Ok(nodes)
}

fn reverse(cx: &mut Context, inner: &Expr) -> Result<Node> {
    let nfa = thompson::build(&tree(cx, inner)?, &mut cx.work)?;
    Ok(without_looks(cx, &nfa)?.reversed().into())
}

fn containing(cx: &mut Context, inner: &Expr) -> Result<Node> {
    let anything = Node::Set(cx.sets.intern(cx.domain().universe())).repeat(0, None);
    let parts = vec![anything.clone(), tree(cx, inner)?, anything];
    close(cx, Node::concat(parts))
}

/// Refuses a context-free language.
pub(crate) fn expect_regular(expr: &Expr) -> Result<()> {
    let Some(name) = expr.form.unbounded_nesting() else { return Ok(()) };
    let (kind, cause) = match expr.form {
        Form::Grammar(_) => ("grammar", "does not end its rule"),
        _ => ("pushdown", "goes on a stack with no bound"),
    };
    let message = format!(
        "this `{kind}` is context-free, since `{}` {cause}, and only a regular language can stand here\n\
         no finite automaton can follow nesting of any depth, and whether two such languages are equal, or \
         share a word, is undecidable\n\
         begin it with a bound on nesting, such as `depth 8;`\n\
         without one it can be the whole first operand of `assert_accepts!`, `assert_rejects!`, \
         `assert_empty!`, `assert_finite!`, `assert_subset!` or `assert_disjoint!`",
        name.text
    );
    Err(Error::at(name.origin, message))
}

fn written_out(cx: &mut Context, expr: &Expr) -> Result<Node> {
    expect_regular(expr)?;
    let labels = trees(cx, expr.operands())?;
    let graph = match &expr.form {
        Form::Machine(machine) => automaton::graph(machine, &labels, &mut cx.work)?,
        Form::Grammar(grammar) => grammar::graph(grammar, &labels, &mut cx.work)?,
        _ => return tree(cx, expr),
    };
    close(cx, graph.into())
}

/// The expression with its outermost Boolean operators left for a proof to explore lazily.
pub(crate) fn formula(cx: &mut Context, expr: &Expr) -> Result<Formula> {
    let is_boolean = |expr: &Expr| match expr.form {
        Form::Chain(operator, _) => !matches!(operator, Operator::Concat | Operator::Union),
        _ => matches!(expr.form, Form::Complement(_)),
    };
    match &expr.form {
        Form::Textbook { .. } => in_textbook(cx, expr, formula),
        Form::Group(_, inner) if is_boolean(inner) => formula(cx, inner),
        Form::Flags(setting, inner) => cx.inside(*setting, |cx| formula(cx, inner)),
        Form::Complement(inner) => formula(cx, inner).and_then(|inner| inner.complement(cx)),
        Form::Chain(Operator::Union, operands) if operands.iter().any(is_boolean) => {
            fold(cx, Operator::Union, operands)
        }
        Form::Chain(operator, operands) if is_boolean(expr) => fold(cx, *operator, operands),
        _ => tree(cx, expr).and_then(|node| operand(cx, &node)).map(Formula::from),
    }
    .map_err(|error| error.or_at(expr.origin))
}

fn fold(cx: &mut Context, operator: Operator, operands: &[Expr]) -> Result<Formula> {
    let Some((first, rest)) = operands.split_first() else { return Ok(Formula::default()) };
    let mut left = formula(cx, first)?;
    for expr in rest {
        let right = formula(cx, expr)?;
        left = match operator {
            Operator::Intersection => left.and(&right, cx)?,
            Operator::Difference => left.minus(&right, cx)?,
            Operator::SymmetricDifference => left.minus(&right, cx)?.or(right.minus(&left, cx)?),
            Operator::Union | Operator::Concat => left.or(right),
        };
    }
    Ok(left)
}

fn read_textbook(expr: &Expr, options: &Options, otherwise: Letters) -> Result<Expr> {
    let Form::Textbook { notation, alphabet } = &expr.form else { return Ok(expr.clone()) };
    let letters = alphabet
        .as_ref()
        .or(options.alphabet.as_ref())
        .map_or(otherwise, |letters| Letters::Given(letters));
    textbook::parse(notation, letters, expr.origin)
}

/// Finds the mistakes in a definition that do not depend on how it will be used.
pub fn check_definition(expr: &Expr) -> Result<()> {
    let options = Options::default();
    let mut cx = Context::new(&options);
    expr.walk_with_flags().try_for_each(|(expr, setting)| match &expr.form {
        Form::Pattern(text) => Source::new(text, setting)
            .parse_sharing(true, expr.origin, &mut cx.leaves, &mut cx.work)
            .map(drop),
        Form::Textbook { .. } => read_textbook(expr, &options, Letters::Deferred).map(drop),
        Form::Machine(machine) => automaton::check(machine).map(drop),
        Form::Grammar(grammar) => grammar::check(grammar).map(drop),
        _ => Ok(()),
    })
}

/// Whether the operands of an assertion or a conversion are over bytes, as their literals tell.
pub fn infer_bytes<'a>(operands: impl IntoIterator<Item = &'a Expr>) -> Result<bool> {
    let mut first_is_bytes = None;
    for expr in operands.into_iter().flat_map(Expr::walk) {
        let is_bytes = expr.is_byte_string();
        // Literal text means the same either way, but a pattern has Unicode on or off.
        if (is_bytes || matches!(expr.form, Form::Pattern(_)))
            && *first_is_bytes.get_or_insert(is_bytes) != is_bytes
        {
            return Err(Error::at(
                expr.origin,
                "`str` and byte patterns are mixed here\n\
                 write them all one way, or add the option `bytes = true` to read them all over bytes",
            ));
        }
    }
    Ok(first_is_bytes == Some(true))
}
