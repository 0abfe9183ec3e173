# Synthetic holdings in six areas, whose codes R would write as "1e+05".
coded_holdings <- function() {
  withr::local_seed(4)
  area <- sample(6, 900, TRUE)
  cases <- stats::rpois(900, exp(c(-1, 0.6, -0.5, 0.3, -0.8, 0.8))[area])
  data.frame(code = area * 1e5, cases)[cases > 0, ]
}

area_names <- c("Fife", "Devon", "Avon", "Kent", "Essex", "Cork")

# Each way in which a column may hold those codes.
code_forms <- list(
  double = identity, integer = as.integer, factor = factor,
  text = function(x) sprintf("%.0f", x), pasted = paste0,
  integer64 = function(x) bit64::as.integer64(x),
  labelled = function(x) {
    haven::labelled(x, stats::setNames(1:6 * 1e5, area_names))
  }
)

with_form <- function(data, form) {
  data$code <- form(data$code)
  data
}

test_that("a code is the same whatever its type, in fits and new data", {
  skip_on_cran()
  data <- coded_holdings()
  new <- data.frame(code = c(5e5, 2e5))
  chain <- lapply(1:6, function(i) intersect(i + c(-1, 1), 1:6))
  names(chain) <- 1:6 * 1e5
  formulas <- c(
    cases ~ (1 | code), cases ~ s(code, bs = "mrf", xt = list(nb = chain))
  )
  for (formula in formulas) {
    expected <- predict(fit_truncated(formula, data), new)
    expect_gt(abs(diff(expected)), 0.1)
    for (fitted in code_forms) {
      fit <- fit_truncated(formula, with_form(data, fitted))
      for (given in code_forms) {
        found <- expect_silent(predict(fit, with_form(new, given)))
        expect_equal(found, expected, tolerance = 1e-5)
      }
    }
  }
  fit <- fit_truncated(cases ~ code, with_form(data, factor))
  expected <- predict(fit, with_form(new, factor))
  for (given in code_forms) {
    expect_equal(predict(fit, with_form(new, given)), expected)
  }
})

test_that("a code is the same whatever its type, in the census", {
  data <- coded_holdings()
  census <- data.frame(code = 6:1 * 1e5, holdings = 6:1 * 1000)
  for (ours in code_forms) {
    for (theirs in code_forms) {
      found <- suppressWarnings(popsize(cases ~ 1, with_form(data, ours),
        method = "chao", by = ~code, census = with_form(census, theirs)
      ))
      expect_equal(found$census, 1:6 * 1000)
    }
  }
})

test_that("a code is the same whatever its type, in a survey's herds", {
  skip_on_cran()
  herds <- data.frame(code = 1:6 * 1e5, positive = c(1, 30, 4, 22, 2, 35))
  fit_herds <- function(data) {
    fit_prevalence(positive ~ (1 | code), data,
      sampled = 50, specificity = 1,
      tests = list(positive = detect_constant(0.9))
    )
  }
  new <- data.frame(code = c(5e5, 2e5))
  expected <- predict(fit_herds(herds), new)
  for (fitted in code_forms) {
    fit <- fit_herds(with_form(herds, fitted))
    expect_equal(rownames(nlme::ranef(fit)$code), paste0(1:6, "00000"))
    for (given in code_forms) {
      expect_equal(predict(fit, with_form(new, given)), expected)
    }
  }
  expect_equal(predict(fit, data.frame(CODE = c("essex ", "Devon"))), expected)
  named <- fit_herds(transform(herds, code = area_names))
  expect_equal(
    predict(named, data.frame(Code = c("ESSEX", " devon"))), expected,
    tolerance = 1e-5
  )
})

test_that("codes are written in full, and long ones stay apart", {
  expect_equal(stratum_names(list(5e5, factor(2e6))), "500000, 2000000")
  expect_equal(values_text(c(5e5, NaN)), "500000 and NaN")
  expect_equal(rows_text(1e5), "row 100000")
  long <- c("9007199254740992", "9007199254740993")
  expect_equal(comparable(bit64::as.integer64(long)), long)
  expect_equal(comparable(c("007", "1E5", " ")), c("007", "1e5", NA))
  expect_equal(match_labels(-0, 0:1), 1)
  expect_equal(match_levels("500000:a", c("1:a", "5e+05:A")), 2)
})

test_that("spellings that are kept apart are not joined by a match", {
  known <- c("AA", "Aa", "B")
  expect_equal(match_labels(c("Aa", "aa", "b"), known), c(2, NA, 3))
  data <- data.frame(cases = rep(c(1, 1, 2), 20), type = c("AA", "Aa"))
  census <- data.frame(type = c("AA", "Aa"), holdings = c(1000, 3000))
  found <- popsize(cases ~ 1, data, "chao", by = ~type, census = census)
  expect_equal(found$census[match(census$type, found$type)], census$holdings)
})

