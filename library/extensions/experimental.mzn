% The annotations for several objectives, which only MIP solvers follow. The solver passes over them, with a warning.

annotation goal_hierarchy(array[int] of ann: goals);
annotation min_goal(var int: x);
annotation min_goal(var float: x);
annotation max_goal(var int: x);
annotation max_goal(var float: x);
annotation int_min_goal(var int: x);
annotation int_max_goal(var int: x);
annotation float_min_goal(var float: x);
annotation float_max_goal(var float: x);
annotation sat_goal(var bool: b);
