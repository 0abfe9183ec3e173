# Holds the package to the calls and saved fits of its releases, where a record
# of them lies beside the checkout.
source .ci/common.sh

record=../shared/released/check.R
if [[ ! -f $record ]]; then
  echo "There is no $record to run."
  exit 0
fi
with_setup 'install_required("."); install_suggested("."); install_checkout(".")'
Rscript "$record"
