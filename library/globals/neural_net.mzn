% The values that a neural net computes.

include "support.mzn";

enum NEURON_TYPE = {NT_RELU, NT_STEP, NT_LINEAR, NT_SOFTPLUS};

function var float: clpzinc_activation(NEURON_TYPE: kind, var float: stimulus) =
  if kind = NT_LINEAR then stimulus
  elseif kind = NT_RELU then max(stimulus, 0.0)
  elseif kind = NT_STEP then bool2float(stimulus >= 0.0)
  else ln(exp(stimulus) + 1.0) endif;

% The edges into a node run from its `first_edge` up to that of the next node. An input node has no use for them.
predicate neural_net(
  array[int] of var float: inputs, array[int] of int: input_id,
  array[int] of var float: outputs, array[int] of int: output_id,
  array[int] of float: bias, array[int] of float: edge_weight, array[int] of int: edge_parent,
  array[int] of int: first_edge, NEURON_TYPE: neuron_type = NT_RELU
) =
  let {
    set of int: nodes = index_set(bias);
    constraint clpzinc_same_length("neural_net", [length(inputs), length(input_id)]);
    constraint clpzinc_same_length("neural_net", [length(outputs), length(output_id)]);
    constraint assert(
      index_set(first_edge) = nodes /\ index_set(edge_parent) = index_set(edge_weight),
      "neural_net: the arrays about the nodes, and those about the edges, must have the same index set"
    );
    constraint assert(
      array2set(input_id ++ output_id ++ edge_parent) subset nodes, "neural_net: a number is that of no node"
    );
    array[int] of int: ends = array1d(nodes, first_edge[<..] ++ [max(index_set(edge_weight)) + 1]);
    constraint assert(
      forall(node in nodes)(min(index_set(edge_weight)) <= first_edge[node] /\ first_edge[node] <= ends[node]),
      "neural_net: `first_edge` must ascend through the edges"
    );
    array[nodes] of var float: value;
  } in
  [value[node] | node in input_id ++ output_id] = inputs ++ outputs /\
  forall(node in nodes diff array2set(input_id))(
    value[node] = clpzinc_activation(
      neuron_type, bias[node] + sum(edge in first_edge[node]..<ends[node])(edge_weight[edge] * value[edge_parent[edge]])
    )
  );
