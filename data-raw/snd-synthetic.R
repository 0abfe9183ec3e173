# Builds snd_synthetic, whose help page cites the tables used here. From the
# repository root:
#   Rscript data-raw/snd-synthetic.R

helpers <- new.env()
sys.source("data-raw/helpers.R", helpers)
helpers$start_stream(2002)

# `open_class` (the counts of 11 or more) is invented to give the published
# total and maximum. `countries` and `spread` are invented too.
years <- list(
  list(
    year = 2002L, countries = c(80, 24, 40),
    open_class = c(11, 11, 12, 13, 14, 16, 18, 21, 30, 41),
    size = list(
      n = 125, minimum = 2, median = 99, mean = 213.2, maximum = 4433,
      spread = 1.15
    ),
    linear = c(0.8721, 0.0560), quadratic = c(-0.9608, 0.9498, -0.1002),
    zelterman = c(-1.4621, 0.0254, -0.2537, 0.2334)
  ),
  list(
    year = 2003L, countries = c(70, 32, 32),
    open_class = c(11, 11, 12, 13, 14, 15, 17, 19, 21, 27, 30),
    size = list(
      n = 122, minimum = 1, median = 102.5, mean = 221.7, maximum = 4433,
      spread = 1.15
    ),
    linear = c(1.2485, -0.0239), quadratic = c(-0.8759, 1.0482, -0.1252),
    zelterman = c(-0.8445, 0.0379, -0.1209, -0.8755)
  ),
  list(
    year = 2004L, countries = c(65, 58, 28),
    open_class = c(11, 12, 13, 16, 32),
    size = list(
      n = 135, minimum = 2, median = 60, mean = 192.9, maximum = 1577,
      spread = 0.5
    ),
    linear = c(0.5373, 0.0566), quadratic = c(-1.0624, 0.7776, -0.0773),
    zelterman = c(-1.6279, 0.2006, -0.2909, -1.0413)
  )
)

counts <- helpers$read_counts("snd_counts_inferred")
counts <- counts[counts$definition == "confirmed" & counts$cases != "11+", ]

make_year <- function(target) {
  closed <- counts[counts$year == target$year, ]
  cases <- as.integer(c(rep(closed$cases, closed$holdings), target$open_class))
  n <- length(cases)
  records <- data.frame(
    year = target$year,
    cases = helpers$shuffle(cases),
    size = do.call(helpers$draw_sizes, target$size)[seq_len(n)],
    country = helpers$shuffle(rep(helpers$countries, target$countries))
  )
  # The peak moves far with small errors in the quadratic, hence its weight.
  loss <- function(x) {
    helpers$truncated_gap(x$cases, x$size, target$linear) +
      5 * helpers$truncated_gap(x$cases, x$size, target$quadratic) +
      helpers$zelterman_gap(x, target$zelterman) +
      helpers$excess_penalty(x$cases, x$size)
  }
  strata <- list(size = records$year, country = records$year)
  records <- helpers$rearrange(records, strata, loss, swaps = 20000)
  records[sample.int(n), ]
}

# The first county has `largest` holdings and the last has one, which pins
# the published range. Those between tail off geometrically.
draw_counties <- function(country, holdings, counties, largest) {
  between <- seq(2, counties - 1)
  rest <- sample(
    between, holdings - largest - (counties - 1),
    replace = TRUE, prob = exp(-3 * between / counties)
  )
  number <- c(rep(1, largest), between, rest, counties)
  sprintf("%s %02d", country, helpers$shuffle(number))
}

records <- do.call(rbind, lapply(years, make_year))
records$country <- factor(records$country, helpers$countries)
records$county <- unsplit(
  Map(
    draw_counties, helpers$countries, table(records$country),
    counties = c(34, 8, 13), largest = c(24, 75, 38)
  ),
  records$country
)

helpers$save_data(
  data.frame(
    holding = sprintf("S%04d", seq_len(nrow(records))), records,
    row.names = NULL
  ),
  "snd_synthetic"
)
