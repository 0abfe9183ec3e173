# Builds the abattoir survey's tables. From the repository root:
#   Rscript data-raw/abattoir.R

helpers <- new.env()
sys.source("data-raw/helpers.R", helpers)

for (name in c("abattoir_1998", "gb_flock_ages")) {
  file <- file.path("data-raw", paste0(name, ".csv"))
  helpers$save_data(utils::read.csv(file), name)
}
