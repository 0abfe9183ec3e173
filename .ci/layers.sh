# The layers of R/ are checked by .ci/layers.R, and those of the core below.
# Each folder of the core includes only from itself and those before it, and no
# two files, or their headers, include each other even at a remove.
source .ci/common.sh

Rscript .ci/layers.R

layers="numeric distributions observation regression popsize resample mixture survey cohorts"
cd src
grep -H '^#include ["<]' */*.h */*.cpp |
  sed -E 's/\.(h|cpp):#include ["<]/ /; s/(\.h)?[">].*//' >"$scratch/includes"

awk -v layers="$layers" '
  BEGIN { for (i = split(layers, names); i > 0; i--) rank[names[i]] = i }
  { split($1, from, "/"); split($2, to, "/") }
  !(from[1] in rank) { print from[1] " is not a layer"; wrong = 1; next }
  $2 ~ /^(R|Rcpp.*|Rinternals|convert|view)$/ || (to[1] in rank && rank[to[1]] > rank[from[1]]) {
    print $1 " must not include " $2; wrong = 1
  }
  END { exit wrong }' "$scratch/includes"
tsort "$scratch/includes" >/dev/null
