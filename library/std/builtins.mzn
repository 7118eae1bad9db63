% The types of the functions that the flattener has built in. Their results are fixed when their arguments are.

% Logic and arithmetic
function var bool: forall(array[$X] of var opt bool: x);
function var bool: exists(array[$X] of var opt bool: x);
function var bool: xorall(array[$X] of var bool: x);
function var int: sum(array[$X] of var opt int: x);
function var float: sum(array[$X] of var opt float: x);
function var int: abs(var int: x);
function var float: abs(var float: x);
function var int: pow(var int: x, var int: y);
function var float: pow(var float: x, var float: y);
function var $T: min(var $T: x, var $T: y);
function var $T: max(var $T: x, var $T: y);
function var $T: min(array[$X] of var $T: x);
function var $T: max(array[$X] of var $T: x);
function $T: min(set of $T: x);
function $T: max(set of $T: x);
function var int: card(var set of $$E: x);

% Arrays
function int: length(array[$X] of any $T: x);
function set of $$E: index_set(array[$$E] of any $T: x);
function set of $$E: index_set_1of2(array[$$E, $$F] of any $T: x);
function set of $$E: index_set_2of2(array[$$F, $$E] of any $T: x);
function set of $$E: index_set_1of3(array[$$E, $$F, $$G] of any $T: x);
function set of $$E: index_set_2of3(array[$$F, $$E, $$G] of any $T: x);
function set of $$E: index_set_3of3(array[$$F, $$G, $$E] of any $T: x);
function set of $$E: index_set_1of4(array[$$E, $$F, $$G, $$H] of any $T: x);
function set of $$E: index_set_2of4(array[$$F, $$E, $$G, $$H] of any $T: x);
function set of $$E: index_set_3of4(array[$$F, $$G, $$E, $$H] of any $T: x);
function set of $$E: index_set_4of4(array[$$F, $$G, $$H, $$E] of any $T: x);
function set of $$E: index_set_1of5(array[$$E, $$F, $$G, $$H, $$I] of any $T: x);
function set of $$E: index_set_2of5(array[$$F, $$E, $$G, $$H, $$I] of any $T: x);
function set of $$E: index_set_3of5(array[$$F, $$G, $$E, $$H, $$I] of any $T: x);
function set of $$E: index_set_4of5(array[$$F, $$G, $$H, $$E, $$I] of any $T: x);
function set of $$E: index_set_5of5(array[$$F, $$G, $$H, $$I, $$E] of any $T: x);
function set of $$E: index_set_1of6(array[$$E, $$F, $$G, $$H, $$I, $$J] of any $T: x);
function set of $$E: index_set_2of6(array[$$F, $$E, $$G, $$H, $$I, $$J] of any $T: x);
function set of $$E: index_set_3of6(array[$$F, $$G, $$E, $$H, $$I, $$J] of any $T: x);
function set of $$E: index_set_4of6(array[$$F, $$G, $$H, $$E, $$I, $$J] of any $T: x);
function set of $$E: index_set_5of6(array[$$F, $$G, $$H, $$I, $$E, $$J] of any $T: x);
function set of $$E: index_set_6of6(array[$$F, $$G, $$H, $$I, $$J, $$E] of any $T: x);
function array[int] of any $T: array1d(array[$X] of any $T: x);
function array[$$E] of any $T: array1d(set of $$E: S, array[$X] of any $T: x);
function array[$$E] of any $T: arrayNd(array[int] of $$E: S1, array[$X] of any $T: x);
function array[$$E, $$F] of any $T: array2d(set of $$E: S1, set of $$F: S2, array[$X] of any $T: x);
function array[$$E, $$F] of any $T: arrayNd(array[int] of $$E: S1, array[int] of $$F: S2, array[$X] of any $T: x);
function array[$$E, $$F] of any $T: array2d(array[int] of $$E: S1, array[int] of $$F: S2, array[$X] of any $T: x);
function array[$$E, $$F, $$G] of any $T: array3d(
  set of $$E: S1, set of $$F: S2, set of $$G: S3, array[$X] of any $T: x);
function array[$$E, $$F, $$G] of any $T: arrayNd(
  array[int] of $$E: S1, array[int] of $$F: S2, array[int] of $$G: S3, array[$X] of any $T: x);
function array[$$E, $$F, $$G, $$H] of any $T: array4d(
  set of $$E: S1, set of $$F: S2, set of $$G: S3, set of $$H: S4, array[$X] of any $T: x);
function array[$$E, $$F, $$G, $$H] of any $T: arrayNd(
  array[int] of $$E: S1, array[int] of $$F: S2, array[int] of $$G: S3, array[int] of $$H: S4, array[$X] of any $T: x);
function array[$$E, $$F, $$G, $$H, $$I] of any $T: array5d(
  set of $$E: S1, set of $$F: S2, set of $$G: S3, set of $$H: S4, set of $$I: S5, array[$X] of any $T: x);
function array[$$E, $$F, $$G, $$H, $$I] of any $T: arrayNd(
  array[int] of $$E: S1, array[int] of $$F: S2, array[int] of $$G: S3, array[int] of $$H: S4, array[int] of $$I: S5,
  array[$X] of any $T: x);
function array[$$E, $$F, $$G, $$H, $$I, $$J] of any $T: array6d(
  set of $$E: S1, set of $$F: S2, set of $$G: S3, set of $$H: S4, set of $$I: S5, set of $$J: S6,
  array[$X] of any $T: x);
function array[$$E, $$F, $$G, $$H, $$I, $$J] of any $T: arrayNd(
  array[int] of $$E: S1, array[int] of $$F: S2, array[int] of $$G: S3, array[int] of $$H: S4, array[int] of $$I: S5,
  array[int] of $$J: S6, array[$X] of any $T: x);
