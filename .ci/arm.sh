# The core's own tests, built for 64-bit ARM and run under qemu.
source .ci/common.sh

need_debian g++-aarch64-linux-gnu qemu-user
build_core CXX=aarch64-linux-gnu-g++ EXTRA="-O2 -static -Wall -Wno-psabi -Werror"
qemu-aarch64 "$scratch/core-tests"
