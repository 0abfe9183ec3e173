# R CMD check on current R, with and without the suggested packages.
source .ci/common.sh

use_newest
# R CMD check cannot hide what is in R's own library, where conda puts every
# package. The site library is at the same depth, so their links still hold.
Rscript -e 'all <- installed.packages(.Library)
others <- rownames(all)[!all[, "Priority"] %in% "base"]
dir.create(R.home("site-library"), showWarnings = FALSE)
stopifnot(file.rename(
  file.path(.Library, others), file.path(R.home("site-library"), others)
))'
bash .ci/check.sh
# The step `current` has run the tests with the suggested packages.
CHECK_TESTS=true _R_CHECK_DEPENDS_ONLY_=true bash .ci/check.sh | tee "$scratch/bare"
if ! grep -q '{glmmTMB} is not installed' "$scratch/bare"; then
  echo "The suggested packages were not hidden." >&2
  exit 1
fi
