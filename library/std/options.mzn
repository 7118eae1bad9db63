% What a model or its data may set. Only the first two have an effect here.

opt bool: mzn_ignore_symmetry_breaking_constraints;
test mzn_check_ignore_symmetry_breaking_constraints() = mzn_ignore_symmetry_breaking_constraints default false;
opt bool: mzn_ignore_redundant_constraints;
test mzn_check_ignore_redundant_constraints() = mzn_ignore_redundant_constraints default false;
opt bool: mzn_opt_only_range_domains;
test mzn_check_only_range_domains() = mzn_opt_only_range_domains default false;
opt bool: mzn_opt_annotate_defines_var;
test mzn_check_annotate_defines_var() = mzn_opt_annotate_defines_var default true;
opt bool: mzn_opt_annotate_computed_domains;
test mzn_check_annotate_computed_domains() = mzn_opt_annotate_computed_domains default false;
opt bool: mzn_absent_zero;
test mzn_check_absent_zero() = mzn_absent_zero default true;
opt bool: mzn_half_reify_clause;
test mzn_check_half_reify_clause() = mzn_half_reify_clause default true;
opt int: mzn_min_version_required;
opt int: mzn_max_version_required;
