# How often each range holds the affected holdings of a synthetic control
# programme, and how often the check for control fires. It remakes
# inst/extdata/control-coverage.csv. Usage: Rscript bench/control-coverage.R

source("bench/common.R")
source("tests/testthat/helper-worlds.R")
set.seed(1)
quietly <- function(code) suppressMessages(suppressWarnings(code))

years <- function(arguments, number = 500) {
  do.call(rbind, lapply(seq_len(number), function(k) {
    cbind(do.call(programme, c(arguments, survey = 0.1)), run = k)
  }))
}

# One call counts every run, as holdings of its own.
counted <- function(cases, ...) {
  cases$holding <- paste(cases$run, cases$holding)
  quietly(programme_holdings(cases, by = ~run, ...))
}

fires <- function(cases) {
  !is.null(quietly(programme_holdings(cases))$control_signs)
}

cell <- function(name) {
  cases <- years(eval(str2lang(paste0("list(", name, ")"))))
  bounded <- function(holdings) {
    quietly(popsize(cases ~ 1, holdings, "bounded", ~run))
  }
  windows <- counted(cases, until = "controlled")
  found <- list(
    plain = bounded(counted(cases, until = Inf)), window = bounded(windows),
    anchor = quietly(popsize(cbind(notified, fallen, abattoir, survey) ~ 1,
      windows,
      by = ~run, anchor = c(survey = 0.1)
    ))
  )
  data.frame(
    programme = if (name == "") "none" else name,
    lapply(found, function(x) mean(x$lower <= 500 & 500 <= x$upper)),
    width = lapply(found[-1], function(x) median(x$upper / x$lower)),
    fires = mean(vapply(split(cases, cases$run), fires, NA))
  )
}

figures <- do.call(rbind, lapply(c(
  "", "season = 0.8", "control = 0.5, delay = 0", "control = 1, delay = 0",
  "control = 1, delay = 30", "control = 1, delay = 90",
  "control = 1, delay = 90, follow_up = 2", "control = 1, batch = 0.2",
  "control = 0.8, delay = 60, rate = 2",
  "control = 1, delay = 90, season = 1, shape = 0.5, rate = 2",
  "control = 1, delay = 90, late = 0.5"
), cell))
print(figures, digits = 3)
write_figures(figures, "control-coverage.csv")

five_years <- function(last = list()) {
  do.call(rbind, lapply(2019:2023, function(year) {
    do.call(programme, c(list(year = year), if (year == 2023) last))
  }))
}
cat("The check fires in five years with no control:",
  mean(replicate(500, fires(five_years()))), "\n"
)
for (delay in c(30, 90)) {
  claims <- replicate(250, {
    cases <- five_years(list(control = 1, delay = delay, follow_up = 1))
    holdings <- quietly(programme_holdings(cases, until = "controlled"))
    found <- quietly(popsize(cases ~ 1, holdings, "bounded", ~year))
    change <- quietly(popsize_trend(found))
    isTRUE(change$latest_lower > 1 || change$latest_upper < 1)
  })
  cat("A change is claimed when control starts, after", delay, "days:",
    mean(claims), "\n"
  )
}
