# The synthetic serosurvey in inst/extdata. Every herd and animal is invented.
# Run from the repository's root.

set.seed(2010)
herds <- data.frame(
  herd = sprintf("SYN-%02d", 1:60), type = rep(c("beef", "dairy"), each = 30),
  tested = sample(15:35, 60, replace = TRUE)
)
infected <- plogis(rnorm(60, ifelse(herds$type == "dairy", -1.6, -2.8)))
herds$elisa <- rbinom(60, herds$tested, 0.9 * infected + 0.02 * (1 - infected))
write.csv(
  herds, "inst/extdata/synthetic_serosurvey.csv",
  row.names = FALSE, quote = FALSE
)
