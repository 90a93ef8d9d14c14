//! A context-free language as a recursive transition network: NFAs whose edges may call each other.
//!
//! A grammar has a procedure for each name. A pushdown has one for each pair of a state that a push
//! leads to and a state that a pop leaves: the words that go from one to the other and put the stack
//! back as they found it. Each pattern is a procedure too, unless it is a single class.

use crate::language::tree;
use kleene_automata::context::Context;
use kleene_automata::error::{Error, Result};
use kleene_automata::expr::{Expr, Form, Grammar, Item, Machine, StackAction};
use kleene_automata::id::{ProcedureId, SetId, Vertex};
use kleene_automata::intern::Interner;
use kleene_automata::limits::{Limit, MAX_NFA_STATES};
use kleene_automata::machine::{automaton, grammar};
use kleene_automata::nfa::{State, thompson};
use kleene_automata::tree::Node;
use kleene_automata::work::Work;

#[derive(Clone, Copy)]
pub(super) enum Passage {
    Skip,
    Read(SetId),
    Call(ProcedureId),
}

#[derive(Clone, Copy)]
pub(super) struct Procedure {
    pub(super) entry: Vertex,
    pub(super) exit: Vertex,
}

/// No vertex is in two procedures.
#[derive(Default)]
pub(crate) struct Network {
    pub(super) edges: Vec<Vec<(Passage, Vertex)>>,
    /// For each vertex, the procedure that it is the exit of.
    pub(super) ends: Vec<Option<ProcedureId>>,
    pub(super) procedures: Vec<Procedure>,
    pub(super) main: ProcedureId,
}

pub(crate) fn is_context_free(expr: &Expr) -> bool {
    match &expr.form {
        Form::Flags(_, inner) | Form::Group(_, inner) => is_context_free(inner),
        form => form.unbounded_nesting().is_some(),
    }
}

impl Network {
    /// `None` for a regular language.
    pub(crate) fn of(cx: &mut Context, expr: &Expr) -> Result<Option<Self>> {
        if !is_context_free(expr) {
            return Ok(None);
        } else if let Form::Flags(_, inner) | Form::Group(_, inner) = &expr.form {
            return cx.inside(expr.form.setting(), |cx| Self::of(cx, inner));
        }
        let (mut network, mut labels) = (Self::default(), Vec::new());
        for pattern in expr.operands() {
            labels.push(network.pattern(cx, pattern)?);
        }
        network.main = ProcedureId::new(network.procedures.len());
        match &expr.form {
            Form::Grammar(grammar) => network.grammar(grammar, &labels)?,
            Form::Machine(machine) => {
                network.pushdown(&Hops::new(machine, &labels)?, &mut cx.work)?
            }
            _ => return Ok(None),
        }
        Ok(Some(network))
    }

    pub(super) fn entry(&self, procedure: ProcedureId) -> Vertex {
        self.procedures[procedure.index()].entry
    }

    fn vertex(&mut self) -> Result<Vertex> {
        if self.edges.len() >= MAX_NFA_STATES {
            return Err(Limit::NfaStates.into());
        }
        self.edges.push(Vec::new());
        self.ends.push(None);
        Ok(Vertex::new(self.edges.len() - 1))
    }

    fn procedure(&mut self) -> Result<Procedure> {
        let procedure = Procedure { entry: self.vertex()?, exit: self.vertex()? };
        self.ends[procedure.exit.index()] = Some(ProcedureId::new(self.procedures.len()));
        self.procedures.push(procedure);
        Ok(procedure)
    }

    fn link(&mut self, from: Vertex, label: Passage, to: Vertex) {
        self.edges[from.index()].push((label, to));
    }

    fn pattern(&mut self, cx: &mut Context, pattern: &Expr) -> Result<Passage> {
        let nfa = match tree(cx, pattern)? {
            Node::Empty => return Ok(Passage::Skip),
            Node::Set(set) if !cx.sets[set].is_empty() => return Ok(Passage::Read(set)),
            node => thompson::build(&node, &mut cx.work)?,
        };
        if nfa.has_assertions() {
            let message = "a context-free language cannot have an anchor, `\\b`, look-around or an atomic group, since its \
                patterns do not see the text around them\n\
                drop that, or begin the language with a bound on nesting, such as `depth 8;`";
            return Err(Error::at(pattern.origin, message));
        }
        let (procedure, first) = (self.procedure()?, self.edges.len() as u32);
        for &state in &nfa.states {
            let from = self.vertex()?;
            match state {
                State::Step { set, .. } if cx.sets[set].is_empty() => {}
                State::Step { set, next } => {
                    self.link(from, Passage::Read(set), Vertex(first + next.0))
                }
                State::Accept(_) => self.link(from, Passage::Skip, procedure.exit),
                _ => state
                    .successors()
                    .for_each(|next| self.link(from, Passage::Skip, Vertex(first + next.0))),
            }
        }
        self.link(procedure.entry, Passage::Skip, Vertex(first + nfa.start.0));
        Ok(Passage::Call(ProcedureId::new(self.procedures.len() - 1)))
    }

