source .ci/common.sh

# object_usage_linter looks names up in the installed package.
with_setup 'install_required(".", also = c("lintr", "testthat"))
install_checkout(".")'
handwritten_files '*.[Rr]' '*.[Rr]md' | xargs -0 Rscript .ci/lint.R
