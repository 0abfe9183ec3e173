# The synthetic line list with three streams, in inst/extdata. Every holding,
# county and case is invented. Run from the repository's root.

set.seed(2020)
counties <- c("Eastshire", "Midshire", "Northshire", "Southshire", "Westshire")
census <- data.frame(
  cph = sprintf("SYN-%04d", 1:5000),
  county = sample(counties, 5000, replace = TRUE, prob = c(3, 2, 2, 1, 4))
)

# The holdings truly affected in each year from April to March.
affected <- c(
  "2020" = 250, "2021" = 480, "2022" = 700, "2023" = 520, "2024" = 300
)
# The cases that each stream finds in a year on an average affected holding.
rates <- c(notified = 0.5, fallen = 0.35, abattoir = 0.2)

year_of_cases <- function(year, holdings) {
  days <- seq(
    as.Date(sprintf("%d-04-01", year)), as.Date(sprintf("%d-03-31", year + 1)),
    by = "day"
  )
  # A holding's risk is shared by the streams, which makes them dependent.
  found <- rpois(3 * holdings, outer(rgamma(holdings, 2, 2), rates))
  holding <- rep(rep(sample(nrow(census), holdings), 3), found)
  data.frame(
    cph = census$cph[holding],
    confirmed = sample(days, length(holding), replace = TRUE),
    source = rep(rep(names(rates), each = holdings), found),
    county = census$county[holding]
  )
}

cases <- Map(year_of_cases, as.integer(names(affected)), affected)
cases <- unique(do.call(rbind, cases))
write.csv(
  cases[order(cases$confirmed, cases$cph), ],
  file.path("inst", "extdata", "synthetic_streams.csv"),
  row.names = FALSE, quote = FALSE
)
