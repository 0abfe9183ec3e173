# R CMD check on current R, with and without the suggested packages.
source .ci/common.sh

need_newest
export PATH="$newest/bin:$PATH" R_MAKEVARS_USER=$scratch/Makevars
export PROJ_DATA=$newest/share/proj
echo "CXX17 = ccache clang++" >"$R_MAKEVARS_USER"
Rscript -e 'writeLines(R.version.string)'
bash .ci/check.sh
_R_CHECK_DEPENDS_ONLY_=true bash .ci/check.sh