function array[$X] of any $T: arrayXd(array[$X] of any $U: x, array[$Y] of any $T: y);
function array[int] of any $T: clpzinc_select(array[$X] of any $T: x, array[int] of set of int: indices);
function array[int] of any $T: index2int(array[$$E] of any $T: x);
function array[int, int] of any $T: index2int(array[$$E, $$F] of any $T: x);
function array[int, int, int] of any $T: index2int(array[$$E, $$F, $$G] of any $T: x);
function array[int, int, int, int] of any $T: index2int(array[$$E, $$F, $$G, $$H] of any $T: x);
function array[int, int, int, int, int] of any $T: index2int(array[$$E, $$F, $$G, $$H, $$I] of any $T: x);
function array[int, int, int, int, int, int] of any $T: index2int(array[$$E, $$F, $$G, $$H, $$I, $$J] of any $T: x);

% Conversions
function var int: bool2int(var bool: x);
function var opt int: bool2int(var opt bool: x);
function var set of int: bool2int(var set of bool: x);
function array[$X] of var int: bool2int(array[$X] of var bool: x);
function array[$X] of var opt int: bool2int(array[$X] of var opt bool: x);
function array[$X] of var set of int: bool2int(array[$X] of var set of bool: x);
function var float: bool2float(var bool: x);
function var opt float: bool2float(var opt bool: x);
function array[$X] of var float: bool2float(array[$X] of var bool: x);
function array[$X] of var opt float: bool2float(array[$X] of var opt bool: x);
function var float: int2float(var int: x);
function var opt float: int2float(var opt int: x);
function array[$X] of var float: int2float(array[$X] of var int: x);
function array[$X] of var opt float: int2float(array[$X] of var opt int: x);
function var int: enum2int(var $$E: x);
function var opt int: enum2int(var opt $$E: x);
function var set of int: enum2int(var set of $$E: x);
function opt set of int: enum2int(opt set of $$E: x);
function array[$X] of opt set of int: enum2int(array[$X] of opt set of $$E: x);
function array[$X] of var int: enum2int(array[$X] of var $$E: x);
function array[$X] of var opt int: enum2int(array[$X] of var opt $$E: x);
function array[$X] of var set of int: enum2int(array[$X] of var set of $$E: x);
function var $$E: to_enum(set of $$E: X, var int: x);
function var opt $$E: to_enum(set of $$E: X, var opt int: x);
function var set of $$E: to_enum(set of $$E: X, var set of int: x);
function array[$X] of var $$E: to_enum(set of $$E: X, array[$X] of var int: x);
function array[$X] of var opt $$E: to_enum(set of $$E: X, array[$X] of var opt int: x);
function array[$X] of var set of $$E: to_enum(set of $$E: X, array[$X] of var set of int: x);
function array[int] of $T: set2array(set of $T: x);
function set of $$E: enum_of(var opt $$E: x);
function set of $$E: enum_of(var set of $$E: x);
function set of $$E: enum_of(array[$X] of var opt $$E: x);
function set of $$E: enum_of(array[$X] of var set of $$E: x);

% Optional values
function var bool: occurs(var opt $T: x);
function var bool: absent(var opt $T: x);
function var $T: deopt(var opt $T: x);
function array[$X] of var $T: deopt(array[$X] of var opt $T: x);

% What is known of a variable while flattening
function $$E: lb(var opt $$E: x);
function bool: lb(var opt bool: x);
function float: lb(var opt float: x);
function set of $$E: lb(var set of $$E: x);
function array[$X] of $$E: lb(array[$X] of var opt $$E: x);
function array[$X] of bool: lb(array[$X] of var opt bool: x);
function array[$X] of float: lb(array[$X] of var opt float: x);
function array[$X] of set of $$E: lb(array[$X] of var set of $$E: x);
function $$E: ub(var opt $$E: x);
function bool: ub(var opt bool: x);
function float: ub(var opt float: x);
function set of $$E: ub(var set of $$E: x);
function array[$X] of $$E: ub(array[$X] of var opt $$E: x);
function array[$X] of bool: ub(array[$X] of var opt bool: x);
function array[$X] of float: ub(array[$X] of var opt float: x);
function array[$X] of set of $$E: ub(array[$X] of var set of $$E: x);
function set of $$E: dom(var opt $$E: x);
function set of bool: dom(var opt bool: x);
function bool: has_bounds(var opt $$E: x);
function bool: has_bounds(var opt float: x);
function bool: has_ub_set(var set of $$E: x);
function $T: fix(var $T: x);
function opt $T: fix(var opt $T: x);
function array[$X] of $T: fix(array[$X] of var $T: x);
function array[$X] of opt $T: fix(array[$X] of var opt $T: x);
function bool: is_fixed(any $T: x);
function bool: is_same(any $T: x, any $U: y);
function bool: has_ann(any $T: x, ann: a);
function bool: annotate(any $T: x, ann: a);

% Checks and messages
function bool: assert(bool: b, string: msg);
function any $T: assert(bool: b, string: msg, any $T: x);
function bool: abort(string: msg);
function bool: trace(string: msg);
function any $T: trace(string: msg, any $T: x);
function bool: trace_stdout(string: msg);
function any $T: trace_stdout(string: msg, any $T: x);
function string: file_path();
function array[int] of string: outputJSON();
function array[int] of string: outputJSONParameters();
function bool: output_to_section(string: s, string: o);
function bool: output_to_json_section(string: s, any $T: o);

% These mark a constraint, which an option can then switch off.
predicate redundant_constraint(var bool: b);
predicate symmetry_breaking_constraint(var bool: b);
predicate implied_constraint(var bool: b);
