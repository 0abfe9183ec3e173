source .ci/common.sh

need_newest
"$newest/bin/actionlint" .github/workflows/*.yaml
