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
