//! Subgraphs of small graphs with loops and parallel edges.

use crate::globals::harness::check;
use crate::globals::inputs::Inputs;

/// The arguments of a graph constraint, in the order in which they all take them.
#[derive(Clone, Copy, Default)]
struct Shape {
    directed: bool,
    /// Whether the numbers of nodes and edges come first, which makes the nodes `1..N`.
    sized: bool,
    weighted: bool,
    /// How many nodes are named: a root, or a source and a sink.
    named: usize,
    spanning: bool,
}

struct Subgraph {
    directed: bool,
    nodes: Vec<i64>,
    edges: Vec<(i64, i64)>,
    named: Vec<i64>,
}

/// The picked nodes and edges, unless an edge lacks an end or the weight is not the one asked for.
fn subgraph(inputs: &mut Inputs, shape: Shape) -> Option<Subgraph> {
    let first = if shape.sized { inputs.index_from(1) } else { inputs.new_first_index() };
    let (node_count, edge_count) = (inputs.draw(1..=4) as usize, inputs.length(5));
    let nodes = first..=first + node_count as i64 - 1;
    if shape.sized {
        inputs.given_int(node_count);
        inputs.given_int(edge_count);
    }
    let (from, to) = (inputs.fixed_ints(edge_count, nodes.clone()), inputs.fixed_ints(edge_count, nodes.clone()));
    let weights = shape.weighted.then(|| inputs.fixed_ints(edge_count, -1..=2));
    let named = (0..shape.named).map(|_| inputs.int(first - 1..=*nodes.end())).collect();
    let has_node = if shape.spanning { vec![true; node_count] } else { inputs.bools(node_count) };
    let picked: Vec<usize> = (0..).zip(inputs.bools(edge_count)).filter(|edge| edge.1).map(|edge| edge.0).collect();
    let weighs =
        weights.is_none_or(|weights| inputs.int(0..=2) == picked.iter().map(|&edge| weights[edge]).sum::<i64>());

    let nodes: Vec<i64> = nodes.zip(has_node).filter(|node| node.1).map(|node| node.0).collect();
    let edges: Vec<_> = picked.iter().map(|&edge| (from[edge], to[edge])).collect();
    let closed = edges.iter().all(|(from, to)| nodes.contains(from) && nodes.contains(to));
    (closed && weighs).then_some(Subgraph { directed: shape.directed, nodes, edges, named })
}

impl Subgraph {
    fn neighbours(&self, node: i64) -> impl Iterator<Item = i64> {
        let backwards = self.edges.iter().filter(|_| !self.directed).map(|&(from, to)| (to, from));
        self.edges.iter().copied().chain(backwards).filter(move |edge| edge.0 == node).map(|edge| edge.1)
    }

    /// Whether a walk of at least one edge and at most `steps` leads from `from` to `to`.
    fn leads(&self, from: i64, to: i64, steps: usize) -> bool {
        steps > 0 && self.neighbours(from).any(|next| next == to || self.leads(next, to, steps - 1))
    }

    fn all_reached_from(&self, root: i64) -> bool {
        self.nodes.contains(&root)
            && self.nodes.iter().all(|&node| node == root || self.leads(root, node, self.nodes.len()))
    }

    fn is_reachable(&self) -> bool {
        self.all_reached_from(self.named[0])
    }

    fn is_connected(&self) -> bool {
        self.nodes.iter().any(|&root| self.all_reached_from(root))
    }

    fn is_acyclic(&self) -> bool {
        self.nodes.iter().all(|&node| !self.leads(node, node, self.nodes.len()))
    }

    fn is_tree(&self) -> bool {
        self.edges.len() + 1 == self.nodes.len()
            && if self.named.is_empty() { self.is_connected() } else { self.is_reachable() }
    }

    /// A tree in which the way from the source to the sink takes every edge.
    fn is_path(&self) -> bool {
        let (source, sink, steps) = (self.named[0], self.named[1], self.edges.len());
        self.is_tree()
            && if source == sink {
                steps == 0
            } else {
                self.leads(source, sink, steps) && !self.leads(source, sink, steps - 1)
            }
    }
}

fn check_graph(name: &str, shape: Shape, holds: fn(&Subgraph) -> bool) {
    check(&format!("{name}($*)"), |inputs| subgraph(inputs, shape).is_some_and(|graph| holds(&graph)));
}

fn check_both_directions([undirected, directed]: [&str; 2], shape: Shape, holds: fn(&Subgraph) -> bool) {
    for sized in [false, true] {
        check_graph(undirected, Shape { sized, ..shape }, holds);
        check_graph(directed, Shape { sized, directed: true, ..shape }, holds);
    }
}

#[test]
fn connectivity() {
    let plain = Shape::default();
    check_graph("subgraph", plain, |_| true);
    check_graph("subgraph", Shape { sized: true, ..plain }, |_| true);
    check_graph("connected", plain, Subgraph::is_connected);
    check_graph("dconnected", Shape { directed: true, ..plain }, Subgraph::is_connected);
    check_graph("dag", Shape { directed: true, ..plain }, Subgraph::is_acyclic);
    check_both_directions(["reachable", "dreachable"], Shape { named: 1, ..plain }, Subgraph::is_reachable);
}

#[test]
fn trees() {
    check_both_directions(["tree", "dtree"], Shape { named: 1, ..Shape::default() }, Subgraph::is_tree);
    let undirected = Shape { sized: true, weighted: true, ..Shape::default() };
    let directed = Shape { directed: true, named: 1, ..undirected };
    check_graph("steiner", undirected, Subgraph::is_tree);
    check_graph("dsteiner", directed, Subgraph::is_tree);
    check_graph("weighted_spanning_tree", Shape { spanning: true, ..undirected }, Subgraph::is_tree);
    check_graph("d_weighted_spanning_tree", Shape { spanning: true, ..directed }, Subgraph::is_tree);
}

#[test]
fn paths() {
    let shape = Shape { named: 2, ..Shape::default() };
    check_both_directions(["path", "dpath"], shape, Subgraph::is_path);
    check_both_directions(["bounded_path", "bounded_dpath"], Shape { weighted: true, ..shape }, Subgraph::is_path);
}

#[test]
fn network_flow() {
    for (call, with_cost) in [("network_flow($*)", false), ("network_flow_cost($*)", true)] {
        check(call, |inputs| {
            inputs.index_from(1);
            let (arcs, balances) = (inputs.fixed_matrix(3, 2, 1..=3), inputs.fixed_ints(3, -1..=1));
            let weights = with_cost.then(|| inputs.fixed_ints(3, -1..=2));
            let flows = inputs.ints(3, -1..=2);
            let total = |factor: &dyn Fn(usize) -> i64| (0..3).map(|arc| factor(arc) * flows[arc]).sum::<i64>();
            let leaving = |node: i64| total(&|arc| i64::from(arcs[arc][0] == node) - i64::from(arcs[arc][1] == node));
            weights.is_none_or(|weights| inputs.int(-2..=2) == total(&|arc| weights[arc]))
                && (1..=3).map(leaving).eq(balances)
        });
    }
}
