//! Finds the part of a graph in which a walk can go on for ever.

/// Whether each vertex is on a cycle, or on a path from one cycle to another.
///
/// It peels off the vertices that no edge enters until there are none, and then those that no edge
/// leaves.
pub(super) fn near_cycles(vertices: usize, edges: &[[u32; 2]]) -> Vec<bool> {
    const NONE: usize = usize::MAX;
    let mut is_left = vec![true; vertices];
    for (tail, head) in [(0, 1), (1, 0)] {
        // The edges out of each vertex, as linked lists.
        let (mut lists, mut links) = (vec![NONE; vertices], vec![NONE; edges.len()]);
        let mut ways_in = vec![0_u32; vertices];
        for (number, edge) in edges.iter().enumerate() {
            links[number] = std::mem::replace(&mut lists[edge[tail] as usize], number);
            ways_in[edge[head] as usize] += 1;
        }
        let mut peeled: Vec<usize> = (0..vertices).filter(|&vertex| ways_in[vertex] == 0).collect();
        while let Some(vertex) = peeled.pop() {
            is_left[vertex] = false;
            let mut edge = lists[vertex];
            while edge != NONE {
                let next = edges[edge][head] as usize;
                ways_in[next] -= 1;
                if ways_in[next] == 0 {
                    peeled.push(next);
                }
                edge = links[edge];
            }
        }
    }
    is_left
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_ways_into_and_out_of_a_cycle_are_peeled_off() {
        let edges = [[0, 1], [1, 2], [2, 1], [2, 3], [3, 4], [4, 4], [4, 5]];
        assert_eq!(super::near_cycles(7, &edges), [false, true, true, true, true, false, false]);
    }
}
