# Builds the frequency tables. From the repository root:
#   Rscript data-raw/counts.R

helpers <- new.env()
sys.source("data-raw/helpers.R", helpers)

for (name in c("snd_counts", "snd_counts_inferred", "csfs_counts")) {
  helpers$save_data(helpers$read_counts(name), name)
}
