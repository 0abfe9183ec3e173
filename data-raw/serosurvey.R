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

# A laboratory's file for a national survey, with a row for each animal.
set.seed(2011)
affected <- c(North = 0.55, South = 0.3, West = 0.15)
herds <- data.frame(
  herd = sprintf("SYN-%03d", 1:120), region = rep(names(affected), each = 40)
)
within <- plogis(rnorm(120, -0.8, 0.7)) * (runif(120) < affected[herds$region])
bloods <- herds[rep(1:120, each = 15), ]
infected <- rep(within, each = 15)
positive <- runif(1800) < 0.9 * infected + 0.01 * (1 - infected)
bloods$elisa <- ifelse(positive, "Positive", "Negative")
bloods$elisa[sample(1800, 9)] <- ""

# Sizes come last, so that they change none of the results above. The herds with
# more infection tend to be larger, as is usual.
size <- 15 + round(rlnorm(120, log(50) + 1.5 * within, 0.7))
bloods$size <- rep(size, each = 15)
write.csv(
  bloods, "inst/extdata/synthetic_bloods.csv", row.names = FALSE, quote = FALSE
)
