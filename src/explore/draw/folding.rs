//! Folds a tree of any size and shape into the pieces that a picture has room for.
//!
//! Some nodes are *kept*, and are drawn with their parents and siblings. What lies below, between and beside them
//! becomes one piece each: a subtree, a path, or a row of runs. `page/folding.js` does the same as the user unfolds.

use super::tree::{Tally, Tree};
use crate::explore::record::Kind;

/// After the first node that does not fit, so many more are tried, since they may lie where there is still room.
const FURTHER_TRIES: usize = 400;

pub struct Piece {
    /// The first node that it stands for.
    pub node: usize,
    pub form: Form,
    /// The piece above it.
    pub above: Option<usize>,
    /// Of the nodes that it stands for; for a single node, of its subtree.
    pub tally: Tally,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Node,
    Subtree,
    /// So many nodes of one path, with all that branches off them.
    Path {
        levels: usize,
    },
    /// Later runs from one node, up to the run that starts at `last`.
    Runs {
        last: usize,
    },
}

/// All nodes, those most worth keeping first: the last and the first solution, then where the search divides its
/// nodes and its solutions most evenly. The first few decisions count for more.
pub fn ranking(tree: &Tree<'_>) -> Vec<usize> {
    let nodes = &tree.recording.nodes;
    let solutions = tree.recording.count(Kind::Solution).max(1);
    let weight = |node: usize| {
        let tally = tree.tallies[node];
        tally.nodes as f64 / nodes.len() as f64 + tally.solutions as f64 / solutions as f64
    };
    let mut worths: Vec<f64> = (0..nodes.len()).map(weight).collect();
    let mut nearness = vec![0.5; nodes.len()];
    for (parent, children) in tree.below.iter().enumerate() {
        let branches = children.iter().copied().filter(|&child| tree.later_run(child).is_none());
        let heaviest = branches.max_by(|&one, &other| weight(one).total_cmp(&weight(other)));
        for &child in children {
            nearness[child] = nearness[parent] / 2.0;
            // The heaviest is drawn anyway once a sibling is, and keeping it would keep every long path whole.
            let own = if Some(child) == heaviest && nodes[child].kind != Kind::Solution { 0.0 } else { worths[child] };
            worths[child] = own.max(if children.len() > 1 { weight(parent) * nearness[child] } else { 0.0 });
        }
    }
    let mut found = (0..nodes.len()).filter(|&node| nodes[node].kind == Kind::Solution);
    for (solution, worth) in [(found.next(), f64::MAX), (found.next_back(), f64::INFINITY)] {
        solution.into_iter().for_each(|node| worths[node] = worth);
    }
    let mut ranked: Vec<usize> = (0..nodes.len()).collect();
    tiny_sort::stable::sort_by(&mut ranked, |&one, &other| worths[other].total_cmp(&worths[one]));
    ranked
}

/// As much of the tree as `fits`. A parent comes before its children, and they are in the order of the search.
pub fn fold(tree: &Tree<'_>, fits: impl Fn(&[Piece]) -> bool) -> Vec<Piece> {
    let ranked = ranking(tree);
    let keeping = |count: usize| {
        let mut folding = Folding::new(tree);
        ranked[..count].iter().for_each(|&node| drop(folding.keep(node)));
        folding
    };
    // Doubling, so that the time depends on the picture and not on the tree.
    let (mut low, mut high) = (0, 1);
    while low < ranked.len() && fits(&keeping(high).pieces()) {
        (low, high) = (high, ranked.len().min(2 * high));
    }
    while high - low > 1 {
        let middle = low.midpoint(high);
        *(if fits(&keeping(middle).pieces()) { &mut low } else { &mut high }) = middle;
    }
    let mut folding = keeping(low);
    for &node in ranked[low..].iter().take(FURTHER_TRIES) {
        let holders = folding.keep(node);
        if !fits(&folding.pieces()) {
            folding.is_kept[node] = false;
            holders.into_iter().for_each(|holder| folding.holds_kept[holder] = false);
        }
    }
    folding.pieces()
}

struct Folding<'a> {
    tree: &'a Tree<'a>,
    is_kept: Vec<bool>,
    /// Whether a node's subtree has a kept node.
    holds_kept: Vec<bool>,
}

