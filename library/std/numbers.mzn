% Rounding, real functions and random numbers. Those without a body are evaluated on fixed arguments only.

function int: ceil(float: x);
function var int: ceil(var float: x);
function int: floor(float: x);
function var int: floor(var float: x);
function int: round(float: x);
function var int: round(var float: x);

% An optional argument that is absent gives way to a number for which the function is defined.
function float: log(float: x, float: y);
function float: sqrt(float: x);
function var float: sqrt(var float: x);
function var opt float: sqrt(var opt float: x) = clpzinc_only_with(x, sqrt(x default 0.0));
function float: exp(float: x);
function var float: exp(var float: x);
function var opt float: exp(var opt float: x) = clpzinc_only_with(x, exp(x default 0.0));
function float: ln(float: x);
function var float: ln(var float: x);
function var opt float: ln(var opt float: x) = clpzinc_only_with(x, ln(x default 1.0));
function float: log10(float: x);
function var float: log10(var float: x);
function var opt float: log10(var opt float: x) = clpzinc_only_with(x, log10(x default 1.0));
function float: log2(float: x);
function var float: log2(var float: x);
function var opt float: log2(var opt float: x) = clpzinc_only_with(x, log2(x default 1.0));
function float: sin(float: x);
function var float: sin(var float: x);
function var opt float: sin(var opt float: x) = clpzinc_only_with(x, sin(x default 0.0));
function float: cos(float: x);
function var float: cos(var float: x);
function var opt float: cos(var opt float: x) = clpzinc_only_with(x, cos(x default 0.0));
function float: tan(float: x);
function var float: tan(var float: x);
function var opt float: tan(var opt float: x) = clpzinc_only_with(x, tan(x default 0.0));
function float: asin(float: x);
function var float: asin(var float: x);
function var opt float: asin(var opt float: x) = clpzinc_only_with(x, asin(x default 0.0));
function float: acos(float: x);
function var float: acos(var float: x);
function var opt float: acos(var opt float: x) = clpzinc_only_with(x, acos(x default 0.0));
function float: atan(float: x);
function var float: atan(var float: x);
function var opt float: atan(var opt float: x) = clpzinc_only_with(x, atan(x default 0.0));
function float: sinh(float: x);
function var float: sinh(var float: x);
function var opt float: sinh(var opt float: x) = clpzinc_only_with(x, sinh(x default 0.0));
function float: cosh(float: x);
function var float: cosh(var float: x);
function var opt float: cosh(var opt float: x) = clpzinc_only_with(x, cosh(x default 0.0));
function float: tanh(float: x);
function var float: tanh(var float: x);
function var opt float: tanh(var opt float: x) = clpzinc_only_with(x, tanh(x default 0.0));
function float: asinh(float: x);
function var float: asinh(var float: x);
function var opt float: asinh(var opt float: x) = clpzinc_only_with(x, asinh(x default 0.0));
function float: acosh(float: x);
function var float: acosh(var float: x);
function var opt float: acosh(var opt float: x) = clpzinc_only_with(x, acosh(x default 1.0));
function float: atanh(float: x);
function var float: atanh(var float: x);
function var opt float: atanh(var opt float: x) = clpzinc_only_with(x, atanh(x default 0.0));

function int: uniform(int: lowerbound, int: upperbound);
function int: uniform(set of int: S);
function float: uniform(float: lowerbound, float: upperbound);
function float: normal(float: mean, float: std);
function float: lognormal(float: mean, float: std);
function float: gamma(float: alpha, float: beta);
function float: weibull(float: shape, float: scale);
function float: cauchy(float: mean, float: scale);
function float: fdistribution(float: d1, float: d2);
function float: exponential(float: lambda);
function float: chisquared(float: n);
function float: tdistribution(float: n);
function int: poisson(float: mean);
function int: binomial(int: t, float: p);
function int: discrete_distribution(array[int] of int: weights);
function bool: bernoulli(float: p);

% Halving keeps the recursion shallow.
function var int: clpzinc_product(array[int] of var int: xs, int: first, int: last) =
  if first > last then 1
  elseif first = last then xs[first]
  else let { int: middle = (first + last) div 2 } in
    clpzinc_product(xs, first, middle) * clpzinc_product(xs, middle + 1, last)
  endif;
function var int: product(array[$X] of var int: x) = clpzinc_product(array1d(x), 1, length(x));
function var float: clpzinc_product(array[int] of var float: xs, int: first, int: last) =
  if first > last then 1.0
  elseif first = last then xs[first]
  else let { int: middle = (first + last) div 2 } in
    clpzinc_product(xs, first, middle) * clpzinc_product(xs, middle + 1, last)
  endif;
function var float: product(array[$X] of var float: x) = clpzinc_product(array1d(x), 1, length(x));

function var int: count(array[$X] of var bool: xs) = sum(xs);
predicate iffall(array[$X] of var bool: x) = not xorall(x);
predicate clause(array[$X] of var bool: x, array[$X] of var bool: y) =
  exists(x) \/ exists(each in array1d(y))(not each);
function var bool: bool_not(var bool: b) = not b;

function var $$E: enum_next(var $$E: x) = to_enum(enum_of(x), x + 1);
function var $$E: enum_prev(var $$E: x) = to_enum(enum_of(x), x - 1);
function var $$E: enum_next(set of $$E: e, var $$E: x) = to_enum(e, x + 1);
function var $$E: enum_prev(set of $$E: e, var $$E: x) = to_enum(e, x - 1);

% The extremes lie where each operand is at an end, next to one, or near 0.
function set of int: clpzinc_landmarks(var int: x) =
  {lb(x), lb(x) + 1, -1, 0, 1, ub(x) - 1, ub(x)} intersect lb(x)..ub(x);
function set of int: compute_pow_bounds(var int: x, var int: y) =
  dom_bounds_array([pow(a, b) | a in clpzinc_landmarks(x), b in clpzinc_landmarks(y) where a != 0 \/ b >= 0]);
function set of int: compute_div_bounds(var int: x, var int: y) =
  dom_bounds_array([a div b | a in clpzinc_landmarks(x), b in clpzinc_landmarks(y) where b != 0]);
