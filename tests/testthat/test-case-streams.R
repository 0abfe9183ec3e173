count_streams <- function(data, ...) {
  suppressMessages(case_counts(data, "cph", stream = "source", ...))
}
found_by <- data.frame(
  cph = c("a", "a", "a", "b", "b", "c"), n = c(2, 1, 4, 1, 0, 3),
  source = c("Fallen stock", "FS", "fallen  stock ", "fs", "FS", "Fallen stock")
)

test_that("streams' counts are those of a cross-table", {
  cases <- read.csv(
    system.file("extdata", "synthetic_streams.csv", package = "hiddenherd")
  )
  result <- expect_silent(case_counts(cases, cph,
    date = confirmed, stream = source, year_starts = 4
  ))
  streams <- c("abattoir", "fallen", "notified")
  expect_named(result, c(
    "cph", "year", "cases", streams, "county", "first_date", "first_time",
    "first_stream"
  ))
  expect_identical(attr(result, "streams"), streams)
  year <- as.integer(substr(cases$confirmed, 1, 4)) -
    (substr(cases$confirmed, 6, 7) < "04")
  crossed <- unclass(table(paste(cases$cph, year), cases$source))
  expect_equal(
    as.matrix(result[streams]), crossed[paste(result$cph, result$year), ],
    ignore_attr = TRUE
  )
  expect_equal(unname(rowSums(result[streams])), result$cases)
  expect_equal(unique(result$year), 2020:2024)
})

test_that("a stream's spellings are one, in text or a factor", {
  result <- count_streams(found_by, count = n)
  expect_named(result, c("cph", "cases", "Fallen stock", "FS"))
  expect_equal(result$`Fallen stock`, c(6, 0, 3))
  expect_equal(result$FS, c(1, 1, 0))
  found_by$source <- factor(found_by$source, c("x", unique(found_by$source)))
  expect_identical(count_streams(found_by, count = n), result)
})

test_that("a missing stream is refused in the rows that are counted", {
  for (blank in c(NA, " ", "N/A", "Unknown")) {
    found_by$source[4:5] <- blank
    expect_error(
      count_streams(found_by, count = n), "missing from `source` in row 4\\.",
      class = "hiddenherd_error_stream"
    )
  }
})

test_that("a stream cannot take another column's name or place", {
  refused <- function(pattern, ...) {
    expect_error(count_streams(...), pattern, class = "hiddenherd_error_stream")
  }
  for (label in c("cases", "CPH", "part_period")) {
    refused(label, data.frame(cph = 1:2, source = c("fallen", label)))
  }
  refused("FS", found_by[-2], census = data.frame(cph = letters, fs = 1))
  refused("also", found_by, by = ~source)
  expect_error(
    count_streams(data.frame(cph = 1:101, source = 1:101)),
    "number of streams", class = "hiddenherd_error_limit"
  )
})
