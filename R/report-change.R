# The section "Is it getting better?". It speaks of the period of the answer. A
# series of periods is in the first of the `change_states` that applies, and the
# state says what the section opens with and which sentences follow.

change_paragraphs <- function(shown) {
  periods <- shown$periods
  series <- split(periods, periods$group)
  text <- if (length(series) > 3) {
    "The table on the next page gives each year."
  } else {
    vapply(series, function(rows) {
      x <- change_facts(rows, shown)
      state <- Find(function(state) isTRUE(state$applies(x)), change_states)
      said <- lapply(change_sentence_records[state$says], function(say) {
        say(x, shown$about)
      })
      group <- rows$group[1]
      sentences(
        if (nzchar(group)) paste0(capitalised(group), ":"), state$opening,
        unlist(said)
      )
    }, "", USE.NAMES = FALSE)
  }
  parts <- unique(periods$when[periods$part & !periods$lead])
  c(text, if (length(parts) > 0) {
    paste0(
      "The records for ", list_text(year_text(parts, shown$about)),
      " are incomplete. A part of a year is not compared with whole years."
    )
  })
}

# Of a series' whole periods: the one of the answer, `now`; the one `before` it;
# and any earlier one in which the `most` were found. If the first two have
# estimates, there is also their `trend`, and any change since a `peak`; and the
# direction of the `latest` change, of that `since` the peak, and of a `steady`
# trend.
change_facts <- function(rows, shown) {
  whole <- rows[!rows$part & !is.na(rows$when), ]
  whole <- whole[order(whole$when), ]
  last <- nrow(whole)
  x <- list(
    comparable = last > 1 && whole$lead[last], doubt = shown$about$doubt,
    now = whole[last, ], before = whole[max(last - 1, 0), ]
  )
  most <- which.max(whole$observed)
  if (isTRUE(most < last - 1)) x$most <- whole[most, ]
  x$fewer <- sign(x$before$observed - x$now$observed)
  own <- function(table) {
    table <- table[
      table$group == rows$group[1] & table$latest_period %in% x$now$when,
    ]
    if (NROW(table) == 1) table
  }
  earlier <- shown$peak %||% shown$trend
  x$earlier <- earlier[earlier$group == rows$group[1], ]
  trend <- own(shown$trend)
  if (!isTRUE(trend$previous_period == x$before$when)) {
    return(x)
  }
  way <- function(lower, upper) direction(lower, upper, "down", "up")
  x$trend <- trend
  x$latest <- way(trend$latest_lower, trend$latest_upper)
  if (isTRUE(trend$steady)) x$steady <- way(trend$lower, trend$upper)
  # The highest of several level years is no peak.
  if (isFALSE(trend$steady)) x$peak <- own(shown$peak)
  if (!is.null(x$peak)) x$since <- way(x$peak$latest_lower, x$peak$latest_upper)
  x
}

change_state <- function(applies, opening, ...) {
  applies <- substitute(applies)
  list(
    applies = function(x) eval(applies, list(x = x), baseenv()),
    opening = opening, says = c(...)
  )
}

change_states <- list(
  one_period = change_state(!x$comparable, "This report cannot say.", "needs"),
  withheld = change_state(
    is.na(x$fewer), "This report cannot say.", "withheld"
  ),
  none_found = change_state(
    x$now$observed == 0, "No case was found.", "found", "only_found", "earlier"
  ),
  doubt = change_state(x$doubt, "This report cannot say.", "culling", "found"),
  fell = change_state(x$latest == "down", "Yes.", "latest", "peak", "steady"),
  rose = change_state(x$latest == "up", "No.", "latest", "peak", "steady"),
  below_peak = change_state(
    x$since == "down", "Yes, since the peak.", "peak", "latest"
  ),
  falling = change_state(
    x$steady == "down", "Yes, over the years.", "steady", "latest"
  ),
  rising = change_state(x$steady == "up", "No.", "steady", "latest"),
  unclear = change_state(
    x$latest == "unclear", "It is not clear.", "latest", "peak", "steady"
  ),
  fewer_found = change_state(
    x$fewer > 0, "Fewer were found.", "found", "only_found"
  ),
  more_found = change_state(
    x$fewer < 0, "More were found.", "found", "only_found"
  ),
  as_many_found = change_state(
    TRUE, "As many were found.", "found", "only_found"
  )
)

