% Subgraphs of a fixed graph. Edge e leads from `from[e]` to `to[e]`; `ns` and `es` pick nodes and edges.

include "support.mzn";

test clpzinc_graph(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns, array[int] of var bool: es) =
  assert(
    index_set(from) = index_set(es) /\ index_set(to) = index_set(es),
    "the arrays about a graph's edges must have the same index set"
  ) /\
  assert(forall(node in from ++ to)(node in index_set(ns)), "an edge of the graph ends at no node");

test clpzinc_graph_size(int: N, int: E, array[int] of var bool: ns, array[int] of var bool: es) =
  assert(length(ns) = N /\ length(es) = E, "the graph must have N nodes and E edges");

function var int: clpzinc_degree(int: node, array[int] of int: ends, array[int] of var bool: es) =
  sum(e in index_set(es) where ends[e] = node)(es[e]);

predicate clpzinc_weight(array[int] of int: w, array[int] of var bool: es, var int: weight) =
  assert(index_set(w) = index_set(es), "each edge of the graph must have a weight") /\
  weight = sum(e in index_set(es))(w[e] * es[e]);

% For each node, the least `start` of a node plus the number of picked edges from there; no start exceeds `limit`.
% The equations have one solution, which bounds propagation finds once the edges are fixed.
function array[int] of var int: clpzinc_distances(
  array[int] of int: from, array[int] of int: to, array[int] of var bool: es, array[int] of var int: start, int: limit
) :: promise_total =
  let {
    array[index_set(start)] of var 0..limit: distance;
    constraint forall(node in index_set(start))(
      distance[node] = min([start[node]] ++ [
        distance[from[e]] + 1 + limit * (1 - es[e]) | e in index_set(es) where to[e] = node /\ from[e] != node
      ])
    );
  } in distance;

predicate subgraph(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns, array[int] of var bool: es) =
  clpzinc_graph(from, to, ns, es) /\ forall(e in index_set(es), node in {from[e], to[e]})(ns[node] \/ not es[e]);

predicate dreachable(
  array[int] of int: from, array[int] of int: to, var int: root, array[int] of var bool: ns, array[int] of var bool: es
) =
  subgraph(from, to, ns, es) /\ root in index_set(ns) /\
  let {
    int: unreached = length(ns);
    array[int] of var int: start = array1d(index_set(ns), [unreached * (root != node) | node in index_set(ns)]);
    array[int] of var int: distance = clpzinc_distances(from, to, es, start, unreached);
  } in forall(node in index_set(ns))(ns[node] <-> distance[node] < unreached);

predicate reachable(
  array[int] of int: from, array[int] of int: to, var int: root, array[int] of var bool: ns, array[int] of var bool: es
) = clpzinc_graph(from, to, ns, es) /\ dreachable(from ++ to, to ++ from, root, ns, es ++ es);

predicate connected(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns, array[int] of var bool: es) =
  if length(ns) = 0 then false else reachable(from, to, clpzinc_first_hit(ns), ns, es) endif;

% Some node reaches all the others. If any does, so does the last node that no earlier node reaches.
predicate dconnected(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns, array[int] of var bool: es) =
  if length(ns) = 0 then false else
    clpzinc_graph(from, to, ns, es) /\
    let {
      int: n = length(ns);
      int: first = min(index_set(ns));
      array[int] of int: start = array1d(index_set(ns), [n * (node - first) | node in index_set(ns)]);
      array[int] of var int: distance = clpzinc_distances(from, to, es, start, n * n);
      var int: root = first + max(node in index_set(ns))((node - first) * (ns[node] /\ distance[node] >= start[node]));
    } in dreachable(from, to, root, ns, es)
  endif;

% The most picked edges on a walk that ends at each node, counted up to the number of nodes.
function array[int] of var int: clpzinc_depths(
  array[int] of int: from, array[int] of int: to, set of int: nodes, array[int] of var bool: es
) :: promise_total =
  let {
    array[nodes] of var 0..card(nodes): depth;
    constraint forall(node in nodes)(
      depth[node] = min(card(nodes), max([0] ++ [es[e] * (depth[from[e]] + 1) | e in index_set(es) where to[e] = node]))
    );
  } in depth;

