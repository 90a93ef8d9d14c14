//! Bounds the threads of an NFA that can read one symbol, which is what a Pike VM needs room for.
//!
//! A list of words has a step for each letter, but one start follows only the branch that its
//! letters pick. So `cat|dog` has one thread for each start, and three at most.

use super::pattern::Pattern;
use kleene_automata::alphabet::Domain;
use kleene_automata::classes::Alphabet;
use kleene_automata::tree::Node;

#[derive(Clone, Copy, Default)]
struct Threads {
    /// The most, if it is entered at one position.
    once: usize,
    /// The most, if it is entered at any number of them.
    often: usize,
    /// The fewest and the most symbols that it reads.
    min: usize,
    max: usize,
}

/// The most threads that survive one symbol.
pub(crate) fn most_threads(pattern: &Pattern) -> usize {
    // The tree's sets are not the annotated alphabet's, and with look-around it is not the NFA's tree.
    if pattern.alphabet.domain == Domain::AnnotatedBytes || pattern.around.is_some() {
        return usize::MAX;
    }
    let mut by_class = vec![0; pattern.alphabet.len()];
    of(&pattern.tree, &pattern.alphabet, &mut by_class).often
}

/// `by_class` is room to count in, which is left as zeros.
fn of(node: &Node, alphabet: &Alphabet, by_class: &mut [usize]) -> Threads {
    let threads = match node {
        Node::Empty | Node::Look(_) | Node::Around(_) => return Threads::default(),
        Node::Set(_) => return Threads { once: 1, often: 1, min: 1, max: 1 },
        Node::Group(_, inner) => of(inner, alphabet, by_class),
        Node::Atomic(atomic) => of(&atomic.body, alphabet, by_class),
        Node::Graph(graph) => {
            Threads { once: graph.edges.len(), often: graph.edges.len(), min: 0, max: usize::MAX }
        }
        Node::Concat(parts) => {
            let mut all = Threads::default();
            for part in parts.iter() {
                let next = of(part, alphabet, by_class);
                all = Threads {
                    once: if all.min == all.max {
                        all.once.max(next.once)
                    } else {
                        all.once.saturating_add(next.often)
                    },
                    often: all.often.saturating_add(next.often),
                    min: all.min.saturating_add(next.min),
                    max: all.max.saturating_add(next.max),
                };
            }
            all
        }
        Node::Union(alternatives) => union(alternatives, alphabet, by_class),
        Node::Repeat(repeat) => {
            let inner = of(&repeat.inner, alphabet, by_class);
            let often =
                inner.often.saturating_mul(repeat.max.unwrap_or(repeat.min.max(1)) as usize);
            Threads {
                once: if inner.min == inner.max || repeat.max == Some(1) {
                    inner.once
                } else {
                    often
                },
                often,
                min: inner.min.saturating_mul(repeat.min as usize),
                max: inner.max.saturating_mul(repeat.max.map_or(usize::MAX, |max| max as usize)),
            }
        }
    };
    Threads { often: threads.often.min(threads.once.saturating_mul(threads.max)), ..threads }
}

fn union(alternatives: &[Node], alphabet: &Alphabet, by_class: &mut [usize]) -> Threads {
    let each: Vec<Threads> = alternatives.iter().map(|node| of(node, alphabet, by_class)).collect();
    let head = |node: &Node| match node.parts() {
        &[Node::Set(set), ..] => Some(alphabet.members(set)),
        _ => None,
    };
    let (mut all, mut headless) = (Threads { min: usize::MAX, ..Threads::default() }, 0_usize);
    for (node, threads) in alternatives.iter().zip(each) {
        all.often = all.often.saturating_add(threads.often);
        (all.min, all.max) = (all.min.min(threads.min), all.max.max(threads.max));
        let Some(classes) = head(node) else {
            headless = headless.saturating_add(threads.once);
            continue;
        };
        for class in classes {
            by_class[class.index()] = by_class[class.index()].saturating_add(threads.once);
            all.once = all.once.max(by_class[class.index()]);
        }
    }
    for class in alternatives.iter().filter_map(head).flatten() {
        by_class[class.index()] = 0;
    }
    Threads { once: all.once.saturating_add(headless), min: all.min.min(all.max), ..all }
}

#[cfg(test)]
mod tests {
    use crate::search::pattern::example;

    #[test]
    fn a_start_follows_only_the_branches_that_it_can() {
        for (pattern, most) in
            [("cat|dog|hen", 3), ("cat|[a-d]og", 6), ("a{5}", 5), ("(?:ab|cd)*e", 3)]
        {
            assert_eq!(
                example(pattern, |_, pattern| super::most_threads(pattern)),
                most,
                "{pattern}"
            );
        }
    }
}
