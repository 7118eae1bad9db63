solve :: int_search(plot, input_order, indomain_min, complete) minimize cost;
