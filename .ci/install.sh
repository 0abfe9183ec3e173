# Installs the tools. Each step installs the R packages that it needs.
source .ci/common.sh

missing=()
need() {
  command -v "$1" >/dev/null || missing+=("${2:-$1}")
}
need Rscript r-base-dev
need gfortran r-base-dev
need ccache
need clang-format
need clang-tidy
need git
need pandoc
need qpdf

if ((${#missing[@]})); then
  echo "Installing from Debian: ${missing[*]}"
  export DEBIAN_FRONTEND=noninteractive
  apt-get update -qq
  apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
fi
