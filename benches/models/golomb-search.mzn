solve :: int_search(mark, input_order, indomain_min, complete) minimize span;
