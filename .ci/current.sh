# The demonstration and the tests on current R, built with the newest clang.
source .ci/common.sh

use_newest clang++
Rscript tools/demo.R
Rscript tools/test.R
