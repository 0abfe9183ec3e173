# To mend a failure: clang-format -i FILE
source .ci/common.sh

handwritten_files '*.cpp' '*.h' '*.hpp' |
  xargs -0 -r clang-format --dry-run --Werror