english_order <- c(
  "_x", "<5", ">5", "10", "5-9", "5+", "\u00c5land", "angus", "Angus", "Ayr",
  "Chester", "Cork", "cote", "c\u00f4te", "East Lothian", "Eastbourne", "Hull",
  "\u0141\u00f3d\u017a", "York", "Zeeland", "\u03ac\u03b2", "\u03b1\u03b3", NA
)

test_that("labels sort as Unicode's collation has them in English", {
  expect_equal(sorted_labels(rev(english_order)), english_order)
  withr::local_seed(1)
  marks <- intToUtf8(c(32:126, 0xe9, 0xc9, 0xf1, 0xd6, 0x10d), TRUE)
  words <- unique(replicate(2000, paste(sample(marks, 3), collapse = "")))
  expect_equal(sorted_labels(words), stringi::stri_sort(words, locale = "en"))
})

test_that("results are the same in every locale and under any options", {
  data <- coded_holdings()
  names <- c("angus", "Ayr", "Chester", "Hull", "\u0130zmir", "\u00c5land")
  data$ID <- names[data$code / 1e5]
  data$dose <- data$code / 4e5
  results <- function() {
    fit <- fit_truncated(cases ~ id, data)
    by_dose <- popsize(cases ~ 1, data, "chao", by = ~dose)
    list(
      confint(fit), popsize(fit, by = ~id)$id,
      predict(fit, data.frame(id = c("\u0130ZM\u0130R", "HULL"))),
      nlme::ranef(fit_truncated(cases ~ (1 | dose), data)),
      stratum_names(by_dose["dose"]), as_times(by_dose$dose),
      is_identifier_name("HOLDING_ID", of_holding = TRUE)
    )
  }
  expected <- results()
  expect_equal(expected[[2]], names[c(6, 1:5)])
  # A locale that is not installed leaves the present one.
  for (locale in c("C", "tr_TR.UTF-8", "cs_CZ.UTF-8", "sv_SE.UTF-8")) {
    found <- local({
      suppressWarnings(
        withr::local_locale(c(LC_COLLATE = locale, LC_CTYPE = locale))
      )
      results()
    })
    expect_equal(found, expected)
  }
  odd <- list(OutDec = ",", scipen = -9, digits = 1, na.action = "na.fail")
  expect_equal(withr::with_options(odd, results()), expected)
})

test_that("predictions keep the contrasts of the fit", {
  data <- transform(coded_holdings(), big = code > 3e5, third = code %% 3e5)
  fit <- fit_truncated(cases ~ big + ordered(third), data)
  withr::local_options(contrasts = c("contr.sum", "contr.helmert"))
  expect_equal(predict(fit, data), predict(fit))
})

box_at <- function(x, y, width, height) {
  sf::st_polygon(list(
    cbind(x + c(0, width, width, 0, 0), y + c(0, 0, height, height, 0))
  ))
}

test_that("an island joins the area that is nearest on the globe", {
  nearest <- function(...) {
    shapes <- sf::st_sf(code = 1:3 * 1e5, sf::st_sfc(..., crs = 4326))
    suppressMessages(area_neighbours(shapes, ~CODE))[["100000"]]
  }
  before <- sf::sf_use_s2()
  withr::defer(suppressMessages(sf::sf_use_s2(before)))
  for (s2 in c(TRUE, FALSE)) {
    suppressMessages(sf::sf_use_s2(s2))
    # At 70 degrees north, two degrees east are 76 km and one north is 111.
    expect_equal(nearest(
      box_at(20, 70, 1, 1), box_at(20, 72, 4, 1), box_at(23, 70, 1, 2)
    ), 3)
    expect_equal(nearest(
      box_at(178.5, 0, 1, 1), box_at(-180, 0, 1, 5), box_at(179, 4, 1, 1)
    )[1], 2)
  }
})

test_that("curves, heights and measures do not hide a border", {
  forms <- c(
    "CURVEPOLYGON(COMPOUNDCURVE((%1$d 2, %1$d 0, %2$d 0, %2$d 2),
       CIRCULARSTRING(%2$d 2, %1$d.5 2.2, %1$d 2)))",
    "POLYGON M((%1$d 0 7, %2$d 0 7, %2$d 1 7, %1$d 1 7, %1$d 0 7))",
    "MULTIPOLYGON ZM(((%1$d 0 1 7, %2$d 0 1 7, %2$d 1 1 7, %1$d 1 1 7,
       %1$d 0 1 7)))"
  )
  result <- popsize(cases ~ 1, coded_holdings(), "chao", by = ~code)
  for (form in forms) {
    shapes <- sf::st_sf(
      Code = 1:6 * 100000L, sf::st_as_sfc(sprintf(form, 1:6, 2:7), crs = 27700)
    )
    found <- expect_silent(area_neighbours(shapes, "code"))
    expect_equal(found[["300000"]], c(2, 4))
    expect_equal(plot_map(result, shapes)$data$value, result$completeness)
  }
})
