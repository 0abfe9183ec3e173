# The core's own tests, built without R and run under sanitizers. The thread
# sanitizer cannot share a build with the others:
#   SANITIZE=thread bash .ci/run sanitize
source .ci/common.sh

build_core EXTRA="-O1 -g1 -fno-omit-frame-pointer -fno-sanitize-recover=all \
  -fsanitize=${SANITIZE:-address,undefined}"

export ASAN_OPTIONS=detect_stack_use_after_return=1:check_initialization_order=1
export UBSAN_OPTIONS=print_stacktrace=1 TSAN_OPTIONS=halt_on_error=1
# A processor that lacks a width runs its widest again.
for lanes in 8 4 2; do
  HIDDENHERD_LANES=$lanes "$scratch/core-tests"
done
