% Every global constraint.

include "arrays.mzn";
include "automata.mzn";
include "channels.mzn";
include "circuits.mzn";
include "counting.mzn";
include "deprecated.mzn";
include "distinct.mzn";
include "floats.mzn";
include "graphs.mzn";
include "neural_net.mzn";
include "ordering.mzn";
include "packing.mzn";
include "placement.mzn";
include "scheduling.mzn";
include "sets.mzn";
include "symmetry.mzn";
include "tables.mzn";
