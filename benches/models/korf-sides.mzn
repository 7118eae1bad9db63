% The bound on the rectangle under which the published times for Korf's problem were taken.
constraint width <= if n <= 19 then 80 elseif n <= 24 then 100 else 150 endif;
