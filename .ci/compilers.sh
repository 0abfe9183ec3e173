# The core under the newest clang, with warnings as errors; and, under each
# compiler, whether the code on packs really became wide instructions.
source .ci/common.sh

need_newest
eigen=$("$newest/bin/Rscript" -e 'cat(system.file("include", package = "RcppEigen"))')
"$newest/bin/clang++" --version | head -n 1
build_core CXX="ccache $newest/bin/clang++" EIGEN="$eigen" \
  EXTRA="-O2 -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Werror"
"$scratch/core-tests"

[[ $(uname -m) == x86_64 ]] || exit 0
for compiler in g++ clang++ "$newest/bin/clang++"; do
  for file in $(grep -rlE --include='*.cpp' 'with_packs\(|/composed_model\.h' src); do
    "$compiler" -std=c++17 -O2 -DNDEBUG -w -Isrc -isystem "$eigen" -S "$file" \
      -o "$scratch/assembly"
    # A call to code on wide packs means that it was compiled for narrow ones.
    if ! grep -q 'vfmadd.*ymm' "$scratch/assembly" ||
      ! grep -q 'vfmadd.*zmm' "$scratch/assembly" ||
      grep -E '(call|jmp).*Pack(Tag)?ILl[48]E' "$scratch/assembly"; then
      echo "$compiler does not use wide registers throughout $file" >&2
      exit 1
    fi
  done
done
