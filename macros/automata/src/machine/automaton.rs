//! Finite and pushdown automata.
//!
//! With a bound on its stack, a pushdown automaton has finitely many configurations, and they are
//! the vertices of the graph. A finite automaton is the case in which the stack stays empty.

use super::names::Names;
use super::stack::{Stack, Stacks};
use crate::error::{Error, Result};
use crate::expr::{Machine, StackAction, Transition};
use crate::intern::Interner;
use crate::tree::{Graph, Node};
use crate::work::Work;

/// The machine's graph, given the label of each of its transitions.
pub fn graph(machine: &Machine, labels: &[Node], work: &mut Work) -> Result<Graph> {
    let (states, symbols) = check(machine)?;
    let state = |name| states.number(name).unwrap_or_default();
    let mut leaving = vec![Vec::new(); states.len()];
    for (transition, label) in machine.transitions.iter().zip(labels) {
        let actions = transition
            .actions
            .iter()
            .map(|(action, name)| (*action, symbols.number(name).unwrap_or_default()));
        leaving[state(&transition.from) as usize].push((
            actions.collect::<Vec<_>>(),
            label,
            state(&transition.to),
        ));
    }
    let mut accepts = vec![false; states.len()];
    for name in &machine.accept {
        accepts[state(name) as usize] = true;
    }

    let (mut stacks, mut found, mut graph) =
        (Stacks::new(machine.depth.unwrap_or(0)), Interner::default(), Graph::new());
    found.intern(&[state(&machine.start), Stacks::EMPTY.0]);
    graph.connect(Graph::START, Node::Empty, Graph::vertex(0))?;
    let mut current = 0;
    while current < found.len() {
        let (from, stack) = (found.get(current)[0] as usize, Stack(found.get(current)[1]));
        if accepts[from] && stack == Stacks::EMPTY {
            graph.connect(Graph::vertex(current), Node::Empty, Graph::END)?;
        }
        for (actions, label, to) in &leaving[from] {
            work.spend(40 + 30 * actions.len())?;
            let after = actions.iter().try_fold(stack, |stack, &(action, symbol)| match action {
                StackAction::Push => stacks.push(stack, symbol),
                StackAction::Pop => {
                    stacks.pop(stack).filter(|top| top.0 == symbol).map(|top| top.1)
                }
            });
            if let Some(after) = after {
                graph.connect(
                    Graph::vertex(current),
                    (*label).clone(),
                    Graph::vertex(found.intern(&[*to, after.0])),
                )?;
            }
        }
        current += 1;
    }
    Ok(graph)
}

/// Numbers the states and the stack symbols. Neither is declared, so a misspelling shows only as a
/// name that nothing else mentions.
pub fn check(machine: &Machine) -> Result<(Names<'_>, Names<'_>)> {
    let ends = || machine.transitions.iter().flat_map(|Transition { from, to, .. }| [from, to]);
    let declared = || std::iter::once(&machine.start).chain(&machine.accept);
    let (states, linked) = (Names::new(declared().chain(ends())), Names::new(ends()));
    let is_trivial = |name: &crate::expr::Name| {
        machine.transitions.is_empty() && name.text == machine.start.text
    };
    if let Some(name) = declared().find(|name| linked.number(name).is_none() && !is_trivial(name)) {
        let advice = linked.advice(name, "give it a transition");
        return Err(Error::at(
            name.origin,
            format!("the state `{}` is in no transition\n{advice}", name.text),
        ));
    }
    for Transition { from, to, .. } in &machine.transitions {
        for (name, fault, remedy) in [
            (
                to,
                "is entered, but never left or accepted",
                "drop the transition: what has none is rejected",
            ),
            (from, "is left, but never entered", "add a transition to it"),
        ] {
            if states.mentions(name) == 1 {
                let advice = states.advice(name, remedy);
                return Err(Error::at(
                    name.origin,
                    format!("the state `{}` {fault}\n{advice}", name.text),
                ));
            }
        }
    }

    let symbols = |wanted| {
        let actions = machine.transitions.iter().flat_map(|transition| &transition.actions);
        actions.filter(move |(action, _)| *action == wanted).map(|(_, name)| name)
    };
    let (pushed, popped) =
        (Names::new(symbols(StackAction::Push)), Names::new(symbols(StackAction::Pop)));
    for (action, others, fault, remedy) in [
        (StackAction::Pop, &pushed, "is popped, but never pushed", "push it somewhere"),
        (
            StackAction::Push,
            &popped,
            "is pushed, but never popped",
            "pop it: only an empty stack accepts",
        ),
    ] {
        if let Some(name) = symbols(action).find(|name| others.number(name).is_none()) {
            let advice = others.advice(name, remedy);
            return Err(Error::at(
                name.origin,
                format!("the symbol `{}` {fault}\n{advice}", name.text),
            ));
        }
    }
    Ok((states, pushed))
}
