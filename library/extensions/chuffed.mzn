% The search annotations that models take from Chuffed's file of this name. MiniZinc gets this file from
% `clpzinc install-solver`, so it uses only standard MiniZinc.

annotation random_order;
annotation smallest_largest;
annotation largest_smallest;

% Of the searches that still have an open variable, runs the one whose delegate is selected, and then selects again.
annotation priority_search(array[int] of var int: x, array[int] of ann: search, ann: select, ann: explore);
function ann: priority_search(array[int] of var int: x, array[int] of ann: search, ann: select) =
  priority_search(x, search, select, complete);
