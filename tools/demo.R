# Installs hiddenherd and estimates how many affected holdings the scrapie
# notifications missed. Usage: Rscript tools/demo.R

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)[1])
# Rscript writes a space in the path as "~+~".
root <- dirname(dirname(normalizePath(gsub("~+~", " ", script, fixed = TRUE))))
source(file.path(root, "tools", "setup.R"))

install_required(root)
install_checkout(root)

library(hiddenherd)
print(popsize(cases ~ 1, snd_counts,
  weights = holdings, subset = definition == "confirmed", by = ~year,
  method = "bounded"
))
message(
  "\nNext, in R: library(hiddenherd), and then ?hiddenherd.\n",
  "The guides are not installed; read them in ", file.path(root, "vignettes"),
  "."
)
