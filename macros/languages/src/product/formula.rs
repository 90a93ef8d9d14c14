//! Boolean combinations of NFAs, in disjunctive normal form.
//!
//! `(a & b) - c` is one conjunction, with `a` and `b` and without `c`. Nothing is built until a
//! proof walks the conjunction's product, or a formula grows so wide that building it is cheaper.

use super::walk::Product;
use kleene_automata::alphabet::Domain;
use kleene_automata::classes::Alphabet;
use kleene_automata::context::Context;
use kleene_automata::dfa::MinimalDfa;
use kleene_automata::error::Result;
use kleene_automata::id::RuleId;
use kleene_automata::nfa::{Nfa, thompson};
use kleene_automata::tree::{Graph, Node};
use std::rc::Rc;

/// Past this many conjunctions, a formula is built into one automaton before it is combined
/// further.
const MAX_CONJUNCTIONS: usize = 16;

/// The words that all of `with` accept and none of `without`. No NFA has assertions.
#[derive(Clone, Default)]
pub(crate) struct Conjunction {
    pub(super) with: Vec<Rc<Nfa>>,
    pub(super) without: Vec<Rc<Nfa>>,
}

impl Conjunction {
    /// The words of an NFA that has no assertions.
    pub(crate) fn of(cx: &mut Context, domain: Domain, nfa: Nfa) -> Result<Self> {
        // A product of DFAs has one successor where a product of NFAs has many, so a DFA is used
        // if it is quickly found and no larger.
        let alphabet = Alphabet::new(cx, domain, &[&nfa])?;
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

    pub(super) fn alphabet(&self, cx: &mut Context, domain: Domain) -> Result<Alphabet> {
        Alphabet::new(cx, domain, &self.nfas())
    }

    pub(crate) fn nfas(&self) -> Vec<&Nfa> {
        self.with.iter().chain(&self.without).map(Rc::as_ref).collect()
    }

    pub(crate) fn product<'a>(&'a self, alphabet: &'a Alphabet) -> Product<'a> {
        Product::new(&self.with, &self.without, alphabet)
    }

    /// The whole product.
    pub(crate) fn graph(&self, cx: &mut Context, domain: Domain) -> Result<Graph> {
        let alphabet = self.alphabet(cx, domain)?;
        let labels: Vec<Node> =
            alphabet.classes.iter().map(|class| Node::Set(cx.sets.intern(class.clone()))).collect();
        let (mut product, mut graph, mut state) = (self.product(&alphabet), Graph::new(), 0);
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

/// The words of any of its conjunctions.
#[derive(Clone, Default)]
pub(crate) struct Formula(pub(crate) Vec<Conjunction>);

impl From<Conjunction> for Formula {
    fn from(conjunction: Conjunction) -> Self {
        Self(vec![conjunction])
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
        if narrow.0.len() * wide.0.len() > MAX_CONJUNCTIONS {
            return Self::from(wide.collapse(cx)?).and(narrow, cx);
        }
        let conjunctions: Vec<Conjunction> =
            self.0.iter().flat_map(|left| other.0.iter().map(|right| left.and(right))).collect();
        cx.work.spend(conjunctions.iter().map(|conjunction| 4 * conjunction.len()).sum())?;
        Ok(Self(conjunctions))
    }

    pub(crate) fn minus(&self, other: &Self, cx: &mut Context) -> Result<Self> {
        self.and(&other.complement(cx)?, cx)
    }

    pub(crate) fn complement(&self, cx: &mut Context) -> Result<Self> {
        if self.0.iter().fold(1usize, |conjunctions, conjunction| {
            conjunctions.saturating_mul(conjunction.len())
        }) > MAX_CONJUNCTIONS
        {
            return Ok(self.collapse(cx)?.complement());
        }
        self.0.iter().try_fold(Self::from(Conjunction::default()), |all, conjunction| {
            all.and(&conjunction.complement(), cx)
        })
    }

    pub(crate) fn tree(&self, cx: &mut Context) -> Result<Node> {
        Ok(Node::union(
            self.0
                .iter()
                .map(|conjunction| conjunction.graph(cx, cx.domain()).map(Node::from))
                .collect::<Result<_>>()?,
        ))
    }

    fn collapse(&self, cx: &mut Context) -> Result<Conjunction> {
        let nfa = thompson::build(&self.tree(cx)?, &mut cx.work)?;
        Conjunction::of(cx, cx.domain(), nfa)
    }
}
