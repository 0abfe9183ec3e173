# Printed figures come from Bohning and Del Rio Vilas (2008, JABES; 2009, BMC)
# and from Del Rio Vilas and Bohning (2008, Prev Vet Med).

countries <- c("England", "Wales", "Scotland")
source_sets <- list(c("SND", "FS", "AS"), c("SND", "FS"), "SND")
first_year <- csfs_synthetic[csfs_synthetic$period == "first_year", ]

column_classes <- function(data) vapply(data, class, character(1))

# Number known, minimum, median, mean as printed, maximum.
size_summary <- function(size) {
  size <- size[!is.na(size)]
  c(
    length(size), min(size), stats::median(size), round(mean(size), 1),
    max(size)
  )
}

# Separation would show as an enormous standard error.
expect_no_zelterman_effect <- function(data) {
  fit <- stats::glm(
    cases == 2 ~ log(size) + country, stats::binomial(), data[data$cases <= 2, ]
  )
  effects <- stats::coef(summary(fit))[-1, ]
  testthat::expect_lt(max(effects[, "Std. Error"]), 2)
  testthat::expect_gt(min(effects[, "Pr(>|z|)"]), 0.05)
}

test_that("snd_counts is JABES Table 3", {
  expect_identical(snd_counts, data.frame(
    year = rep(2002:2004, each = 16),
    definition = rep(c("reported", "confirmed"), each = 8, times = 3),
    cases = c(1:7, "8+"),
    holdings = as.integer(c(
      95, 28, 19, 8, 7, 2, 4, 14,
      74, 23, 15, 6, 8, 3, 3, 12,
      82, 30, 16, 1, 4, 2, 4, 18,
      66, 29, 12, 2, 3, 2, 3, 17,
      142, 37, 19, 6, 5, 9, 0, 9,
      83, 29, 14, 6, 5, 6, 0, 8
    ))
  ))
})

test_that("the inferred split divides only the published last class", {
  inferred <- snd_counts_inferred
  expect_identical(column_classes(inferred), column_classes(snd_counts))
  expect_identical(inferred$cases, rep(c(1:10, "11+"), 6))
  inferred$cases[!inferred$cases %in% 1:7] <- "8+"
  expect_equal(
    stats::aggregate(holdings ~ ., inferred, sum),
    stats::aggregate(holdings ~ ., snd_counts, sum)
  )
})

test_that("csfs_counts is Prev Vet Med Table 3", {
  expect_identical(csfs_counts, data.frame(
    sources = rep(c("SND+FS+AS", "SND+FS", "SND"), each = 8),
    cases = c(1:7, "8+"),
    holdings = as.integer(c(
      84, 15, 7, 5, 2, 1, 2, 2,
      80, 15, 7, 5, 2, 0, 2, 2,
      70, 12, 6, 3, 2, 0, 1, 1
    ))
  ))
})

test_that("the synthetic records have the documented columns", {
  expect_identical(column_classes(snd_synthetic), c(
    holding = "character", year = "integer", cases = "integer",
    size = "integer", country = "factor", county = "character"
  ))
  expect_identical(column_classes(csfs_synthetic), c(
    holding = "character", period = "factor", source = "factor",
    cases = "integer", size = "integer", country = "factor", tested = "integer"
  ))
  expect_identical(levels(csfs_synthetic$period), c("first_year", "later"))
  expect_identical(levels(csfs_synthetic$source), c("SND", "FS", "AS"))
  for (data in list(snd_synthetic, csfs_synthetic)) {
    expect_identical(levels(data$country), countries)
    expect_identical(anyDuplicated(data$holding), 0L)
    expect_false(anyNA(data[names(data) != "size"]))
    expect_identical(min(data$cases), 1L)
    expect_true(all(data$cases <= data$size, na.rm = TRUE))
  }
})

test_that("snd_synthetic has the confirmed frequencies and inferred tail", {
  expect_identical(
    as.vector(table(pmin(snd_synthetic$cases, 11), snd_synthetic$year)),
    snd_counts_inferred$holdings[snd_counts_inferred$definition == "confirmed"]
  )
})

test_that("snd_synthetic matches BMC Table 1", {
  cases <- unname(split(snd_synthetic$cases, snd_synthetic$year))
  expect_equal(lengths(cases), c(144, 134, 151))
  expect_equal(sapply(cases, sum), c(472, 458, 377))
  expect_equal(round(sapply(cases, mean), 3), c(3.278, 3.418, 2.497))
  expect_equal(sapply(cases, stats::median), c(1, 2, 1))
  expect_equal(sapply(cases, max), c(41, 30, 32))
  expect_equal(
    lapply(split(snd_synthetic$size, snd_synthetic$year), size_summary),
    list(
      `2002` = c(125, 2, 99, 213.2, 4433),
      `2003` = c(122, 1, 102.5, 221.7, 4433),
      `2004` = c(135, 2, 60, 192.9, 1577)
    )
  )
})

test_that("counties are nested in countries and have 1 to 75 holdings", {
  holdings <- table(snd_synthetic$county)
  expect_length(holdings, 55)
  expect_equal(range(holdings), c(1, 75))
  expect_identical(
    sub(" [0-9]{2}$", "", snd_synthetic$county),
    as.character(snd_synthetic$country)
  )
})

test_that("csfs_synthetic matches BMC Table 1 and the share from the SND", {
  cases <- csfs_synthetic$cases
  expect_length(cases, 251)
  expect_equal(c(sum(cases), stats::median(cases), max(cases)), c(405, 1, 18))
  expect_equal(round(mean(cases), 3), 1.614)
  expect_equal(size_summary(csfs_synthetic$size), c(214, 4, 502, 705.3, 4264))
  from_snd <- csfs_synthetic$source == "SND"
  expect_equal(sum(from_snd), round(0.706 * 251))
  expect_equal(round(mean(from_snd[!is.na(csfs_synthetic$size)]), 3), 0.706)
})

test_that("the first year matches Prev Vet Med Tables 2 to 4", {
  expect_equal(
    as.vector(table(first_year$country, first_year$source)),
    c(29, 42, 24, 11, 7, 0, 2, 2, 1)
  )
  sets <- lapply(source_sets, function(x) {
    first_year[first_year$source %in% x, ]
  })
  expect_identical(
    unlist(lapply(sets, function(x) tabulate(pmin(x$cases, 8), 8))),
    csfs_counts$holdings
  )
  expect_equal(sapply(sets, function(x) sum(!is.na(x$size))), c(108, 103, 85))
})

test_that("the numbers tested are possible ones", {
  tested <- csfs_synthetic$tested
  found <- csfs_synthetic$cases - 1
  expect_equal(c(sum(tested > 0), sum(tested == 0)), c(174, 77))
  expect_lte(max(tested), 150)
  expect_true(all(tested <= csfs_synthetic$size, na.rm = TRUE))
  expect_true(all(tested == 0 | tested >= found))
  expect_equal(sum(tested == 0 & found > 0), 2)
})

test_that("Zelterman regressions show neither effects nor separation", {
  for (data in split(snd_synthetic, snd_synthetic$year)) {
    expect_no_zelterman_effect(data)
  }
  for (sources in source_sets) {
    expect_no_zelterman_effect(first_year[first_year$source %in% sources, ])
  }
})
