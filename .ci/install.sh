# Installs the tools that most steps use. Each installs whatever else it needs.
source .ci/common.sh

need_debian r-base-dev ccache clang clang-format clang-tidy git pandoc qpdf \
  texlive-xetex texlive-fonts-recommended lmodern fonts-liberation2 \
  poppler-utils locales-all
