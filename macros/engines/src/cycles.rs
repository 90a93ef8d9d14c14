//! Finds the part of a graph in which a walk can go on for ever.

/// Whether each vertex is on a cycle, or on a path from one cycle to another.
pub(crate) fn near_cycles(vertices: usize, edges: &[[u32; 2]]) -> Vec<bool> {
    let [into, out_of] = longest_walks(vertices, edges);
    into.iter().zip(out_of).map(|(into, out_of)| into.is_none() && out_of.is_none()).collect()
}

/// The most edges in a walk into each vertex, and in one out of each, where there is a most.
pub(crate) fn longest_walks(vertices: usize, edges: &[[u32; 2]]) -> [Vec<Option<usize>>; 2] {
    [0, 1].map(|tail| peel(vertices, edges, tail))
}

/// Peels off the vertices that no edge enters until there are none, and gives the longest walk into
/// each. An edge is taken to leave its end `tail`.
fn peel(vertices: usize, edges: &[[u32; 2]], tail: usize) -> Vec<Option<usize>> {
    const NONE: usize = usize::MAX;
    // The edges out of each vertex, as linked lists.
    let (mut lists, mut links) = (vec![NONE; vertices], vec![NONE; edges.len()]);
    let (mut ways_in, mut longest) = (vec![0_u32; vertices], vec![0; vertices]);
    for (number, edge) in edges.iter().enumerate() {
        links[number] = std::mem::replace(&mut lists[edge[tail] as usize], number);
        ways_in[edge[1 - tail] as usize] += 1;
    }
    let mut peeled: Vec<usize> = (0..vertices).filter(|&vertex| ways_in[vertex] == 0).collect();
    while let Some(vertex) = peeled.pop() {
        let mut edge = lists[vertex];
        while edge != NONE {
            let next = edges[edge][1 - tail] as usize;
            longest[next] = (longest[vertex] + 1).max(longest[next]);
            ways_in[next] -= 1;
            if ways_in[next] == 0 {
                peeled.push(next);
            }
            edge = links[edge];
        }
    }
    ways_in.into_iter().zip(longest).map(|(left, longest)| (left == 0).then_some(longest)).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_ways_into_and_out_of_a_cycle_are_peeled_off() {
        let edges = [[0, 1], [1, 2], [2, 1], [2, 3], [3, 4], [4, 4], [4, 5]];
        assert_eq!(super::near_cycles(7, &edges), [false, true, true, true, true, false, false]);
        let [into, out_of] = super::longest_walks(3, &[[0, 1], [1, 2], [0, 2]]);
        assert_eq!([into, out_of], [[0, 1, 2].map(Some), [2, 1, 0].map(Some)]);
    }
}
