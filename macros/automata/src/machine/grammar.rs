//! Right-linear grammars, and context-free ones up to a depth.
//!
//! A vertex is an address in the grammar and a stack of those to return to. A name that ends its
//! production has nothing to return to and pushes nothing, so a right-linear grammar needs no
//! stack.

use super::names::Names;
use super::stack::{Stack, Stacks};
use crate::error::{Error, Result};
use crate::expr::{Grammar, Item};
use crate::intern::Interner;
use crate::tree::{Graph, Node};
use crate::work::Work;

/// What to do at an address. The names come first, and then the productions' items.
enum Instruction<'a> {
    /// Go to the start of any of these productions.
    Choose(Vec<u32>),
    Read(&'a Node),
    Call(u32),
    Jump(u32),
    Return,
}

/// The grammar's graph, given the label of each of its terminals.
pub fn graph(grammar: &Grammar, labels: &[Node], work: &mut Work) -> Result<Graph> {
    let program = program(grammar, labels)?;
    let (mut stacks, mut found, mut graph) =
        (Stacks::new(grammar.depth.unwrap_or(0)), Interner::default(), Graph::new());
    found.intern(&[0, Stacks::EMPTY.0]);
    graph.connect(Graph::START, Node::Empty, Graph::vertex(0))?;
    let mut current = 0;
    while current < found.len() {
        let (address, stack) = (found.get(current)[0], Stack(found.get(current)[1]));
        let from = Graph::vertex(current);
        let mut link = |label, address, stack: Stack| {
            work.spend(60)?;
            graph.connect(from, label, Graph::vertex(found.intern(&[address, stack.0])))
        };
        match &program[address as usize] {
            Instruction::Choose(starts) => {
                starts.iter().try_for_each(|&start| link(Node::Empty, start, stack))?
            }
            &Instruction::Read(label) => link(label.clone(), address + 1, stack)?,
            &Instruction::Jump(name) => link(Node::Empty, name, stack)?,
            &Instruction::Call(name) => {
                if let Some(deeper) = stacks.push(stack, address + 1) {
                    link(Node::Empty, name, deeper)?;
                }
            }
            Instruction::Return => match stacks.pop(stack) {
                Some((caller, beneath)) => link(Node::Empty, caller, beneath)?,
                None => graph.connect(from, Node::Empty, Graph::END)?,
            },
        }
        current += 1;
    }
    Ok(graph)
}

fn program<'a>(grammar: &Grammar, labels: &'a [Node]) -> Result<Vec<Instruction<'a>>> {
    let names = check(grammar)?;
    let number = |name| names.number(name).unwrap_or_default();
    let mut program: Vec<Instruction> =
        (0..names.len().max(1)).map(|_| Instruction::Choose(Vec::new())).collect();
    let mut labels = labels.iter();
    for production in &grammar.productions {
        let start = program.len() as u32;
        if let Instruction::Choose(starts) = &mut program[number(&production.name) as usize] {
            starts.push(start);
        }
        for (position, item) in (1..).zip(&production.body) {
            program.extend(match item {
                Item::Terminal(_) => labels.next().map(Instruction::Read),
                Item::Variable(name) if position == production.body.len() => {
                    Some(Instruction::Jump(number(name)))
                }
                Item::Variable(name) => Some(Instruction::Call(number(name))),
            });
        }
        program.push(Instruction::Return);
    }
    Ok(program)
}

/// Numbers the names, if each has a rule.
pub fn check(grammar: &Grammar) -> Result<Names<'_>> {
    let names = Names::new(grammar.productions.iter().map(|production| &production.name));
    for item in grammar.productions.iter().flat_map(|production| &production.body) {
        if let Item::Variable(name) = item
            && names.number(name).is_none()
        {
            let advice = names.advice(name, "add one");
            let message = format!("the grammar has no rule for `{}`\n{advice}", name.text);
            return Err(Error::at(name.origin, message));
        }
    }
    Ok(names)
}
