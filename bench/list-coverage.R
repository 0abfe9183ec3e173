# How often limits from overlapping lists hold N: in synthetic populations with
# three streams, and on real tables whose totals are known. The real tables need
# HIDDENHERD_REFERENCE_DATA. Usage: Rscript bench/list-coverage.R [populations]

source("bench/common.R")
populations <- as.integer(c(commandArgs(trailingOnly = TRUE), 1000)[1])
histories <- as.matrix(expand.grid(a = 0:1, b = 0:1, c = 0:1))

# Quantiles of the holdings' rates, each with a mean near 1.
grid <- stats::ppoints(2000)
gamma <- function(shape) stats::qgamma(grid, shape, shape)
shapes <- list(
  "one rate" = 1, "gamma 4" = gamma(4), "gamma 2" = gamma(2),
  "gamma 1" = gamma(1), "gamma 0.7" = gamma(0.7), "gamma 0.5" = gamma(0.5),
  "gamma 0.25" = gamma(0.25), "log-normal 1" = stats::qlnorm(grid, -0.5, 1),
  "two rates" = c(0.4, 1.6)
)

# Each history's chance, if a holding's cases on a stream are Poisson with its
# rate times the stream's effort. A holding that the first stream finds is
# `culled` with some chance, and then no other stream can find it.
history_chances <- function(rate, effort, unreached, culled) {
  missed <- -outer(rate, effort)
  each <- log(-expm1(missed)) %*% t(histories) + missed %*% t(1 - histories)
  chances <- colMeans(exp(each))
  moved <- culled * chances * histories[, 1]
  chances <- chances - moved + sum(moved) * (1:8 == 2)
  (1 - unreached) * chances + unreached * (1:8 == 1)
}

run_cell <- function(design, shape, mean, size, unreached, culled, least,
                     seed) {
  set.seed(seed)
  chances <- history_chances(
    shapes[[shape]], mean * c(0.5, 0.3, 0.2), unreached, culled
  )
  data <- data.frame(
    histories[rep(2:8, populations), ], id = rep(1:populations, each = 7),
    n = c(stats::rmultinom(populations, size, chances)[-1, ])
  )
  fit <- function(...) {
    suppressWarnings(popsize(cbind(a, b, c) ~ 1, data,
      by = ~id, weights = data$n, ...
    ))
  }
  found <- fit(heterogeneity = c(least, 2))
  # The heterogeneity at which the estimate from the expected counts is right.
  expected <- data.frame(histories, n = round(1e8 * chances))[-1, ]
  independent <- popsize(cbind(a, b, c) ~ 1, expected,
    weights = expected$n, heterogeneity = 0
  )
  data.frame(
    design, shape, mean, size, least, seen = 1 - chances[1],
    v = round(1e8 * chances[1] / independent$hidden - 1, 3),
    populations = nrow(found),
    coverage = base::mean(found$lower <= size & size <= found$upper),
    too_high = base::mean(found$lower > size),
    upper = stats::median(found$upper / size),
    unbounded = base::mean(found$upper == Inf)
  )
}

cells_of <- function(design, shape, unreached = 0, culled = 0, least = 0) {
  expand.grid(
    design = design, shape = shape, mean = c(0.5, 1.5),
    size = c(100, 300, 3000), unreached = unreached, culled = culled,
    least = least, stringsAsFactors = FALSE
  )
}
some <- c("one rate", "gamma 1")
cells <- rbind(
  cells_of("unequal rates", names(shapes)),
  cells_of("a quarter out of reach", some, unreached = 0.25),
  cells_of("half out of reach", some, unreached = 0.5),
  cells_of("half culled", some, culled = 0.5, least = c(0, -0.5)),
  cells_of("90% culled", some, culled = 0.9, least = c(0, -0.9))
)
cells$seed <- seq_len(nrow(cells))
figures <- do.call(rbind, do.call(Map, c(run_cell, cells)))
figures$within <- figures$least <= figures$v & figures$v <= 2
write_figures(figures, "list-coverage.csv")
print(stats::aggregate(coverage ~ design + least + within, figures, range))
stopifnot(figures$coverage[figures$within] >= 0.93)

real_record <- function(table) {
  data <- data.frame(units = table$units)
  data$on <- do.call(rbind, strsplit(sub("h", "", table$history), "")) == "1"
  data <- data[rowSums(data$on) > 0, ]
  formula <- cbind(on) ~ 1
  found <- suppressWarnings(rbind(
    popsize(formula, data, weights = data$units),
    popsize(fit_lists(formula, data, data$units))
  ))
  total <- sum(table$units)
  data.frame(
    table = table$table[1], lists = ncol(data$on), total,
    method = c("bounded", "independent"),
    as.data.frame(found)[c("observed", "estimate", "lower", "upper")],
    holds = found$lower <= total & total <= found$upper
  )
}
known <- reference_file("known_lists.csv")
record <- do.call(rbind, lapply(split(known, known$table), real_record))
sources <- reference_file("known_lists_sources.csv")
record$study <- sources$study[match(record$table, sources$table)]
write_figures(record, "real-lists.csv")
print(stats::aggregate(holds ~ method, record, sum))
