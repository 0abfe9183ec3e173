# Every estimator's record on real tables whose zeros are known, and that of
# narrower bounded ranges. Usage: Rscript bench/real-tables.R

source("bench/common.R")
counts <- reference_file("known_totals.csv")
tables <- reference_file("known_totals_sources.csv")
tables <- tables[order(tables$table), c("table", "kind", "total", "seen")]

estimate <- function(...) {
  suppressWarnings(popsize(count ~ 1, counts[counts$count > 0, ],
    weights = !!quote(frequency), by = ~table, ...
  ))
}
f <- lapply(0:3, function(y) c(xtabs(frequency * (count == y) ~ table, counts)))
tables$heterogeneity <- (2 * f[[1]] * f[[3]] / f[[2]]^2 - 1)[tables$table]
range <- estimate(method = "bounded")
stopifnot(range$table == tables$table, range$observed == tables$seen)
write_figures(
  cbind(tables, tidy(range)[c("estimate", "conf.low", "conf.high")]),
  "real-tables.csv"
)

record <- function(result, label = result$method[1]) {
  usual <- tables$kind != "structural"
  holds <- result$lower <= tables$total & tables$total <= result$upper
  data.frame(
    method = label, held = sum(holds[usual], na.rm = TRUE),
    low = sum((result$upper < tables$total)[usual], na.rm = TRUE),
    high = sum((result$lower > tables$total)[usual], na.rm = TRUE),
    none = sum(is.na(holds[usual])),
    width = stats::median((result$upper / result$lower)[usual], na.rm = TRUE),
    structural = sum(holds[!usual], na.rm = TRUE)
  )
}
set.seed(1)
all <- estimate(method = c(
  "bounded", "all", "chao_modified", "geometric", "negbin", "smoothed",
  "mixture"
))
records <- lapply(split(all, all$method), record)

# The higher counts' own guess at v: that of gamma rates with these two ratios.
rise <- (3 * f[[4]] / f[[3]] / (2 * f[[3]] / f[[2]]))[tables$table]
guess <- pmin(pmax((rise - 1) / pmax(2 - rise, 0), 0), 2)
guessed <- do.call(rbind, lapply(seq_along(guess), function(i) {
  estimate(method = "bounded", heterogeneity = guess[[i]])[i, ]
}))
write_figures(rbind(
  cbind(do.call(rbind, records), attempt = FALSE),
  cbind(attempt = TRUE, rbind(
    record(estimate(method = "bounded", level = 0.9), "One-sided limits"),
    record(estimate(method = "bounded", heterogeneity = 1.5), "v up to 1.5"),
    record(estimate(method = "bounded", heterogeneity = 1), "v up to 1"),
    record(guessed, "v up to what the threes suggest")
  ))
), "real-records.csv")

# What is left of v once the herd or area is a covariate.
areas <- reference_file("known_areas.csv")
write_figures(do.call(rbind, lapply(split(areas, areas$set), function(set) {
  seen <- set[set$count > 0, ]
  left <- function(formula) {
    fit <- fit_chao(formula, seen, seen$frequency, penalty = "firth")
    sum(set$frequency[set$count == 0]) / popsize(fit)$hidden - 1
  }
  data.frame(
    set = set$set[1], alone = left(count ~ 1),
    with_area = suppressWarnings(left(count ~ area))
  )
})), "real-covariates.csv")
