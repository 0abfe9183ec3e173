# The demonstration and the tests on current R, built with the newest clang.
source .ci/common.sh

use_newest clang++
# One test needs workers that lack the package, so it must not be in R's own
# library, where conda's R would put it.
rm -rf "$newest/lib/R/library/hiddenherd"
export R_LIBS=$scratch/library
mkdir "$R_LIBS"
Rscript tools/demo.R
Rscript tools/test.R
