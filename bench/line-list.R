# Time and memory from a synthetic line list on disk to counts by holding and
# year, joined to a census. Both should grow in step with the number of cases.
# Then the time beside fread() with a bare grouping, which checks nothing.

source("bench/common.R")
need(c("data.table", "readr", "stringi"))

write_files <- function(cases) {
  holdings <- cases / 4
  number <- seq_len(holdings)
  cph <- sprintf("99/%03d/%04d", number %/% 1e4, number %% 1e4)
  row <- sample(holdings, cases, replace = TRUE)
  days <- format(as.Date("2002-01-01") + 0:1095, "%d/%m/%Y")
  tables <- list(
    cases = data.frame(
      case_id = sprintf("%08d", seq_len(cases)), holding = cph[row],
      date = sample(days, cases, replace = TRUE),
      county = paste("County", row %% 50)
    ),
    census = data.frame(holding = cph, size = rpois(holdings, 400))
  )
  lapply(tables, function(table) {
    file <- tempfile(fileext = ".csv")
    write.csv(table, file, row.names = FALSE)
    file
  })
}

set.seed(1)
for (size in c(1e5, 1e6)) {
  files <- write_files(size)
  before <- sum(gc(reset = TRUE)[, 2])
  reading <- system.time(tables <- lapply(files, read_surveillance))
  counting <- system.time(counts <- suppressMessages(
    case_counts(tables$cases, "holding", census = tables$census, date = "date")
  ))
  memory <- gc()
  stopifnot(sum(counts$cases) == size)
  report(
    paste("Reading", in_words(size), "cases and joining a census"),
    reading[["elapsed"]] + counting[["elapsed"]],
    megabytes = sum(memory[, ncol(memory)]) - before
  )
  rm(tables, counts)
  unlink(unlist(files))
}

file <- write_files(5e5)$cases
times <- race(rounds = 5, list(
  reading = function() read_surveillance(file),
  both = function() {
    suppressMessages(
      case_counts(read_surveillance(file), "holding", date = "date")
    )
  },
  bare = function() {
    cases <- data.table::fread(file)
    eval(quote(cases[, .N, by = list(holding, year = substr(date, 7, 10))]))
  }
))
peer <- "fread() and a bare grouping"
report("Reading 500,000 synthetic cases", times[1], peer, times[3])
report("Reading and counting them", times[2], peer, times[3])
