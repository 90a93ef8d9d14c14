//! Removes assertions from an NFA, keeping the whole strings that it accepts.
//!
//! A state of the result remembers the kind of the last symbol and the kinds that the next may
//! have. An assertion then only narrows the second: after `a\b`, the next symbol is no word.

use super::{Nfa, State};
use crate::alphabet::{Domain, Kind, holds, kinds};
use crate::context::Context;
use crate::error::Result;
use crate::id::{NfaState, SetId};
use crate::intern::Interner;
use crate::tree::{Graph, Node};

const ANY_KIND: u32 = (1 << Kind::ALL.len()) - 1;

/// A graph of the NFA's language whose labels are all sets or empty. The symbols of `domain` must
/// show all that its assertions see, which plain bytes do not for a Unicode word boundary.
pub(crate) fn remove(cx: &mut Context, domain: Domain, nfa: &Nfa) -> Result<Graph> {
    let kinds = kinds(nfa.looks, domain);
    let mut parts_of: Vec<Option<Vec<(Kind, SetId, Kind)>>> = vec![None; cx.sets.len()];
    let mut found = Interner::default();
    let mut graph = Graph::new();
    found.intern(&[nfa.start.0, Kind::Edge as u32, ANY_KIND]);
    graph.connect(Graph::START, Node::Empty, Graph::vertex(0))?;

    let mut current = 0;
    while current < found.len() {
        cx.work.spend(60)?;
        let key = found.get(current);
        let (state, behind, allowed) =
            (nfa.states[key[0] as usize], Kind::ALL[key[1] as usize], key[2]);
        let allows = |kind: Kind| allowed & (1 << kind as u32) != 0;
        let from = Graph::vertex(current);
        let mut link = |label, next: NfaState, behind: Kind, allowed| {
            graph.connect(
                from,
                label,
                Graph::vertex(found.intern(&[next.0, behind as u32, allowed])),
            )
        };
        match state {
            State::Step { set, next } => {
                let parts = parts_of[set.index()].get_or_insert_with(|| {
                    let parts = kinds.iter().filter_map(|kind| {
                        let part = cx.sets[set].intersection(&kind.symbols);
                        (!part.is_empty()).then(|| (kind.ahead, cx.sets.intern(part), kind.behind))
                    });
                    parts.collect()
                });
                for &(_, part, behind) in parts.iter().filter(|part| allows(part.0)) {
                    link(Node::Set(part), next, behind, ANY_KIND)?;
                }
            }
            State::Look { look, next } => {
                let still = Kind::ALL
                    .into_iter()
                    .filter(|&ahead| allows(ahead) && holds(look, behind, ahead));
                link(Node::Empty, next, behind, still.map(|ahead| 1 << ahead as u32).sum())?;
            }
            State::Accept(_) if allows(Kind::Edge) => {
                graph.connect(from, Node::Empty, Graph::END)?
            }
            _ => {
                state.successors().try_for_each(|next| link(Node::Empty, next, behind, allowed))?
            }
        }
        current += 1;
    }
    Ok(graph)
}
