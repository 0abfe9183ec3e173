source .ci/common.sh

Rscript tools/test.R
