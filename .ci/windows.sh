# The core's own tests, built with MinGW and run under Wine.
source .ci/common.sh

need_debian g++-mingw-w64-x86-64-posix wine wine64
build_core CXX=x86_64-w64-mingw32-g++-posix EXTRA="-O2 -static -Wall -Werror"
export WINEPREFIX=$scratch/wine WINEDEBUG=-all
trap 'wineserver -k || true; rm -rf "$scratch"' EXIT
wine "$scratch/core-tests.exe"
