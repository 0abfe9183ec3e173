counties <- data.frame(
  county = rep(c("Tiny", "East", "West"), each = 3), cases = 1:3,
  holdings = c(5, 0, 0, 40, 15, 6, 30, 12, 7)
)
census <- data.frame(
  county = c("Tiny", "East", "West", "Clear"), holdings = c(12, 1000, 900, 700)
)
upper_end <- function(text) as.numeric(gsub(".* |[^0-9]", "", text))

test_that("an area's range stops at its holdings", {
  blocks <- contents(counties, census = census)
  areas <- table_in(blocks, "County")
  expect_equal(areas$County, c("East", "Tiny", "West", "Clear"))
  expect_equal(areas[["Holdings found"]], c("61", "5", "49", "0"))
  expect_equal(upper_end(areas[["Holdings affected"]])[2], 12)
  expect_match(unlist(blocks), "Of all 2,612 holdings", all = FALSE)
})

test_that("an area with no upper limit of its own has the nation's", {
  cases <- data.frame(
    holding = c(1:60, 31:100), source = rep(c("a", "b"), c(60, 70))
  )
  cases$county <- ifelse(cases$holding %in% c(1:3, 98:100), "Apart", "Rest")
  blocks <- contents(cases, stream = source, until = Inf)
  holdings <- case_counts(cases, holding, stream = source, until = Inf)
  most <- rounded(popsize(cbind(a, b) ~ 1, holdings)$upper, ceiling)
  expect_equal(
    table_in(blocks, "County")[["Holdings affected"]][1], paste("6 to", most)
  )
})

test_that("a census by year gives each year its own holdings", {
  both <- rbind(cbind(counties, year = 2022), cbind(counties, year = 2023))
  later <- transform(census, holdings = 2 * holdings)
  tables <- rbind(cbind(census, Year = 2022), cbind(later, Year = 2023))
  blocks <- contents(both, by = ~year, census = tables)
  expect_match(unlist(blocks), "For 2023.*Of all 5,224 holdings", all = FALSE)
  expect_lte(
    upper_end(table_in(blocks, "County")[["Holdings affected"]])[2], 24
  )
  expect_refusal(contents(counties, census = tables), "census", "several years")
  expect_refusal(contents(counties, census = census[1]), "census", "neither")
})

test_that("a map has the share affected, or says what it hides", {
  skip_if_not_installed("sf")
  shapes <- sf::read_sf(
    system.file("shape/nc.shp", package = "sf")
  )[1:4, "NAME"]
  shapes$county <- census$county
  map_in <- function(...) {
    blocks <- contents(counties, boundaries = shapes, ...)
    Find(function(x) isTRUE(grepl("^Map", x$caption)), blocks)
  }
  map <- map_in(census = census)
  expect_match(map$caption, "share of holdings affected")
  expect_equal(map$plot$value[4], 0)
  expect_match(map_in(suppress = 10)$caption, "holdings found.*grey")
  expect_match(
    unlist(contents(counties, boundaries = shapes, suppress = 100)), "no map",
    all = FALSE
  )
  found <- suppressWarnings(popsize(cases ~ 1, counties,
    weights = holdings, by = ~county, method = "chao", census = census
  ))
  drawn <- plot_map(found, shapes, county, "share")$data$value
  expect_equal(drawn, found$share[match(shapes$county, found$county)])
  plain <- popsize(
    cases ~ 1, counties[-(1:3), ], weights = holdings, by = ~county
  )
  expect_refusal(plot_map(plain, shapes, county, "share"), "argument", "census")
})
