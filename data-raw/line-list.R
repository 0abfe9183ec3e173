# The synthetic line list, its workbook and its census, in inst/extdata. Every
# holding, county and case is invented. Run from the repository's root.

set.seed(2004)
holdings <- 600
counties <- c(
  Eastshire = "England", Midshire = "England", Southshire = "England",
  Northshire = "Scotland", Westshire = "Wales"
)
county <- sample(names(counties), holdings, replace = TRUE)
census <- data.frame(
  holding = sprintf("SYN-%04d", seq_len(holdings)),
  size = pmax(10, round(rlnorm(holdings, log(350), 0.8))),
  country = unname(counties[county])
)

affected <- sample(holdings, 350)
rate <- 1.1 * (census$size[affected] / 350)^0.4
year <- sample(2002:2004, length(affected), replace = TRUE)
case <- rep(seq_along(affected), rpois(length(affected), rate))
day <- sample(0:364, length(case), replace = TRUE)
cases <- data.frame(
  holding = census$holding[affected[case]],
  date = as.Date(paste0(year[case], "-01-01")) + day,
  county = county[affected[case]]
)
cases <- cases[order(cases$date), ]
cases$case_id <- sprintf("%05d", seq_len(nrow(cases)))

save_csv <- function(table, name) {
  path <- file.path("inst", "extdata", name)
  write.csv(table, path, row.names = FALSE, quote = FALSE)
}
save_csv(cases, "synthetic_cases.csv")
save_csv(census, "synthetic_census.csv")

# The same cases, under the names that an agency's export might use.
export <- with(cases, data.frame(
  cph = holding, confirmed = date, county, case_id
))
writexl::write_xlsx(
  list("Synthetic cases" = export),
  file.path("inst", "extdata", "synthetic_cases.xlsx")
)
