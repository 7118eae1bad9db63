% Rounding, real functions and random numbers. Those without a body are evaluated on fixed arguments only.

function int: ceil(float: x);
function var int: ceil(var float: x);
function int: floor(float: x);
function var int: floor(var float: x);
function int: round(float: x);
function var int: round(var float: x);

function float: log(float: x, float: y);
function float: sqrt(float: x);
function var float: sqrt(var float: x);
function var opt float: sqrt(var opt float: x) = if occurs(x) then sqrt(deopt(x)) else <> endif;
function float: exp(float: x);
function var float: exp(var float: x);
function var opt float: exp(var opt float: x) = if occurs(x) then exp(deopt(x)) else <> endif;
function float: ln(float: x);
function var float: ln(var float: x);
function var opt float: ln(var opt float: x) = if occurs(x) then ln(deopt(x)) else <> endif;
function float: log10(float: x);
function var float: log10(var float: x);
function var opt float: log10(var opt float: x) = if occurs(x) then log10(deopt(x)) else <> endif;
function float: log2(float: x);
function var float: log2(var float: x);
function var opt float: log2(var opt float: x) = if occurs(x) then log2(deopt(x)) else <> endif;
function float: sin(float: x);
function var float: sin(var float: x);
function var opt float: sin(var opt float: x) = if occurs(x) then sin(deopt(x)) else <> endif;
function float: cos(float: x);
function var float: cos(var float: x);
function var opt float: cos(var opt float: x) = if occurs(x) then cos(deopt(x)) else <> endif;
function float: tan(float: x);
function var float: tan(var float: x);
function var opt float: tan(var opt float: x) = if occurs(x) then tan(deopt(x)) else <> endif;
function float: asin(float: x);
function var float: asin(var float: x);
function var opt float: asin(var opt float: x) = if occurs(x) then asin(deopt(x)) else <> endif;
function float: acos(float: x);
function var float: acos(var float: x);
function var opt float: acos(var opt float: x) = if occurs(x) then acos(deopt(x)) else <> endif;
function float: atan(float: x);
function var float: atan(var float: x);
function var opt float: atan(var opt float: x) = if occurs(x) then atan(deopt(x)) else <> endif;
function float: sinh(float: x);
function var float: sinh(var float: x);
function var opt float: sinh(var opt float: x) = if occurs(x) then sinh(deopt(x)) else <> endif;
function float: cosh(float: x);
function var float: cosh(var float: x);
function var opt float: cosh(var opt float: x) = if occurs(x) then cosh(deopt(x)) else <> endif;
function float: tanh(float: x);
function var float: tanh(var float: x);
function var opt float: tanh(var opt float: x) = if occurs(x) then tanh(deopt(x)) else <> endif;
function float: asinh(float: x);
function var float: asinh(var float: x);
function var opt float: asinh(var opt float: x) = if occurs(x) then asinh(deopt(x)) else <> endif;
function float: acosh(float: x);
function var float: acosh(var float: x);
function var opt float: acosh(var opt float: x) = if occurs(x) then acosh(deopt(x)) else <> endif;
function float: atanh(float: x);
function var float: atanh(var float: x);
function var opt float: atanh(var opt float: x) = if occurs(x) then atanh(deopt(x)) else <> endif;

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
function var int: product(array[$X] of var int: xs) = clpzinc_product(array1d(xs), 1, length(xs));
function var float: clpzinc_product(array[int] of var float: xs, int: first, int: last) =
  if first > last then 1.0
  elseif first = last then xs[first]
  else let { int: middle = (first + last) div 2 } in
    clpzinc_product(xs, first, middle) * clpzinc_product(xs, middle + 1, last)
  endif;
function var float: product(array[$X] of var float: xs) = clpzinc_product(array1d(xs), 1, length(xs));

function var int: count(array[$X] of var bool: xs) = sum(xs);
predicate iffall(array[$X] of var bool: xs) = not xorall(xs);
predicate clause(array[$X] of var bool: x, array[$X] of var bool: y) =
  exists(x) \/ exists(each in array1d(y))(not each);
function var bool: bool_not(var bool: x) = not x;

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
