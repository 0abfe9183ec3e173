# R CMD check as CRAN runs it, less what needs the network. The steps `test` and
# `current` run the tests, so they are left out unless CHECK_TESTS is set.
source .ci/common.sh

need_debian texlive-latex-base texlive-fonts-recommended tidy
# The default font for code is in a very large package.
export R_RD4PDF=times,hyper
with_setup 'install_required("."); install_suggested(".")'
export R_MAKEVARS_USER=$scratch/Makevars
echo 'CXX17FLAGS += -g0' >"$R_MAKEVARS_USER"
copy_project "$scratch/source"
cd "$scratch"

# The checks for dependency cycles and orphaned packages always read a
# repository, so they are given an empty one.
mkdir -p empty/src/contrib empty/web/packages
touch empty/src/contrib/PACKAGES
Rscript -e 'none <- data.frame(Package = character(), Maintainer = character())
saveRDS(none, "empty/web/packages/packages.rds")'
export R_CRAN_WEB="file://$scratch/empty" R_PROFILE_USER="$scratch/profile"
cat >profile <<'PROFILE'
options(repos = sapply(
  c("CRAN", "BioCsoft", "BioCann", "BioCexp"),
  function(name) Sys.getenv("R_CRAN_WEB")
))
PROFILE
export _R_CHECK_CRAN_INCOMING_REMOTE_=false _R_CHECK_SYSTEM_CLOCK_=false
export _R_CHECK_TESTS_NLINES_=0

R CMD build source
log=hiddenherd.Rcheck/00check.log
options=(--as-cran)
[[ -n ${CHECK_TESTS:-} ]] || options+=(--no-tests)
R CMD check "${options[@]}" hiddenherd_*.tar.gz || {
  if grep -q 'Installation failed' "$log"; then
    cat hiddenherd.Rcheck/00install.out
  fi
  exit 1
}
[[ -z ${CHECK_TESTS:-} ]] ||
  sed -n '/Skipped tests/,/^\[ FAIL/p' hiddenherd.Rcheck/tests/testthat.Rout
# R CMD check exits with success after a warning.
grep -Eq '^Status: (OK|[0-9]+ NOTEs?)$' "$log"
