//! The whole strings of an NFA with look-around, which sees only the string itself.

use super::{Origins, Unfolder, blame};
use crate::alphabet::Domain;
use crate::classes::Alphabet;
use crate::context::Context;
use crate::error::Result;
use crate::id::NfaState;
use crate::nfa::{Nfa, State};
use crate::tree::{Graph, Node};

/// A graph of the NFA's language whose labels are all sets or empty.
pub fn whole_strings(cx: &mut Context, domain: Domain, nfa: &Nfa) -> Result<Graph> {
    let mut unfolder = Unfolder::new(Alphabet::new(cx, domain, &[nfa])?);
    let unfolded = unfolder.unfold(cx, nfa, Origins::Start).map_err(blame)?;
    let (mut graph, vertex) = (Graph::new(), |state: NfaState| Graph::vertex(state.index()));
    graph.connect(Graph::START, Node::Empty, vertex(unfolded.nfa.start))?;
    for (at, &state) in unfolded.nfa.states.iter().enumerate() {
        let mut link = |label, to| graph.connect(Graph::vertex(at), label, to);
        match state {
            State::Step { set, next } => link(Node::Set(set), vertex(next))?,
            State::Accept(place) => {
                if unfolder.futures.holds_at_end(unfolded.conclusions[place.index()].condition) {
                    link(Node::Empty, Graph::END)?;
                }
            }
            _ => state.successors().try_for_each(|next| link(Node::Empty, vertex(next)))?,
        }
    }
    Ok(graph)
}