predicate dag(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns, array[int] of var bool: es) =
  subgraph(from, to, ns, es) /\ forall(depth in clpzinc_depths(from, to, index_set(ns), es))(depth < length(ns));

predicate dtree(
  array[int] of int: from, array[int] of int: to, var int: root, array[int] of var bool: ns, array[int] of var bool: es
) =
  dreachable(from, to, root, ns, es) /\
  forall(node in index_set(ns))(clpzinc_degree(node, to, es) + (root = node) = ns[node]);

predicate tree(
  array[int] of int: from, array[int] of int: to, var int: root, array[int] of var bool: ns, array[int] of var bool: es
) = reachable(from, to, root, ns, es) /\ sum(es) = sum(ns) - 1;

predicate dpath(
  array[int] of int: from, array[int] of int: to, var int: source, var int: sink,
  array[int] of var bool: ns, array[int] of var bool: es
) =
  dtree(from, to, source, ns, es) /\ sink in index_set(ns) /\
  forall(node in index_set(ns))(clpzinc_degree(node, from, es) + (sink = node) = ns[node]);

predicate path(
  array[int] of int: from, array[int] of int: to, var int: source, var int: sink,
  array[int] of var bool: ns, array[int] of var bool: es
) =
  reachable(from, to, source, ns, es) /\ sink in index_set(ns) /\
  forall(node in index_set(ns))(
    clpzinc_degree(node, from, es) + clpzinc_degree(node, to, es) + (source = node) + (sink = node) = 2 * ns[node]
  );

predicate bounded_dpath(
  array[int] of int: from, array[int] of int: to, array[int] of int: w, var int: source, var int: sink,
  array[int] of var bool: ns, array[int] of var bool: es, var int: weight_bound
) = dpath(from, to, source, sink, ns, es) /\ clpzinc_weight(w, es, weight_bound);

predicate bounded_path(
  array[int] of int: from, array[int] of int: to, array[int] of int: w, var int: source, var int: sink,
  array[int] of var bool: ns, array[int] of var bool: es, var int: weight_bound
) = path(from, to, source, sink, ns, es) /\ clpzinc_weight(w, es, weight_bound);

predicate dsteiner(
  int: N, int: E, array[int] of int: from, array[int] of int: to, array[int] of int: w, var int: root,
  array[int] of var bool: ns, array[int] of var bool: es, var int: weight_bound
) = dtree(N, E, from, to, root, ns, es) /\ clpzinc_weight(w, es, weight_bound);

predicate steiner(
  int: N, int: E, array[int] of int: from, array[int] of int: to, array[int] of int: w,
  array[int] of var bool: ns, array[int] of var bool: es, var int: weight_bound
) =
  if N = 0 then false else tree(N, E, from, to, clpzinc_first_hit(ns), ns, es) endif /\
  clpzinc_weight(w, es, weight_bound);

predicate d_weighted_spanning_tree(
  int: N, int: E, array[int] of int: from, array[int] of int: to, array[int] of int: w, var int: root,
  array[int] of var bool: es, var int: weight_bound
) = dsteiner(N, E, from, to, w, root, [true | node in 1..N], es, weight_bound);

predicate weighted_spanning_tree(
  int: N, int: E, array[int] of int: from, array[int] of int: to, array[int] of int: w,
  array[int] of var bool: es, var int: weight_bound
) = steiner(N, E, from, to, w, [true | node in 1..N], es, weight_bound);

% Without N, the nodes run from the least to the greatest end of an edge.
function array[int] of bool: clpzinc_all_nodes(array[int] of int: ends) =
  array1d(min(ends)..max(ends), [true | node in min(ends)..max(ends)]);