change_sentence_records <- list(
  needs = function(x, about) {
    "That needs two whole years, and these records have fewer."
  },
  withheld = function(x, about) "The figures that would show it are withheld.",
  culling = function(x, about) {
    "Culling or follow-up changes the records in ways that look like a change in
     the disease."
  },
  found = function(x, about) {
    each <- function(row) {
      number <- if (row$few) {
        "a number that is withheld"
      } else {
        format_count(row$observed)
      }
      paste(number, "in", year_text(row$when, about))
    }
    paste0(
      "The holdings found were ", each(x$now), ", against ", each(x$before),
      if (!is.null(x$most)) paste(" and a peak of", each(x$most)), "."
    )
  },
  only_found = function(x, about) {
    "Those numbers alone cannot tell a change in the disease from a change in
     how hard surveillance looked."
  },
  earlier = function(x, about) {
    if (NROW(x$earlier) == 1 && isTRUE(x$earlier$latest_upper < 1)) {
      sub("^From", "Before that, from", trend_sentence(x$earlier, about))
    }
  },
  latest = function(x, about) {
    trend <- x$trend
    detection <- direction(
      trend$latest_completeness_lower, trend$latest_completeness_upper,
      "smaller", "larger", NA
    )
    c(trend_sentence(trend, about), if (!is.na(detection)) {
      paste(
        "Surveillance found a", detection, "share of them than before, so the",
        "holdings found are a poor guide to that change."
      )
    })
  },
  peak = function(x, about) {
    if (!is.null(x$peak)) {
      trend_sentence(x$peak, about, "its peak in")
    } else if (isFALSE(x$trend$steady)) {
      paste(
        "The estimate was highest in",
        paste0(year_text(x$trend$highest_period, about), ".")
      )
    }
  },
  steady = function(x, about) {
    if (!is.null(x$steady)) {
      paste0(
        "Since ", year_text(x$trend$first_period, about), c(
          down = " the number has been falling, by ",
          up = " the number has been rising, by ",
          unclear = " there is no clear trend: "
        )[[x$steady]], change_span(x$trend$lower, x$trend$upper),
        " a year on average."
      )
    }
  }
)

trend_sentence <- function(trend, about, from = NULL) {
  change_sentence(
    sentences(from, year_text(trend$previous_period, about)),
    year_text(trend$latest_period, about), "the number affected",
    trend$latest_lower, trend$latest_upper
  )
}

change_sentence <- function(from, to, subject, lower, upper) {
  sentences("From", from, "to", to, switch(direction(
    lower, upper, "down", "up"
  ),
    down = c(subject, "fell, by"), up = c(subject, "rose, by"),
    unclear = c("the change in", subject, "was")
  ), paste0(change_span(lower, upper), "."))
}

# The limits of a factor, as in "between 5% and 20%" if they agree on the
# direction, and otherwise as in "between a fall of 5% and a rise of 20%".
change_span <- function(lower, upper) {
  size <- function(x, how) {
    ifelse(is.finite(x), paste0(rounded(100 * abs(x - 1), how), "%"), NA)
  }
  switch(direction(lower, upper, "down", "up"),
    down = span_text(size(upper, floor), size(lower, ceiling), TRUE),
    up = span_text(size(lower, floor), size(upper, ceiling), TRUE),
    unclear = paste(
      "between a fall of", size(max(lower, 0, na.rm = TRUE), ceiling),
      "and a rise of",
      if (is.finite(upper)) size(upper, ceiling) else "any size"
    )
  )
}
