//! Removes assertions from an NFA, keeping the whole strings that it accepts.
//!
//! A state of the result remembers the kind of the last symbol and the kinds that the next may
//! have. An assertion then only narrows the second: after `a\b`, the next symbol is no word.
//!
//! In `a\b.`, the start is (Edge, any). Reading `a` gives (Word, any), and `\b` narrows that to
//! (Word, not a word). The set of `.` is cut into a part for each kind, and only the parts that are
//! allowed get an edge. That leaves `a[^\w\n]`.

use super::{Mark, Nfa, State};
use crate::alphabet::{Domain, Kind, SymbolSet, holds, kinds};
use crate::context::Context;
use crate::error::Result;
use crate::id::{NfaState, SetId};
use crate::intern::Interner;
use crate::syntax::look_around::AroundKind;
use crate::tree::{Around, Graph, Node, Ways};

const ANY_KIND: u32 = (1 << Kind::ALL.len()) - 1;

/// A graph of the NFA's language whose labels are all sets, look-arounds, atomic groups or empty. The symbols of
/// `domain` must show all that its assertions see, which plain bytes do not for a Unicode word boundary.
pub fn remove(cx: &mut Context, domain: Domain, nfa: &Nfa) -> Result<Graph> {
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
            State::Mark { mark: Mark::Around(around), next } => {
                let tree = &nfa.arounds[around.index()].tree;
                if tree.kind != AroundKind::Atomic {
                    link(Node::Around(tree.clone()), next, behind, allowed)?;
                } else {
                    // What it reads cannot be seen here, so look-around tests its first symbol and its last.
                    let only = |ways| {
                        Node::from(Around { ways, ..Around::new(tree.kind, tree.body.clone()) })
                    };
                    let mut test = |kind, symbols| {
                        Node::from(Around::new(kind, Node::Set(cx.sets.intern(symbols))))
                    };
                    let firsts =
                        kinds.iter().filter(|kind| allows(kind.ahead)).map(|kind| &kind.symbols);
                    let (first, read) = (
                        test(AroundKind::Ahead, SymbolSet::union_of(firsts)),
                        only(Ways::NotEmpty),
                    );
                    link(only(Ways::Empty), next, behind, allowed)?;
                    for kind in &kinds {
                        let last = test(AroundKind::Behind, kind.symbols.clone());
                        link(
                            Node::concat(vec![first.clone(), read.clone(), last]),
                            next,
                            kind.behind,
                            ANY_KIND,
                        )?;
                    }
                }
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::nfa::thompson;
    use crate::options::Options;
    use regex_syntax::hir::Look;

    #[test]
    fn a_boundary_narrows_the_next_set() {
        let options = Options::default();
        let cx = &mut Context::new(&options);
        let [a, nine_or_colon] = [*b"aa", *b"9:"].map(|[first, last]| {
            Node::Set(cx.sets.intern(SymbolSet::range(first.into(), last.into())))
        });
        let node = Node::concat(vec![a, Node::Look(Look::WordAscii), nine_or_colon]);
        let nfa = thompson::build(&node, &mut cx.work).unwrap();
        let graph = remove(cx, Domain::Bytes, &nfa).unwrap();
        let read = graph.edges.iter().filter_map(|edge| match edge.label {
            Node::Set(set) => Some(cx.sets[set].clone()),
            _ => None,
        });
        assert_eq!(read.collect::<Vec<_>>(), b"a:".map(|byte| SymbolSet::single(byte.into())));
        assert!(graph.edges.iter().any(|edge| edge.to == Graph::END));
    }
}
