# A line list in which these numbers of holdings have one, two and three cases
# in each year, from 2019.
listed <- function(...) {
  years <- list(...)
  do.call(rbind, Map(years, 2018 + seq_along(years), f = function(counts,
    year) {
    holding <- rep(seq_len(sum(counts)), rep(seq_along(counts), counts))
    days <- sample(365, length(holding), TRUE) - 1
    data.frame(
      holding = sprintf("H%d", holding),
      date = as.Date(paste0(year, "-01-01")) + days
    )
  }))
}
years_of <- function(...) lapply(c(...), `*`, c(22, 9, 8))
section <- function(blocks, heading) {
  at <- Position(function(x) identical(x$text, heading), blocks)
  one_line(paste(blocks[[at + 1]]$text, collapse = " "))
}
change_of <- function(years, until = Inf, ...) {
  blocks <- contents(do.call(listed, years),
    date = date, from = "2019-01-01",
    to = paste0(2018 + length(years), "-12-31"), until = !!until, ...
  )
  section(blocks, "Is it getting better?")
}

test_that("each state of change has its own true sentences", {
  withr::local_seed(1)
  said <- list(
    one_period = list(change_of(years_of(3)), "needs two whole years"),
    withheld = list(
      change_of(list(c(30, 9, 8), 2), suppress = 5),
      "would show it are withheld"
    ),
    none_found = list(
      change_of(years_of(1, 4, 2, 0)),
      "0 in 2022, against 78 in 2021 and a peak of 156 in 2020.*Before that"
    ),
    doubt = list(
      change_of(list(c(90, 4), c(70, 3)), until = NULL),
      "Culling.*73 in 2020, against 94 in 2019"
    ),
    fell = list(change_of(years_of(12, 4)), "From 2019 to 2020 .* fell"),
    rose = list(
      change_of(years_of(40, 3, 12)),
      "From 2020 to 2021 .* rose.*From its peak in 2019 to 2021 .* fell"
    ),
    below_peak = list(
      change_of(years_of(3, 7, 12, 9, 5, 4)),
      "From its peak in 2021 to 2024 .* fell.*From 2023 to 2024 the change"
    ),
    falling = list(
      change_of(years_of(13, 11, 9, 7, 6, 5)), "Since 2019 .* falling"
    ),
    rising = list(
      change_of(years_of(5, 6, 7, 9, 11, 13)), "Since 2019 .* rising"
    ),
    unclear = list(
      change_of(years_of(4, 4, 4)), "between a fall of.*no clear trend"
    ),
    fewer_found = list(
      change_of(list(c(30, 9), 6)), "6 in 2020, against 39 in 2019"
    ),
    more_found = list(
      change_of(list(0, c(30, 9))), "39 in 2020, against 0 in 2019"
    ),
    as_many_found = list(change_of(list(6, 6)), "6 in 2020, against 6 in 2019")
  )
  expect_named(said, names(change_states))
  for (state in names(said)) {
    text <- said[[state]][[1]]
    expect_true(startsWith(text, change_states[[state]]$opening), label = text)
    expect_match(text, said[[state]][[2]])
  }
})

test_that("page one's facts are those of the data, at any stage", {
  skip_on_cran()
  withr::local_seed(35)
  stages <- list(
    rising = c(60, 180, 540), peaked = c(100, 700, 300, 80),
    ended = c(300, 60, 0), sparse = c(4, 0, 6, 3), culled = c(600, 200)
  )
  claims <- 0
  for (trial in 1:30) {
    stage <- names(stages)[trial %% 5 + 1]
    affected <- stages[[stage]]
    years <- 2018 + seq_along(affected)
    cases <- do.call(rbind, Map(affected, years, f = function(size, year) {
      if (size > 0) programme(size, year = year, control = stage == "culled")
    }))
    cut <- trial %% 3 == 0
    to <- as.Date(paste0(max(years), if (cut) "-06-30" else "-12-31"))
    cases <- cases[cases$date <= to, ]
    until <- if (stage == "culled") quote(controlled) else Inf
    blocks <- contents(cases,
      date = date, from = "2019-01-01", to = to, until = !!until,
      all_holdings = 900
    )
    found <- function(year) {
      length(unique(cases$holding[format(cases$date, "%Y") == year]))
    }
    now <- max(years) - cut
    answer <- section(blocks, "The answer")
    expect_match(answer, paste0(
      "^For ", now, ", surveillance found ",
      if (found(now) == 0) "no case" else paste(found(now), "affected")
    ))
    table <- table_in(blocks, "Year")
    expect_equal(as.numeric(table[["Holdings found"]]), vapply(years, found, 0))
    ends <- unlist(strsplit(table[["Holdings affected"]], "[^0-9,]+"))
    expect_lte(max(0, as.numeric(gsub(",", "", ends)), na.rm = TRUE), 900)
    change <- section(blocks, "Is it getting better?")
    for (
      claim in regmatches(
        change, gregexpr("From [^.]*(fell|rose)", change)
      )[[1]]
    ) {
      pair <- as.numeric(regmatches(claim, gregexpr("[0-9]{4}", claim))[[1]])
      expect_equal(pair[2], now)
      expect_equal(diff(affected[pair - 2018]) < 0, endsWith(claim, "fell"))
      claims <- claims + 1
    }
    opening <- c(Yes = "fell|falling", "No[.]" = "rose|rising")
    for (word in names(opening)) {
      if (grepl(paste0("^", word), change)) {
        expect_match(
          strsplit(change, ". ", fixed = TRUE)[[1]][2], opening[[word]]
        )
      }
    }
  }
  expect_gt(claims, 10)
})

