% The standard annotations.

% Of declarations, constraints and functions.
annotation add_to_output;
annotation 'output';
annotation 'output'(any $T: x);
annotation no_output;
annotation output_only;
annotation output_var;
annotation is_defined_var;
annotation var_is_introduced;
annotation is_reverse_map;
annotation computed_domain;
annotation domain_change_constraint;
annotation mzn_check_var;
annotation mzn_rhs_from_assignment;
annotation empty_annotation;
annotation maybe_partial;
annotation promise_total;
annotation promise_commutative;
annotation promise_ctx_monotone;
annotation promise_ctx_antitone;
annotation cache_result;
annotation no_cse;
annotation annotated_expression;
annotation ctx_root;
annotation ctx_pos;
annotation ctx_neg;
annotation ctx_mix;
annotation mzn_break_here;
annotation mzn_evaluate_once;
annotation array_check_form;
annotation mzn_add_annotated_expression(int: idx);
annotation defines_var(any $T: c);
annotation defines_var(array[$U] of any $T: arr);
annotation output_array(array[$U] of set of int: a);
annotation mzn_check_enum_var(array[int] of set of int: x);
annotation mzn_deprecated(string: version, string: explanation);
annotation mzn_output_section(string: s);
annotation json_section(string: s);
annotation doc_comment(string: s);
annotation mzn_path(string: s);
annotation expression_name(string: s);
annotation expression_name_dbg(string: s);
annotation constraint_name(string: s);
annotation mzn_expression_name(string: n);
annotation mzn_constraint_name(string: n);

% The strength of propagation.
annotation domain;
annotation bounds;
annotation value_propagation;
ann: domain_propagation = domain;
ann: bounds_propagation = bounds;

% Which variable to branch on, which value to try, and how to explore.
annotation input_order;
annotation first_fail;
annotation anti_first_fail;
annotation smallest;
annotation largest;
annotation occurrence;
annotation most_constrained;
annotation max_regret;
annotation dom_w_deg;
annotation impact;
annotation random_order;
annotation indomain;
annotation indomain_min;
annotation indomain_max;
annotation indomain_middle;
annotation indomain_median;
annotation indomain_random;
annotation indomain_split;
annotation indomain_split_random;
annotation indomain_reverse_split;
annotation indomain_interval;
annotation outdomain_min;
annotation outdomain_max;
annotation outdomain_median;
annotation outdomain_random;
annotation complete;

annotation seq_search(array[int] of ann: s);

annotation int_search(array[int] of var int: x, ann: select, ann: choice, ann: explore);
function ann: int_search(array[$X] of var int: x, ann: select, ann: choice, ann: explore) =
  int_search(array1d(x), select, choice, explore);
function ann: int_search(array[$X] of var int: x, ann: select, ann: choice) =
  int_search(x, select, choice, complete);
function ann: int_search(array[$X] of var opt int: x, ann: select, ann: choice, ann: explore) =
  int_search([each default 0 | each in array1d(x)], select, choice, explore);
function ann: int_search(array[$X] of var opt int: x, ann: select, ann: choice) =
  int_search(x, select, choice, complete);

annotation bool_search(array[int] of var bool: x, ann: select, ann: choice, ann: explore);
function ann: bool_search(array[$X] of var bool: x, ann: select, ann: choice, ann: explore) =
  bool_search(array1d(x), select, choice, explore);
function ann: bool_search(array[$X] of var bool: x, ann: select, ann: choice) =
  bool_search(x, select, choice, complete);
function ann: bool_search(array[$X] of var opt bool: x, ann: select, ann: choice, ann: explore) =
  bool_search([each default false | each in array1d(x)], select, choice, explore);
function ann: bool_search(array[$X] of var opt bool: x, ann: select, ann: choice) =
  bool_search(x, select, choice, complete);

annotation set_search(array[int] of var set of int: x, ann: select, ann: choice, ann: explore);
function ann: set_search(array[$X] of var set of int: x, ann: select, ann: choice, ann: explore) =
  set_search(array1d(x), select, choice, explore);
function ann: set_search(array[$X] of var set of int: x, ann: select, ann: choice) =
  set_search(x, select, choice, complete);

% What the flattener makes of a `set_search` whose order depends on the domains.
annotation clpzinc_set_search(
  array[int] of var bool: is_member, array[int] of set of int: candidates, ann: select, ann: choice, ann: explore);

annotation float_search(array[int] of var float: x, float: prec, ann: select, ann: choice, ann: explore);
function ann: float_search(array[$X] of var float: x, float: prec, ann: select, ann: choice, ann: explore) =
  float_search(array1d(x), prec, select, choice, explore);
function ann: float_search(array[$X] of var float: x, float: prec, ann: select, ann: choice) =
  float_search(x, prec, select, choice, complete);
function ann: float_search(array[$X] of var opt float: x, float: prec, ann: select, ann: choice, ann: explore) =
  float_search([each default 0.0 | each in array1d(x)], prec, select, choice, explore);
function ann: float_search(array[$X] of var opt float: x, float: prec, ann: select, ann: choice) =
  float_search(x, prec, select, choice, complete);

annotation restart_none;
annotation restart_constant(int: scale);
annotation restart_linear(int: scale);
annotation restart_luby(int: scale);
annotation restart_geometric(float: base, int: scale);
annotation relax_and_reconstruct(array[int] of var int: x, int: p);
annotation relax_and_reconstruct(array[int] of var int: x, int: p, array[int] of int: y);

annotation warm_start_array(array[int] of ann: w);
annotation warm_start(array[int] of var bool: x, array[int] of bool: v);
function ann: warm_start(array[$X] of var bool: x, array[$X] of bool: v) = warm_start(array1d(x), array1d(v));
function ann: warm_start(array[int] of var bool: x, array[int] of opt bool: v) =
  warm_start([x[i] | i in index_set(v) where occurs(v[i])], [deopt(each) | each in v where occurs(each)]);
annotation warm_start(array[int] of var int: x, array[int] of int: v);
function ann: warm_start(array[$X] of var int: x, array[$X] of int: v) = warm_start(array1d(x), array1d(v));
function ann: warm_start(array[int] of var int: x, array[int] of opt int: v) =
  warm_start([x[i] | i in index_set(v) where occurs(v[i])], [deopt(each) | each in v where occurs(each)]);
annotation warm_start(array[int] of var float: x, array[int] of float: v);
function ann: warm_start(array[$X] of var float: x, array[$X] of float: v) = warm_start(array1d(x), array1d(v));
function ann: warm_start(array[int] of var float: x, array[int] of opt float: v) =
  warm_start([x[i] | i in index_set(v) where occurs(v[i])], [deopt(each) | each in v where occurs(each)]);
annotation warm_start(array[int] of var set of int: x, array[int] of set of int: v);
function ann: warm_start(array[$X] of var set of int: x, array[$X] of set of int: v) = warm_start(array1d(x), array1d(v));
function ann: warm_start(array[int] of var set of int: x, array[int] of opt set of int: v) =
  warm_start([x[i] | i in index_set(v) where occurs(v[i])], [deopt(each) | each in v where occurs(each)]);
