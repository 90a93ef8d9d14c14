//! Boolean combinations of NFAs, in disjunctive normal form.
//!
//! `(a & b) - c` is one term, with `a` and `b` and without `c`. Nothing is built until a proof
//! walks the term's product, or a formula grows so wide that building it is cheaper.

use super::product::Product;
use crate::alphabet::Alphabet;
use crate::context::Context;
use crate::dfa::MinimalDfa;
use crate::error::Result;
use crate::id::RuleId;
use crate::language::closed_nfa;
use crate::nfa::{Nfa, thompson};
use crate::tree::{Graph, Node};
use std::rc::Rc;

/// Past this many terms, a formula is built into one automaton before it is combined further.
const MAX_TERMS: usize = 16;

/// The words that all of `with` accept and none of `without`. No NFA has assertions.
#[derive(Clone, Default)]
pub(crate) struct Term {
    pub(super) with: Vec<Rc<Nfa>>,
    pub(super) without: Vec<Rc<Nfa>>,
}

impl Term {
    /// The whole strings of `node`.
    pub(crate) fn of(cx: &mut Context, node: &Node) -> Result<Self> {
        let nfa = closed_nfa(cx, node)?;
        // A product of DFAs has one successor where a product of NFAs has many, so a DFA is used
        // if it is quickly found and no larger.
        let alphabet = Alphabet::new(cx, &[&nfa])?;
        let (size, budget) =
            (nfa.states.len(), (20_000 + 2_000 * nfa.states.len() as u64).min(5_000_000));
        let nfa =
            match cx.work.attempt(budget, |work| MinimalDfa::within(&nfa, &alphabet, size, work)) {
                Some(minimal) => {
                    let graph = minimal.graph(cx, RuleId(0), |cx, symbols| {
                        Ok(Node::Set(cx.sets.intern(symbols)))
                    })?;
                    thompson::build(&graph.into(), &mut cx.work)?
                }
                None => nfa,
            };
        Ok(Self { with: vec![Rc::new(nfa)], without: Vec::new() })
    }

    pub(crate) fn and(&self, other: &Self) -> Self {
        Self {
            with: [&self.with[..], &other.with].concat(),
            without: [&self.without[..], &other.without].concat(),
        }
    }

    pub(super) fn alphabet(&self, cx: &mut Context) -> Result<Alphabet> {
        Alphabet::new(
            cx,
            &self.with.iter().chain(&self.without).map(Rc::as_ref).collect::<Vec<_>>(),
        )
    }

    /// The whole product.
    pub(crate) fn graph(&self, cx: &mut Context) -> Result<Graph> {
        let alphabet = self.alphabet(cx)?;
        let labels: Vec<Node> =
            alphabet.classes.iter().map(|class| Node::Set(cx.sets.intern(class.clone()))).collect();
        let (mut product, mut graph, mut state) = (Product::new(self, &alphabet), Graph::new(), 0);
        graph.connect(Graph::START, Node::Empty, Graph::vertex(0))?;
        while state < product.len() {
            let (accepts, moves) = product.expand(state, &mut cx.work)?;
            if accepts {
                graph.connect(Graph::vertex(state), Node::Empty, Graph::END)?;
            }
            for (class, next) in moves {
                graph.connect(
                    Graph::vertex(state),
                    labels[class.index()].clone(),
                    Graph::vertex(next),
                )?;
            }
            state += 1;
        }
        Ok(graph)
    }

    fn len(&self) -> usize {
        self.with.len() + self.without.len()
    }

    /// De Morgan's law.
    fn complement(&self) -> Formula {
        let without =
            self.with.iter().map(|nfa| Self { with: Vec::new(), without: vec![nfa.clone()] });
        let with =
            self.without.iter().map(|nfa| Self { with: vec![nfa.clone()], without: Vec::new() });
        Formula(without.chain(with).collect())
    }
}

/// The words of any of its terms.
#[derive(Clone, Default)]
pub(crate) struct Formula(pub(super) Vec<Term>);

impl From<Term> for Formula {
    fn from(term: Term) -> Self {
        Self(vec![term])
    }
}

impl Formula {
    pub(crate) fn or(mut self, other: Self) -> Self {
        self.0.extend(other.0);
        self
    }

    pub(crate) fn and(&self, other: &Self, cx: &mut Context) -> Result<Self> {
        let (narrow, wide) =
            if self.0.len() <= other.0.len() { (self, other) } else { (other, self) };
        if narrow.0.len() * wide.0.len() > MAX_TERMS {
            return Self::from(wide.collapse(cx)?).and(narrow, cx);
        }
        let terms: Vec<Term> =
            self.0.iter().flat_map(|left| other.0.iter().map(|right| left.and(right))).collect();
        cx.work.spend(terms.iter().map(|term| 4 * term.len()).sum())?;
        Ok(Self(terms))
    }

    pub(crate) fn minus(&self, other: &Self, cx: &mut Context) -> Result<Self> {
        self.and(&other.complement(cx)?, cx)
    }

    pub(crate) fn complement(&self, cx: &mut Context) -> Result<Self> {
        if self.0.iter().fold(1usize, |terms, term| terms.saturating_mul(term.len())) > MAX_TERMS {
            return Ok(self.collapse(cx)?.complement());
        }
        self.0
            .iter()
            .try_fold(Self::from(Term::default()), |all, term| all.and(&term.complement(), cx))
    }

    pub(crate) fn tree(&self, cx: &mut Context) -> Result<Node> {
        Ok(Node::union(
            self.0.iter().map(|term| term.graph(cx).map(Node::from)).collect::<Result<_>>()?,
        ))
    }

    fn collapse(&self, cx: &mut Context) -> Result<Term> {
        let node = self.tree(cx)?;
        Term::of(cx, &node)
    }
}
