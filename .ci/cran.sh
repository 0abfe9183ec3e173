# R CMD check on current R, with and without the suggested packages.
source .ci/common.sh

use_newest
bash .ci/check.sh
_R_CHECK_DEPENDS_ONLY_=true bash .ci/check.sh