predicate d_weighted_spanning_tree(
  array[int] of int: from, array[int] of int: to, array[int] of int: w, var int: root,
  array[int] of var bool: es, var int: weight_bound
) = dtree(from, to, root, clpzinc_all_nodes(from ++ to), es) /\ clpzinc_weight(w, es, weight_bound);

predicate weighted_spanning_tree(
  array[int] of int: from, array[int] of int: to, array[int] of int: w, array[int] of var bool: es, var int: weight_bound
) = tree(from, to, min(from), clpzinc_all_nodes(from ++ to), es) /\ clpzinc_weight(w, es, weight_bound);

predicate network_flow(array[int, int] of int: arcs, array[int] of int: balance, array[int] of var int: flow) =
  assert(
    length(flow) = 0 \/ (index_set_1of2(arcs) = index_set(flow) /\ index_set_2of2(arcs) = 1..2),
    "network_flow: there must be one arc, with two ends, for each flow"
  ) /\
  forall(node in index_set(balance))(
    sum(a in index_set(flow) where arcs[a, 1] = node)(flow[a]) -
    sum(a in index_set(flow) where arcs[a, 2] = node)(flow[a]) = balance[node]
  );

predicate network_flow_cost(
  array[int, int] of int: arcs, array[int] of int: balance, array[int] of int: weight, array[int] of var int: flow,
  var int: total_cost
) = network_flow(arcs, balance, flow) /\ total_cost = sum(a in index_set(flow))(weight[a] * flow[a]);

% The same constraints with the size of the graph in front.
predicate subgraph(
  int: N, int: E, array[int] of int: from, array[int] of int: to,
  array[int] of var bool: ns, array[int] of var bool: es
) = clpzinc_graph_size(N, E, ns, es) /\ subgraph(from, to, ns, es);
predicate dreachable(
  int: N, int: E, array[int] of int: from, array[int] of int: to, var int: root,
  array[int] of var bool: ns, array[int] of var bool: es
) = clpzinc_graph_size(N, E, ns, es) /\ dreachable(from, to, root, ns, es);
predicate reachable(
  int: N, int: E, array[int] of int: from, array[int] of int: to, var int: root,
  array[int] of var bool: ns, array[int] of var bool: es
) = clpzinc_graph_size(N, E, ns, es) /\ reachable(from, to, root, ns, es);
predicate dtree(
  int: N, int: E, array[int] of int: from, array[int] of int: to, var int: root,
  array[int] of var bool: ns, array[int] of var bool: es
) = clpzinc_graph_size(N, E, ns, es) /\ dtree(from, to, root, ns, es);
predicate tree(
  int: N, int: E, array[int] of int: from, array[int] of int: to, var int: root,
  array[int] of var bool: ns, array[int] of var bool: es
) = clpzinc_graph_size(N, E, ns, es) /\ tree(from, to, root, ns, es);
predicate dpath(
  int: N, int: E, array[int] of int: from, array[int] of int: to, var int: source, var int: sink,
  array[int] of var bool: ns, array[int] of var bool: es
) = clpzinc_graph_size(N, E, ns, es) /\ dpath(from, to, source, sink, ns, es);
predicate path(
  int: N, int: E, array[int] of int: from, array[int] of int: to, var int: source, var int: sink,
  array[int] of var bool: ns, array[int] of var bool: es
) = clpzinc_graph_size(N, E, ns, es) /\ path(from, to, source, sink, ns, es);
predicate bounded_dpath(
  int: N, int: E, array[int] of int: from, array[int] of int: to, array[int] of int: w, var int: source, var int: sink,
  array[int] of var bool: ns, array[int] of var bool: es, var int: weight_bound
) = clpzinc_graph_size(N, E, ns, es) /\ bounded_dpath(from, to, w, source, sink, ns, es, weight_bound);
predicate bounded_path(
  int: N, int: E, array[int] of int: from, array[int] of int: to, array[int] of int: w, var int: source, var int: sink,
  array[int] of var bool: ns, array[int] of var bool: es, var int: weight_bound
) = clpzinc_graph_size(N, E, ns, es) /\ bounded_path(from, to, w, source, sink, ns, es, weight_bound);
