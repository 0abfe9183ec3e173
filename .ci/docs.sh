# Regenerates in a copy, so that a check never changes the checkout.
source .ci/common.sh

copy_project "$scratch/current"
cp -r "$scratch/current" "$scratch/regenerated"
cd "$scratch"
Rscript regenerated/tools/document.R
if ! diff -ruN current regenerated; then
  echo "Generated files are out of date. Run: Rscript tools/document.R" >&2
  exit 1
fi
