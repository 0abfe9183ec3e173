# Sourced by every step, from the root of the checkout.
set -euo pipefail

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# The files that match the patterns, NUL-separated. Includes those not yet
# committed, so that a step is of use before a commit.
project_files() {
  git ls-files -z --cached --others --exclude-standard -- "$@" |
    while IFS= read -r -d '' file; do
      if [[ -f $file ]]; then printf '%s\0' "$file"; fi
    done
}

handwritten_files() {
  project_files "$@" ':!R/RcppExports.R' ':!src/RcppExports.cpp'
}

copy_project() {
  mkdir "$1"
  project_files | xargs -0 cp --parents -t "$1"
}

# Evaluates R code that uses the installation functions.
with_setup() {
  Rscript -e 'source("tools/setup.R")' -e "$1"
}

# Installs those of Debian's packages that are missing.
need_debian() {
  local missing=() package
  for package; do
    dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' ||
      missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  echo "Installing from Debian: ${missing[*]}"
  export DEBIAN_FRONTEND=noninteractive
  apt-get update -qq
  apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# What Debian has too old comes from conda-forge, into the folder $newest: clang,
# actionlint, and the latest R for which the packages in DESCRIPTION are built.
newest=${XDG_CACHE_HOME:-$HOME/.cache}/hiddenherd/newest
need_newest() {
  local wanted
  # Those that conda-forge lacks are built from CRAN, by tools/test.R.
  wanted="r-base clangxx actionlint r-lamw r-mathjaxr r-doparallel $(with_setup '
    all <- dependencies(".", c("Imports", "LinkingTo", "Suggests"))
    apart <- c(rownames(installed.packages(priority = "base")),
      "singleRcapture", "SpadeR")
    cat(paste0("r-", tolower(setdiff(names(all), apart))))')"
  [[ $(cat "$newest/wanted" 2>/dev/null) != "$wanted" ]] || return 0
  if ! command -v micromamba >/dev/null; then
    echo "This step needs micromamba on the PATH." >&2
    return 1
  fi
  echo "Installing current R and clang from conda-forge"
  rm -rf "$newest"
  micromamba create -q -y -p "$newest" --override-channels -c conda-forge \
    $wanted >/dev/null
  echo "$wanted" >"$newest/wanted"
}

# From here on, R is the current one, and builds with the compiler named or else
# with its own.
use_newest() {
  need_newest
  export PATH="$newest/bin:$PATH" R_MAKEVARS_USER=$scratch/Makevars
  export PROJ_DATA=$newest/share/proj
  local compiler=${1:-$(R CMD config --no-user-files CXX17)}
  echo "CXX17 = ccache $compiler" >"$R_MAKEVARS_USER"
  Rscript -e 'writeLines(R.version.string)'
}

# Builds the core's own tests, without R, as $scratch/core-tests. The arguments
# set the variables of tests/core/Makefile.
build_core() {
  with_setup 'install_required(".")'
  make -s -f tests/core/Makefile OUT="$scratch" \
    EIGEN="$(Rscript -e 'cat(system.file("include", package = "RcppEigen"))')" "$@"
}
