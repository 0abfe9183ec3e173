# How often case_counts() calls a year partial, without `from` and `to`, in
# synthetic exports that are whole or that lack some months at one end.

source("bench/common.R")

exports <- 500
last_year <- 2023

# Each disease gives the relative rate on days that are `time` years into the
# export's first year, of `years`.
peak <- function(time, at, spread) {
  exp(-(((time - at + 0.5) %% 1 - 0.5) / spread)^2 / 2)
}
rates <- list(
  steady = function(time, years) rep(1, length(time)),
  clustered = function(time, years) rep(1, length(time)),
  falling = function(time, years) 0.1^(time / years),
  # Three times as many cases at the peak, in a random month, as in the trough.
  mild_season = function(time, years) 1 + cospi(2 * (time - runif(1))) / 2,
  # A season of about four months, whose date moves from year to year.
  sharp_season = function(time, years) {
    at <- runif(1) + rnorm(years, 0, 10 / 365)
    peak(time, at[floor(time) + 1], 1 / 12)
  },
  # Every case falls from August to November, at one rate.
  closed_season = function(time, years) {
    as.double(time %% 1 >= 7 / 12 & time %% 1 < 11 / 12)
  }
)

# `lacking` months are cut from the start or the end, at random. They would have
# held the share `lost` of their year's cases.
draw_export <- function(disease, years, cases, lacking) {
  months <- seq(
    as.Date(paste0(last_year - years + 1, "-01-01")),
    by = "month", length.out = 12 * years + 1
  )
  days <- seq(months[1], months[length(months)] - 1, by = "day")
  rate <- rates[[disease]]((seq_along(days) - 1) * years / length(days), years)
  at_end <- runif(1) < 0.5
  covered <- if (at_end) {
    days < months[length(months) - lacking]
  } else {
    days >= months[1 + lacking]
  }
  year <- as.POSIXlt(days)$year + 1900
  cut_year <- if (at_end) last_year else last_year - years + 1
  holding <- sample(cases, cases, replace = TRUE)
  day <- sample(which(covered), cases, TRUE, rate[covered] + 1e-12)
  if (disease == "clustered") {
    # A holding's later cases come within three weeks of its first.
    day <- day[match(holding, holding)] + sample(-10:10, cases, TRUE)
    day <- pmin(pmax(day, min(which(covered))), max(which(covered)))
  }
  list(
    cases = data.frame(holding, date = days[day]),
    cut_year = cut_year,
    lost = sum(rate[!covered]) / sum(rate[year == cut_year])
  )
}

# Calls the step of case_counts() that judges the dates, as its other checks and
# its warnings take longer than that step does.
part_years <- function(cases) {
  calendar <- list(period = "year", year_starts = 1, from = NA, to = NA)
  hiddenherd:::judge_coverage(
    as.double(cases$date), cases$holding, calendar
  )$partial$period
}

# Whether the export was called partial, and the share of cases lost. A cut year
# that has no case left is in no result, so such an export is drawn again.
judge_export <- function(disease, years, cases, lacks) {
  repeat {
    lacking <- switch(lacks,
      nothing = 0, "3 months" = 3, "3 to 11 months" = sample(3:11, 1)
    )
    export <- draw_export(disease, years, cases, lacking)
    if (lacking == 0) {
      return(c(length(part_years(export$cases)) > 0, 0))
    }
    if (export$cut_year %in% format(export$cases$date, "%Y")) {
      return(c(export$cut_year %in% part_years(export$cases), export$lost))
    }
  }
}

grid <- function(disease, years, cases, lacks) {
  expand.grid(
    disease = disease, years = years, cases = cases, lacks = lacks,
    stringsAsFactors = FALSE
  )
}
cells <- rbind(
  grid(names(rates), c(1, 3), 100, c("nothing", "3 to 11 months")),
  grid("steady", c(1, 3, 5), 100, "3 months"),
  grid(c("steady", "mild_season"), 5, 100, c("nothing", "3 to 11 months")),
  grid("steady", 5, 15, "nothing")
)
# A missing month of the off season loses no case, so the exports that lose a
# quarter of their year's cases or more are also counted apart.
figures <- parallel::mclapply(seq_len(nrow(cells)), function(k) {
  set.seed(k)
  found <- replicate(exports, do.call(judge_export, cells[k, ]))
  serious <- found[2, ] >= 0.25
  data.frame(
    exports, called_partial = mean(found[1, ]), losing_quarter = sum(serious),
    noticed_of_those = if (any(serious)) mean(found[1, serious]) else NA
  )
}, mc.cores = if (.Platform$OS.type == "unix") 2 else 1)
cells <- cbind(cells, do.call(rbind, figures))
print(cells)
write_figures(cells, "part-periods.csv")