    fn grammar(&mut self, grammar: &Grammar, labels: &[Passage]) -> Result<()> {
        let (names, main, mut labels) = (grammar::check(grammar)?, self.main, labels.iter());
        let named = |name| ProcedureId(main.0 + names.number(name).unwrap_or_default());
        for _ in 0..names.len() {
            self.procedure()?;
        }
        for production in &grammar.productions {
            let Procedure { entry: mut from, exit } =
                self.procedures[named(&production.name).index()];
            for item in &production.body {
                let label = match item {
                    Item::Terminal(_) => labels.next().copied().unwrap_or(Passage::Skip),
                    Item::Variable(name) => Passage::Call(named(name)),
                };
                let to = self.vertex()?;
                self.link(std::mem::replace(&mut from, to), label, to);
            }
            self.link(from, Passage::Skip, exit);
        }
        Ok(())
    }

    fn pushdown(&mut self, hops: &Hops, work: &mut Work) -> Result<()> {
        let mut spans = Interner::default();
        spans.intern(&[hops.start, hops.end]);
        while let done = self.procedures.len() - self.main.index()
            && done < spans.len()
        {
            let (procedure, start, goal) =
                (self.procedure()?, spans.get(done)[0], spans.get(done)[1]);
            let (mut states, first) = (Interner::default(), self.edges.len());
            let vertex_of =
                |states: &mut Interner, state| Vertex::new(first + states.intern(&[state]));
            self.link(procedure.entry, Passage::Skip, vertex_of(&mut states, start));
            while self.edges.len() - first < states.len() {
                let state = states.get(self.edges.len() - first)[0];
                let from = self.vertex()?;
                self.edges[from.index()]
                    .extend((state == goal).then_some((Passage::Skip, procedure.exit)));
                for &(hop, to) in &hops.leaving[state as usize] {
                    let (label, pops) = match hop {
                        Hop::Along(label) => (Some(label), &[][..]),
                        Hop::Push(symbol) => (None, &hops.pops[symbol as usize][..]),
                    };
                    work.spend(200 * (1 + pops.len()))?;
                    label
                        .into_iter()
                        .for_each(|label| self.link(from, label, vertex_of(&mut states, to)));
                    for &[before, after] in pops {
                        let inner =
                            ProcedureId::new(self.main.index() + spans.intern(&[to, before]));
                        self.link(from, Passage::Call(inner), vertex_of(&mut states, after));
                    }
                }
            }
        }
        Ok(())
    }
}

#[derive(Clone, Copy)]
enum Hop {
    Along(Passage),
    Push(u32),
}

/// A pushdown with more states, so that each transition does one thing, and one state accepts.
struct Hops {
    leaving: Vec<Vec<(Hop, u32)>>,
    /// For each stack symbol, the two ends of each transition that pops it.
    pops: Vec<Vec<[u32; 2]>>,
    start: u32,
    end: u32,
}

impl Hops {
    fn new(machine: &Machine, labels: &[Passage]) -> Result<Self> {
        let (states, symbols) = automaton::check(machine)?;
        let state = |name| states.number(name).unwrap_or_default();
        let (mut leaving, end) = (vec![Vec::new(); states.len() + 1], states.len() as u32);
        let mut pops = vec![Vec::new(); symbols.len()];
        for name in &machine.accept {
            leaving[state(name) as usize].push((Hop::Along(Passage::Skip), end));
        }
        for (transition, &label) in machine.transitions.iter().zip(labels) {
            let between = leaving.len()..leaving.len() + transition.actions.len();
            leaving.resize(between.end, Vec::new());
            let path = between
                .map(|vertex| vertex as u32)
                .chain([state(&transition.to)])
                .collect::<Vec<_>>();
            leaving[state(&transition.from) as usize].push((Hop::Along(label), path[0]));
            for ((action, name), ends) in transition.actions.iter().zip(path.windows(2)) {
                let symbol = symbols.number(name).unwrap_or_default();
                match action {
                    StackAction::Push => {
                        leaving[ends[0] as usize].push((Hop::Push(symbol), ends[1]))
                    }
                    StackAction::Pop => pops[symbol as usize].push([ends[0], ends[1]]),
                }
            }
        }
        Ok(Self { leaving, pops, start: state(&machine.start), end })
    }
}
