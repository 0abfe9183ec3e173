# Counties lie within countries, as a reader would know.
random_holdings <- function() {
  sizes <- sample(c(1:6, 15, 40, 60, 90), 6, TRUE)
  county <- rep(1:6, sizes)
  data.frame(
    county = LETTERS[county], country = c("East", "West")[1 + (county > 3)],
    cases = sample(3, sum(sizes), TRUE, c(5, 3, 2))
  )
}

# The tables that differ from `data` in the holdings of this county that have so
# many `cases`, but not in their sum over the counties, or over the counts.
neighbours <- function(data, county, cases) {
  cell <- paste(data$county, data$cases)
  ours <- which(data$county == county & !duplicated(cell))
  theirs <- which(data$county != county & !duplicated(cell))
  change <- function(rows, columns, values) {
    data[rows, columns] <- values
    data
  }
  pairs <- expand.grid(a = ours, b = theirs)
  place <- c("county", "country")
  twins <- c(
    Map(function(a, b) change(c(a, b), "cases", data$cases[c(b, a)]),
      pairs$a, pairs$b
    ),
    Map(function(a, b) change(a, place, data[b, place]), pairs$a, pairs$b),
    Map(function(a, b) change(b, place, data[a, place]), pairs$a, pairs$b),
    Map(change, rep(ours, each = 3), "cases", 1:3)
  )
  count <- function(x) sum(x$county == county & x$cases %in% cases)
  Filter(function(twin) count(twin) != count(data), twins)
}

test_that("each small count could be another, for all that the report says", {
  skip_on_cran()
  withr::local_seed(11)
  tried <- 0
  for (trial in 1:4) {
    data <- random_holdings()
    by <- if (trial %% 2 == 0) ~country
    read <- function(x) contents(x[order(x$county), ], by = by, suppress = 5)
    told <- read(data)
    for (county in unique(data$county)) {
      for (cases in list(1, 2, 3, 1:3)) {
        if (!sum(data$county == county & data$cases %in% cases) %in% 1:4) next
        tried <- tried + 1
        twin <- Position(
          function(x) identical(read(x), told), neighbours(data, county, cases)
        )
        expect_false(is.na(twin), label = paste(trial, county, toString(cases)))
      }
    }
  }
  expect_gt(tried, 20)
})

# This attacker reads the ones, twos and more off every range that is printed.
test_that("no small count is printed, or left over by subtraction", {
  withr::local_seed(12)
  ranges <- 0
  for (trial in 1:25) {
    data <- random_holdings()
    told <- contents(data, by = ~country, suppress = 5)
    groups <- table_in(told, "Country")
    areas <- table_in(told, "County")
    # A starred area's count is its own, but its range is the nation's.
    shown <- function(table, column) {
      labels <- c(character(), table[[1]][table[[column]] != "withheld"])
      if (column == "Holdings found") {
        sub(" [*]$", "", labels)
      } else {
        labels[!endsWith(labels, "*")]
      }
    }
    for (column in c("Holdings found", "Holdings affected")) {
      kind <- if (column == "Holdings found") 0 * data$cases else data$cases
      check <- function(rows) expect_false(any(table(kind[rows]) %in% 1:4))
      named <- data$county %in% shown(areas, column)
      public <- data$country %in% shown(groups, column)
      for (county in shown(areas, column)) check(data$county == county)
      for (country in unique(data$country[public])) {
        check(data$country == country)
        check(data$country == country & !named)
      }
      if ("Total" %in% shown(groups, column)) {
        check(!public)
        check(!named)
      } else {
        expect_false(any(public | named))
      }
    }
    ranges <- ranges + length(shown(areas, "Holdings affected"))
  }
  expect_gt(ranges, 10)
})

test_that("a small area cannot be had by subtraction", {
  data <- data.frame(
    county = rep(c("Ash", "Box", "Elm", "Yew"), c(2, 9, 30, 45)),
    cases = rep_len(c(1, 1, 2), 86)
  )
  told <- contents(data, suppress = 5)
  expect_no_match(unlist(told), "\\b(Ash|Box)\\b")
  areas <- table_in(told, "County")
  expect_equal(areas$County, c("Elm *", "Yew", "All other areas *"))
  expect_equal(areas[["Holdings found"]], c("30", "45", "11"))
  # Three of the eleven have two cases, so Elm's estimate must hide theirs.
  expect_no_match(areas[["Holdings affected"]], "withheld")
  expect_match(unlist(told), "left out: the areas' own estimates", all = FALSE)
  expect_match(
    unlist(contents(data[1:3, ], suppress = 5)), "holdings that is withheld",
    all = FALSE
  )
})

test_that("counts are protected under the labels that the analysis uses", {
  cases <- c(rep(1:3, c(14, 1, 5)), rep(1:3, c(20, 9, 5)), rep(1:2, c(30, 20)))
  labels <- list(c("North", "South", "West"), c("AB", "Ab", "C"))
  if (rlang::is_installed("haven")) {
    labels[[3]] <- haven::labelled(1:3, c(North = 1, South = 2, West = 3))
  }
  for (label in labels) {
    data <- data.frame(cases)
    data$group <- label[rep(1:3, c(20, 34, 50))]
    for (told in list(
      contents(data, by = ~group, suppress = 5),
      contents(data, area = group, suppress = 5)
    )) {
      table <- table_in(told, "Group")
      rows <- match(c("20", "34", "50"), table[["Holdings found"]])
      hidden <- table[["Central estimate"]] == "withheld" |
        endsWith(table$Group, "*")
      expect_equal(hidden[rows], c(TRUE, TRUE, FALSE))
    }
  }
})

test_that("a small overlap hides what each stream alone found, and no more", {
  streams <- list("a", "b", "c", c("a", "b"), c("b", "c"), c("a", "b", "c"))
  told <- function(all_three) {
    found <- rep(streams, c(30, 20, 10, 8, 6, all_three))
    cases <- data.frame(
      holding = rep(seq_along(found), lengths(found)), source = unlist(found)
    )
    contents(cases, stream = source, suppress = 5, until = Inf)
  }
  expect_equal(table_in(told(5), "Stream")[[2]], c("43", "39", "21"))
  expect_equal(table_in(told(2), "Stream")[[2]], c("40", "36", "18"))
  expect_true(
    "Found by no other stream" %in% names(table_in(told(5), "Stream"))
  )
  expect_false(
    "Found by no other stream" %in% names(table_in(told(2), "Stream"))
  )
  expect_match(unlist(told(2)), "holdings were affected", all = FALSE)
})

test_that("what has no type is withheld", {
  size <- 3
  holding <- "Hill Farm"
  facts <- list(
    bare = 3, table = table_facts(estimate = list(x = 1.5)),
    typed = phrase("{counted(size)} lack {typed('size', 'label')}."),
    named = phrase("See {identifiers_text(holding)}, and {holding}."),
    foreign = as_phrase("Hill Farm has 3 cases")
  )
  open <- disclose(facts, list(least = 1, identifiers = FALSE))
  expect_null(open$bare)
  expect_equal(open$typed, "3 holdings lack size.")
  expect_equal(open$table$x, 1.5)
  expect_no_match(unlist(open), "Hill")
  closed <- disclose(facts, list(least = 5, identifiers = TRUE))
  expect_equal(closed$typed, "some holdings lack size.")
  expect_no_match(unlist(closed[names(facts)]), "Hill|[0-9]")
})
