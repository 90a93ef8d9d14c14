//! What can be read from each vertex to the exit of its procedure: nothing, or something, or neither.

use super::network::{Network, Passage};
use super::phrases::{EMPTY, Phrases};
use kleene_automata::alphabet::readable;
use kleene_automata::context::Context;
use kleene_automata::error::Result;
use kleene_automata::id::{PhraseId, Vertex};

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Yield {
    pub(super) is_nullable: bool,
    /// A short word that is not empty.
    pub(super) full: Option<PhraseId>,
}

impl Yield {
    pub(super) fn shortest(self) -> Option<PhraseId> {
        if self.is_nullable { Some(EMPTY) } else { self.full }
    }

    pub(super) fn longest(self) -> Option<PhraseId> {
        self.full.or(self.shortest())
    }
}

pub(super) struct Yields {
    pub(super) phrases: Phrases,
    of_vertex: Vec<Yield>,
    /// A letter of each set.
    letters: Vec<Option<PhraseId>>,
}

impl Yields {
    pub(super) fn new(cx: &mut Context, network: &Network) -> Result<Self> {
        let mut yields = Self {
            phrases: Phrases::new(),
            of_vertex: vec![Yield::default(); network.edges.len()],
            letters: vec![None; cx.sets.len()],
        };
        // For each vertex, the edges whose yield depends on its own.
        let mut users = vec![Vec::new(); network.edges.len()];
        for (from, edges) in network.edges.iter().enumerate() {
            cx.work.spend(100 + 200 * edges.len())?;
            for &(label, to) in edges {
                users[to.index()].push((from, label, to));
                match label {
                    Passage::Call(callee) => {
                        users[network.entry(callee).index()].push((from, label, to))
                    }
                    Passage::Read(set) if yields.letters[set.index()].is_none() => {
                        let letter =
                            yields.phrases.letter(readable::pick(&cx.sets[set], cx.domain()));
                        yields.letters[set.index()] = Some(letter);
                    }
                    Passage::Read(_) | Passage::Skip => {}
                }
            }
        }
        let mut changed =
            network.procedures.iter().map(|procedure| procedure.exit.index()).collect::<Vec<_>>();
        changed.iter().for_each(|&exit| yields.of_vertex[exit].is_nullable = true);
        let mut place = 0;
        while let Some(&vertex) = changed.get(place) {
            for &(from, label, to) in &users[vertex] {
                let (old, head, tail) =
                    (yields.of_vertex[from], yields.of_label(network, label), yields.of(to));
                let parts = tail.full.and_then(|full| Some([head.shortest()?, full]));
                let parts = head.full.and_then(|full| Some([full, tail.shortest()?])).or(parts);
                yields.of_vertex[from] = Yield {
                    is_nullable: old.is_nullable || (head.is_nullable && tail.is_nullable),
                    full: old
                        .full
                        .or_else(|| parts.map(|[head, tail]| yields.phrases.join(head, tail))),
                };
                changed.extend((yields.of_vertex[from] != old).then_some(from));
            }
            place += 1;
        }
        Ok(yields)
    }

    pub(super) fn of(&self, vertex: Vertex) -> Yield {
        self.of_vertex[vertex.index()]
    }

    pub(super) fn of_label(&self, network: &Network, label: Passage) -> Yield {
        match label {
            Passage::Skip => Yield { is_nullable: true, full: None },
            Passage::Read(set) => Yield { is_nullable: false, full: self.letters[set.index()] },
            Passage::Call(callee) => self.of(network.entry(callee)),
        }
    }
}
