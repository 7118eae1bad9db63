% Two views of one assignment.

include "support.mzn";

predicate fzn_inverse(array[int] of var int: f, int: f_offset, array[int] of var int: invf, int: invf_offset);
predicate fzn_inverse_reif(
  array[int] of var int: f, int: f_offset, array[int] of var int: invf, int: invf_offset, var bool: b
) = b <-> forall(i, j in index_set(f))(f[i] = invf_offset + j - 1 <-> invf[j] = f_offset + i - 1);

predicate inverse(array[int] of var int: f, array[int] of var int: invf) =
  if length(f) != length(invf) then false
  elseif length(f) = 0 then true
  else
    clpzinc_all_in(f, index_set(invf)) /\ clpzinc_all_in(invf, index_set(f)) /\
    fzn_inverse(array1d(f), min(index_set(f)), array1d(invf), min(index_set(invf)))
  endif;

predicate inverse(array[int] of var opt int: f, array[int] of var opt int: invf) =
  forall(x in f)(absent(x) \/ clpzinc_value(x) in index_set(invf)) /\
  forall(x in invf)(absent(x) \/ clpzinc_value(x) in index_set(f)) /\
  forall(i in index_set(f), j in index_set(invf))(clpzinc_is(f[i], j) <-> clpzinc_is(invf[j], i));

function array[$$E] of var $$F: inverse(array[$$F] of var $$E: f) =
  let {
    set of $$E: values = lb_array(f)..ub_array(f);
    array[values] of var $$F: invf =
      array1d(values, [clpzinc_first_hit(array1d(index_set(f), [x = j | x in f])) | j in values]);
    constraint inverse(f, invf);
  } in invf;

function array[$$E] of var opt $$F: inverse(array[$$F] of var opt $$E: f) =
  let {
    set of $$E: values = lb_array(f)..ub_array(f);
    array[values] of var opt $$F: invf = array1d(values, [
      let { array[index_set(f)] of var bool: hits = array1d(index_set(f), [clpzinc_is(x, j) | x in f]) } in
      if exists(hits) then clpzinc_first_hit(hits) else <> endif
    | j in values]);
    constraint inverse(f, invf);
  } in invf;

function array[$$E] of $$F: inverse(array[$$F] of $$E: f) =
  assert(
    clpzinc_distinct(f) /\ card(min(f)..max(f)) = length(f), "inverse: the values must be a range, each once",
    array1d(min(f)..max(f), sort_by([i | i in index_set(f)], array1d(f)))
  );

% For each index of `ys`, the places that take it are just the one that it names, if that is a place.
predicate inverse_in_range(array[int] of var int: xs, array[int] of var int: ys) =
  forall(target in index_set(ys))([x = target | x in xs] = [ys[target] = place | place in index_set(xs)]);

predicate symmetric_all_different(array[int] of var int: xs) = inverse(xs, xs);

predicate inverse_set(array[int] of var set of int: f, array[int] of var set of int: invf) =
  forall(s in f)(s subset index_set(invf)) /\
  forall(value in index_set(invf))(invf[value] = {holder | holder in index_set(f) where value in f[holder]});

% Each set holds the places at which its index is taken.
predicate int_set_channel(array[int] of var int: ints, array[int] of var set of int: sets) =
  clpzinc_all_in(ints, index_set(sets)) /\ forall(value in index_set(sets))(sets[value] = roots(ints, {value}));

predicate link_set_to_booleans(var set of int: s, array[int] of var bool: bs) =
  s subset index_set(bs) /\ forall(i in index_set(bs))(bs[i] <-> i in s);

test clpzinc_indexes(var set of int: domain, array[int] of var int: xs) =
  assert(ub(domain) diff index_set(xs) = {}, "range: the domain must lie within the index set of the array");

function var set of $$Y: range(array[int] of var $$Y: xs, var set of int: domain) =
  let { constraint clpzinc_indexes(domain, xs) } in {xs[place] | place in domain};

% It does not call the function, whose set would have a Boolean for each value of `xs`, however few `image` has.
predicate range(array[int] of var int: xs, var set of int: domain, var set of int: image) =
  clpzinc_indexes(domain, xs) /\
  forall(place in domain)(xs[place] in image) /\
  forall(value in image)(exists(place in domain)(xs[place] = value));

predicate roots(array[int] of var int: xs, var set of int: preimage, var set of int: image) =
  preimage subset index_set(xs) /\ forall(i in index_set(xs))(i in preimage <-> xs[i] in image);

function var set of $$X: roots(array[$$X] of var int: xs, var set of int: image) =
  {i | i in index_set(xs) where xs[i] in image};
