source .ci/common.sh

with_setup 'install_required(".")'
with_setup 'linked <- find.package(names(dependencies(".", "LinkingTo")))
writeLines(c(R.home("include"), file.path(linked, "include")))' \
  >"$scratch/includes"

flags=(-std=c++17 -Isrc -Wall -Wextra -Wpedantic -Wshadow -Wconversion)
while IFS= read -r folder; do
  flags+=(-isystem "$folder")
done <"$scratch/includes"

# The macros of the real build, so that the same code is checked.
package_flags=$(make -s -C src -f Makevars -f - print-flags \
  <<<'print-flags: ; @echo $(PKG_CPPFLAGS) $(PKG_CXXFLAGS)')
for flag in $package_flags; do
  if [[ $flag == -D* ]]; then flags+=("$flag"); fi
done

# Each file is checked alone, and not in its unit, so it must include what it
# uses. The counts of warnings are of those hidden in system headers.
handwritten_files 'src/*.cpp' ':!src/unit_*' |
  xargs -0 -P 2 -I {} clang-tidy --quiet {} -- "${flags[@]}" 2>&1 |
  sed -E '/^[0-9]+ warnings? generated\.$/d'
