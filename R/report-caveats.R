# What could make an answer wrong. Each caveat has its `text`, and a function
# that says whether it `applies` to the leading rows `x` of the facts `shown`.
# They stand in order of weight, and page one has the first three that apply.

caveat <- function(applies, text) {
  list(applies = applies, text = gsub("\n +", " ", text))
}

has_streams <- function(x, shown) length(shown$about$streams) > 0

has_check <- function(...) {
  function(x, shown) c(...) %in% shown$checks$check
}

holdings_caveat_records <- list(
  caveat(function(x, shown) x$part, "The records cover only a part of this year,
    so these figures cannot be compared with those of a whole year."),
  caveat(Negate(has_streams), "Holdings that would never report or be tested are
    not counted at all. If there are many, the true number is above the range."),
  caveat(has_streams, "The range allows for up to a third of affected holdings
    being out of every stream's reach. If more are, the true number is higher."),
  caveat(
    function(x, shown) x$estimate > 100 * x$observed,
    "Under 1 in 100 affected holdings would have been found, which is hard to
     believe. A holding's cases may have been recorded under different names."
  ),
  caveat(
    has_check("Signs that holdings share an identifier"),
    "Some holdings seem to share an identifier. They would be counted as one
     holding with several cases, which makes the range too low."
  ),
  caveat(
    function(x, shown) length(shown$groups) > 0 && !shown$about$identified,
    "The total takes every holding to be in one group only. If the groups
     overlap, it counts some holdings twice."
  ),
  caveat(
    function(x, shown) !has_streams(x, shown) & x$repeated < 10,
    "The estimate rests on the holdings with exactly two cases, and there were
     under ten. One or two more would change it a good deal."
  ),
  caveat(
    function(x, shown) has_streams(x, shown) & x$repeated < 10,
    "The estimate rests on the holdings that more than one stream found, and
     there were under ten. One or two more would change it a good deal."
  ),
  caveat(
    has_check(
      "Cases with no identifier", "Cases with no period or stratum",
      "Dates in the future"
    ),
    "Some cases lack a holding, a group or a credible date, so the figures may
     miss them. See the checks of the records."
  ),
  caveat(has_check("Identical rows"), "Some records are identical. If they are
    one case entered twice, the range is too low."),
  caveat(
    function(x, shown) x$upper >= x$census,
    "The range stops at the number of all holdings, so it relies on that number
     being complete."
  ),
  caveat(
    function(x, shown) {
      !has_streams(x, shown) & !shown$about$culled & x$single > 0.75 * x$observed
    },
    "Most holdings had only one case. If that is because they are culled at
     their first case, the range is too high."
  ),
  caveat(
    function(x, shown) has_streams(x, shown) & !shown$about$culled,
    "If a holding that one stream finds is culled, and so lost to the other
     streams, the range is too high."
  ),
  caveat(
    function(x, shown) length(shown$trend) > 0,
    "A change in which holdings surveillance can reach would look like a change
     in the disease."
  ),
  caveat(
    function(x, shown) !has_streams(x, shown) & is.null(shown$trend),
    "If a holding is tested more after its first case, the range is too low."
  )
)

applying <- function(records, x, shown) {
  kept <- Filter(function(record) {
    isTRUE(any(record$applies(x, shown)))
  }, records)
  vapply(kept, `[[`, "", "text")
}

holdings_caveats <- function(shown) {
  applying(holdings_caveat_records, shown$periods[shown$periods$lead, ], shown)
}

# The end of page one.
caveat_blocks <- function(caveats) {
  list(
    block_heading("What could make this wrong"),
    block_list(utils::head(caveats, 3)), block_page_break()
  )
}

# The caveats that page one had no room for.
further_caveats <- function(caveats) {
  if (length(caveats) > 3) {
    list(block_heading("Further cautions"), block_list(caveats[-(1:3)]))
  }
}
