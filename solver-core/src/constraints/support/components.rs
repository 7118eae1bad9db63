//! Strongly connected components of a graph given as rows of bits, in time proportional to the size of the matrix.
//!
//! The depth-first search keeps, for each node on its path, the union of the rows of its subtree. A node closes a
//! component when that union meets no node that was open before it.

use super::bit_matrix::{BitMatrix, insert, intersects, remove};

pub(crate) struct Components {
    unvisited: Vec<u64>,
    open: Vec<u64>,
    path: Vec<usize>,
    /// By depth on the path.
    open_before: BitMatrix,
    reached: BitMatrix,
    component: Vec<u64>,
}

impl Components {
    pub(crate) fn new(nodes: usize) -> Components {
        let set = vec![0; nodes.div_ceil(64)];
        Components {
            unvisited: set.clone(),
            open: set.clone(),
            path: Vec::with_capacity(nodes),
            open_before: BitMatrix::new(nodes, nodes),
            reached: BitMatrix::new(nodes, nodes),
            component: set,
        }
    }

    /// Begins a search among `nodes`.
    pub(crate) fn start(&mut self, nodes: &[u64]) {
        self.unvisited.copy_from_slice(nodes);
        self.open.fill(0);
        self.path.clear();
    }

    /// Has the search go on from a node that it has not visited.
    #[inline]
    pub(crate) fn enter(&mut self, node: usize, edges: &BitMatrix) {
        let depth = self.path.len();
        for (word, &row) in edges[node].iter().enumerate() {
            self.open_before[depth][word] = self.open[word];
            self.reached[depth][word] = row;
        }
        insert(&mut self.open, node);
        remove(&mut self.unvisited, node);
        self.path.push(node);
    }

    /// The next component. Each comes after all the components that it can reach.
    pub(crate) fn next(&mut self, edges: &BitMatrix) -> Option<&[u64]> {
        loop {
            let Some(&node) = self.path.last() else {
                self.enter(first_common(&self.unvisited, &self.unvisited)?, edges);
                continue;
            };
            if let Some(child) = first_common(&edges[node], &self.unvisited) {
                self.enter(child, edges);
                continue;
            }
            self.path.pop();
            let depth = self.path.len();
            if intersects(&self.reached[depth], &self.open_before[depth]) {
                self.reached.unite_rows(depth - 1, depth);
                continue;
            }
            for (word, &before) in self.open_before[depth].iter().enumerate() {
                self.component[word] = self.open[word] & !before;
                self.open[word] = before;
            }
            return Some(&self.component);
        }
    }
}

#[inline]
fn first_common(set: &[u64], other: &[u64]) -> Option<usize> {
    let (index, word) =
        set.iter().zip(other).map(|(word, other)| word & other).enumerate().find(|entry| entry.1 != 0)?;
    Some(64 * index + word.trailing_zeros() as usize)
}