test_that("a survey's answer is for its latest period, whatever it is called", {
  withr::local_seed(36)
  for (trial in 1:8) {
    name <- c("year", "Round", "campagne", "phase")[trial %% 4 + 1]
    labels <- list(
      c(2019, 2022), c("1", "2"), c("2019/20", "2022/23"), c("pre", "post")
    )
    rows <- expand.grid(
      time = labels[[trial %% 4 + 1]][if (trial < 7) 1:2 else 1],
      region = c("N", "S"), sex = c("f", "m"), stringsAsFactors = FALSE
    )
    falls <- trial %% 2 == 0
    late <- rows$time == rows$time[2]
    rows$n <- sample(300:600, nrow(rows))
    rows$y <- rbinom(nrow(rows), rows$n, ifelse(late == falls, 0.05, 0.2))
    names(rows)[1] <- name
    terms <- c("region", "sex", if (trial < 7) name)
    fit <- suppressWarnings(fit_prevalence(reformulate(terms, "y"), rows, n,
      sensitivity = 1, specificity = 1
    ))
    blocks <- contents(fit, by = if (name == "phase" && trial < 7) name)
    expect_match(section(blocks, "The answer"), paste0(
      "tested ", format_count(sum(rows$n[late])), " animals. On y, ",
      sum(rows$y[late])
    ))
    expect_match(
      section(blocks, "Is it getting better?"),
      if (trial > 6) {
        "another year"
      } else {
        if (falls) "^Yes.* fell" else "^No.* rose"
      }
    )
  }
})

test_that("each pair of directions in a survey has its opening", {
  ends <- list(down = c(0.4, 0.8), up = c(1.2, 2), unclear = c(0.5, 1.5))
  about <- list(unit = "animal", average = FALSE, periods = c("2020", "2022"))
  said <- function(...) {
    change <- setNames(
      as.data.frame(do.call(rbind, ends[c(...)])), c("lower", "upper")
    )
    survey_change_text(list(change = change, about = about))
  }
  expect_match(said("down", "down"), "^Yes. .*animals.* fell.*herds.* fell")
  expect_match(said("up", "up"), "^No. .* rose.* rose")
  expect_match(said("unclear", "unclear"), "^It is not clear")
  expect_match(
    said("unclear", "down"), "^Yes, on one[^.]*. [^.]*herds[^.]* fell"
  )
  expect_match(said("unclear", "up"), "^No. [^.]*herds[^.]* rose")
  expect_match(said("up", "down"), "^In one way only.* rose.* fell")
})

test_that("popsize() has a row for each period that the records cover", {
  withr::local_seed(2)
  holdings <- suppressMessages(case_counts(do.call(
    listed, years_of(2, 0, 1, 0)
  ),
    holding,
    date = date, from = "2019-01-01", to = "2022-12-31", until = Inf
  ))
  found <- popsize(cases ~ 1, holdings, by = ~year, method = "bounded")
  expect_equal(found$year, 2019:2022)
  expect_equal(found$observed, c(78, 0, 39, 0))
  expect_equal(found$upper[c(2, 4)], c(Inf, Inf))
  expect_match(found$note[4], "No case")
  expect_match(popsize_trend(found)$note, "no case")
  years <- function(...) {
    popsize(cases ~ 1, ..., by = ~year, method = "chao")$year
  }
  expect_equal(years(holdings, subset = year > 2020), 2021:2022)
  expect_equal(years(holdings[holdings$year == 2019, ]), 2019)
})

test_that("part years make one span, and dates are given or seen", {
  withr::local_seed(3)
  cases <- do.call(listed, years_of(4, 4))
  cases <- cases[cases$date >= "2019-03-01" & cases$date <= "2020-02-15", ]
  page <- suppressWarnings(
    report(
      cases, date = date, from = "2019-03-01", to = "2020-02-15", until = Inf
    )
  )
  expect_match(page_one(page), paste(
    "For 1 March 2019 to 15 February 2020, surveillance found",
    length(unique(cases$holding))
  ))
  expect_match(words_of(page), "2019 \\(part\\).*2020 \\(part\\)")
  whole <- do.call(listed, years_of(1))
  expect_match(page_one(report(whole, date = date, until = Inf)), paste(
    "covered:", paste(date_text(range(whole$date)), collapse = " to ")
  ))
  whole$date[1:3] <- NA
  blocks <- contents(whole, date = date, until = Inf, all_holdings = 500)
  expect_match(section(blocks, "The answer"), "leaves out 3 cases with no date")
  expect_equal(table_in(blocks, "Year")[["Holdings affected"]][2], "unknown")
})
