% "experimental/all.mzn".

include "assume.mzn";
include "on_restart.mzn";
