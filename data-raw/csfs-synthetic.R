# Builds csfs_synthetic, whose help page cites the tables used here. From the
# repository root:
#   Rscript data-raw/csfs-synthetic.R

helpers <- new.env()
sys.source("data-raw/helpers.R", helpers)
helpers$start_stream(2005)

make_stratum <- function(period, source, cases, countries, sized) {
  data.frame(
    period = period, source = source,
    cases = as.integer(helpers$shuffle(cases)),
    size = ifelse(seq_along(cases) <= sized, 0L, NA),
    country = helpers$shuffle(rep(helpers$countries, countries))
  )
}

# The published frequencies are for nested sets of sources, so differences
# give each source alone. Its two holdings with "8+" cases get 18 and 8.
counts <- helpers$read_counts("csfs_counts")
nested <- split(counts$holdings, counts$sources)
snd <- rep(c(1:7, 18), nested[["SND"]])
fs <- rep(1:8, nested[["SND+FS"]] - nested[["SND"]])
abattoir <- rep(1:8, nested[["SND+FS+AS"]] - nested[["SND+FS"]])

# The later holdings are invented to bring the totals to 251 holdings, 405
# cases and 214 sizes, with the published share from the SND.
records <- rbind(
  make_stratum("first_year", "SND", snd, c(29, 42, 24), 85),
  make_stratum("first_year", "FS", fs, c(11, 7, 0), 18),
  make_stratum("first_year", "AS", abattoir, c(2, 2, 1), 5),
  make_stratum("later", "SND", rep(1:5, c(54, 18, 7, 2, 1)), c(29, 36, 17), 66),
  make_stratum("later", "FS", rep(1:4, c(27, 8, 2, 1)), c(20, 14, 4), 30),
  make_stratum("later", "AS", rep(1:3, c(10, 2, 1)), c(6, 5, 2), 10)
)
records$size[!is.na(records$size)] <- helpers$draw_sizes(
  n = 214, minimum = 4, median = 502, mean = 705.3, maximum = 4264,
  spread = 1.2
)

first <- records$period == "first_year"
not_as <- first & records$source != "AS"
snd_only <- first & records$source == "SND"

# The positive counts of a zero-inflated Poisson model are zero-truncated
# Poisson, so its coefficients can be aimed at without the share of structural
# zeros, which is not published.
inflated_gap <- function(cases, animals, beta) {
  positive <- cases > 1 & animals > 0 & !is.na(animals)
  helpers$truncated_gap(cases[positive] - 1, animals[positive], beta)
}

size_loss <- function(x) {
  helpers$truncated_gap(x$cases, x$size, c(-3.8869, 0.6164)) +
    helpers$truncated_gap(x$cases, x$size, c(1.6045, -1.2240, 0.1486)) +
    inflated_gap(x$cases, x$size, c(-4.0355, 0.7140)) +
    inflated_gap(x$cases, x$size, c(2.1013, -1.3656, 0.1686)) +
    helpers$zelterman_gap(x, c(-2.91, 0.21, -0.25, 0.11), first) +
    helpers$zelterman_gap(x, c(-2.54, 0.17, -0.19, 0.11), not_as) +
    helpers$zelterman_gap(x, c(-3.87, 0.35, -0.09, 0.46), snd_only) +
    helpers$excess_penalty(x$cases, x$size)
}
stratum <- paste(records$period, records$source)
records <- helpers$rearrange(
  records, list(size = stratum, country = stratum), size_loss, swaps = 20000
)

# Enough of the culled animals to detect 2% prevalence with 95% confidence.
# A holding of unknown size is treated as one of the median size.
count_tested <- function(x) {
  culled <- ceiling(x$culled_share * ifelse(is.na(x$size), 502, x$size))
  infected <- pmax(1, 0.02 * culled)
  needed <- (1 - 0.05^(1 / infected)) * (culled - (infected - 1) / 2)
  as.integer(pmin(ceiling(needed), 150))
}

# The trough needs tiny holdings with several cases, which would spoil
# proportionality to the number tested. A holding may therefore have further
# cases and no tests, as if they were found in fallen stock, at a small cost.
tested_loss <- function(x) {
  tested <- count_tested(x)
  untested <- tested == 0
  tested[untested] <- NA
  found <- x$cases - 1
  mean <- sum(found[!untested]) * tested / sum(tested[!untested])
  inflated_gap(x$cases, tested, c(-3.9731, 0.9332)) +
    helpers$score_gap(outer(log(tested), 0:2, "^"), found, mean, mean) +
    helpers$excess_penalty(found, tested) +
    0.1 * sum(found[untested])
}
n <- nrow(records)
records$culled_share <- 0
sampled <- order(records$cases == 1, runif(n))[1:174]
records$culled_share[sampled] <- runif(174, 0.2, 1)
records <- helpers$rearrange(
  records, list(culled_share = rep(1, n)), tested_loss, swaps = 8000
)
records$tested <- count_tested(records)

records <- records[order(records$period, runif(n)), ]
helpers$save_data(
  data.frame(
    holding = sprintf("C%04d", seq_len(n)),
    period = factor(records$period, c("first_year", "later")),
    source = factor(records$source, c("SND", "FS", "AS")),
    cases = records$cases,
    size = records$size,
    country = factor(records$country, helpers$countries),
    tested = records$tested
  ),
  "csfs_synthetic"
)