impl<'a> Folding<'a> {
    fn new(tree: &'a Tree<'a>) -> Folding<'a> {
        Folding { tree, is_kept: vec![false; tree.above.len()], holds_kept: vec![false; tree.above.len()] }
    }

    /// Gives the nodes that held nothing kept before.
    fn keep(&mut self, node: usize) -> Vec<usize> {
        let path = std::iter::successors(Some(node), |&node| self.tree.above[node]);
        let holders: Vec<usize> = path.take_while(|&node| !self.holds_kept[node]).collect();
        holders.iter().for_each(|&holder| self.holds_kept[holder] = true);
        self.is_kept[node] = true;
        holders
    }

    /// The child through which a path goes on, if nothing needs the node's children to be drawn.
    fn way_on(&self, node: usize) -> Option<usize> {
        let mut holders = self.tree.below[node].iter().copied().filter(|&child| self.holds_kept[child]);
        holders.next().filter(|&child| !self.is_kept[child] && holders.next().is_none())
    }

    fn pieces(&self) -> Vec<Piece> {
        let mut pieces = Vec::new();
        self.add_row(&self.tree.roots, None, &mut pieces);
        let mut next = 0;
        while let Some(&Piece { node, form, .. }) = pieces.get(next) {
            match form {
                Form::Node => self.add_row(&self.tree.below[node], Some(next), &mut pieces),
                Form::Path { .. } => pieces.push(self.piece(self.end_of_path(node).0, Some(next))),
                Form::Subtree | Form::Runs { .. } => {}
            }
            next += 1;
        }
        pieces
    }

    fn add_row(&self, siblings: &[usize], above: Option<usize>, pieces: &mut Vec<Piece>) {
        let spare_run = |node: usize| self.tree.later_run(node).filter(|_| !self.holds_kept[node]).map(|run| run.first);
        for group in siblings.chunk_by(|&one, &next| spare_run(one).is_some() && spare_run(one) == spare_run(next)) {
            pieces.push(match *group {
                [node, .., last] => {
                    let tally = group.iter().fold(Tally::default(), |sum, &run| sum + self.tree.tallies[run]);
                    Piece { node, form: Form::Runs { last }, above, tally }
                }
                _ => self.piece(group[0], above),
            });
        }
    }

    /// The first node from `start` on whose children are drawn, and how many levels down it is.
    fn end_of_path(&self, start: usize) -> (usize, usize) {
        std::iter::successors(Some(start), |&node| self.way_on(node)).zip(0..).last().unwrap_or((start, 0))
    }

    fn piece(&self, node: usize, above: Option<usize>) -> Piece {
        let (children, tally) = (&self.tree.below[node], self.tree.tallies[node]);
        let is_folded = !children.is_empty() && !children.iter().any(|&child| self.holds_kept[child]);
        let (form, tally) = match self.end_of_path(node) {
            _ if is_folded => (Form::Subtree, tally),
            (_, 0 | 1) => (Form::Node, tally),
            (end, levels) => (Form::Path { levels }, tally - self.tree.tallies[end]),
        };
        Piece { node, form, above, tally }
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus;

    use super::{Form, Piece, fold};
    use crate::explore::draw::Tree;
    use crate::explore::record::{Edge, Kind, Node, Recording};

    /// Bushy, deep or a row of runs, as the seed has it.
    fn random_recording(seed: u64) -> Recording {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let edge =
            |is_next_run| Edge { label: "x".into(), is_next_run, is_else: false, place: None, outline_line: None };
        let mut recording = Recording { edges: vec![edge(false), edge(true)], ..Recording::default() };
        let (reach, restarts) = (random.random_range(1..40), [0.0, 0.02, 0.6][seed as usize % 3]);
        let mut choices: Vec<u32> = Vec::new();
        for index in 0..random.random_range(1..600) {
            let is_next_run = index > 0 && random.random_bool(restarts);
            let recent = choices.len().saturating_sub(random.random_range(1..=reach));
            let parent = if is_next_run {
                choices.get(random.random_range(0..2)).or(choices.first())
            } else {
                choices.get(recent)
            };
            let kind = match random.random_range(0..20) {
                0 if index > 0 => Kind::Solution,
                1..8 if index > 0 => Kind::Failure,
                _ => Kind::Choice,
            };
            recording.nodes.push(Node {
                parent: parent.copied(),
                kind,
                edge: is_next_run.into(),
                changes: 0,
                reads: 0,
            });
            choices.extend((kind == Kind::Choice).then_some(index));
        }
        recording
    }

    #[test]
    fn the_pieces_fit_and_stand_for_each_node_once() {
        for seed in 0..30 {
            let recording = random_recording(seed);
            let tree = Tree::new(&recording);
            let pieces = fold(&tree, |pieces| pieces.len() <= 40);
            let is_solution = |piece: &Piece| recording.nodes[piece.node].kind == Kind::Solution;
            let own = |piece: &Piece| match piece.form {
                Form::Node => (1, usize::from(is_solution(piece))),
                _ => (piece.tally.nodes, piece.tally.solutions),
            };
            let total = pieces.iter().map(own).fold((0, 0), |sum, own| (sum.0 + own.0, sum.1 + own.1));
            assert_eq!(total, (recording.nodes.len(), recording.count(Kind::Solution)), "seed {seed}");
            assert!(pieces.len() <= 40, "seed {seed}");
            let last = recording.nodes.iter().rposition(|node| node.kind == Kind::Solution);
            assert!(last.is_none_or(|last| pieces.iter().any(|it| it.node == last && it.form == Form::Node)));
            assert_eq!(fold(&tree, |_| true).len(), recording.nodes.len(), "seed {seed}");
        }
    }
}
