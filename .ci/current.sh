# The demonstration and the tests on current R, built with the newest clang.
source .ci/common.sh

need_newest
export PATH="$newest/bin:$PATH" R_MAKEVARS_USER=$scratch/Makevars
export PROJ_DATA=$newest/share/proj
echo "CXX17 = ccache clang++" >"$R_MAKEVARS_USER"
Rscript -e 'writeLines(R.version.string)'
Rscript tools/demo.R
Rscript tools/test.R
