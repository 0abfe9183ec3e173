# The core's own tests, built with MinGW and run under Wine on each width.
source .ci/common.sh

need_debian g++-mingw-w64-x86-64-posix wine wine64
build_core CXX=x86_64-w64-mingw32-g++-posix EXTRA="-O2 -static -Wall -Werror"

# An aligned move of a wide register faults only where the stack happens to lie
# badly, so tests alone could miss one.
x86_64-w64-mingw32-objdump -d "$scratch/core-tests.exe" >"$scratch/assembly"
grep -q 'vfmadd.*ymm' "$scratch/assembly"
grep -q 'vfmadd.*zmm' "$scratch/assembly"
if grep -E 'vmov(ap|dqa|nt).*[yz]mm' "$scratch/assembly" >&2; then
  echo "These moves need more alignment than Windows gives the stack." >&2
  exit 1
fi

export WINEPREFIX=$scratch/wine WINEDEBUG=-all
trap 'wineserver -k || true; rm -rf "$scratch"' EXIT
for lanes in 8 4 2; do
  HIDDENHERD_LANES=$lanes wine "$scratch/core-tests.exe"
done
