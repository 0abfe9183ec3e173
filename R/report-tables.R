# The pages of a report on holdings that lie between page one and the annex.

range_columns <- function(x) {
  # Only holdings with few cases stand for any that were missed.
  midpoint <- replace(midpoint_text(x), which(x$estimate == x$observed), NA)
  estimates <- c(
    list(
      "Holdings affected" = range_text(x), Midpoint = midpoint,
      "Share found" = shares_text(x$observed / x$upper, x$observed / x$lower)
    ),
    if (!all(is.na(x$census))) {
      list("Share of all holdings" = shares_text(
        x$lower / x$census, x$upper / x$census
      ))
    }
  )
  c(
    list("Holdings found" = count_cells(x$observed, x$few)),
    if (!is.null(x$cases)) {
      cases <- count_cells(x$cases, x$withheld)
      list(Cases = paste0(cases, ifelse(x$more_cases %in% TRUE, "+", "")))
    },
    if (is.null(x$bare)) lapply(estimates, cell_text, x$withheld)
  )
}

unit_table <- function(x, about, caption) {
  year <- period_text(x, about)
  labels <- stats::setNames(
    list(year, x$group), c("Year", capitalised(column_words(about$groups)))[1:2]
  )[c(about$time, any(nzchar(x$group)))]
  block_table(c(labels, range_columns(x)), caption, length(labels))
}

# " in 2004", or nothing if the records have no years.
lead_year <- function(shown) {
  when <- shown$periods$when[shown$periods$lead][1]
  if (!is.na(when)) {
    paste(if (is.null(shown$about$span)) " in" else " from", year_text(when, shown$about))
  }
}

# The facts, with the years of a span in its place.
by_years <- function(shown) {
  if (!is.null(shown$years)) {
    shown$periods <- shown$years
    shown$about$span <- NULL
  }
  shown
}

period_blocks <- function(shown) {
  shown <- by_years(shown)
  if (nrow(shown$periods) > 1) {
    list(
      block_heading(if (shown$about$time) "Year by year" else "Each table"),
      unit_table(shown$periods, shown$about, if (shown$about$doubt) {
        "The holdings that surveillance found."
      } else {
        "Affected holdings, and the share of them that surveillance found."
      })
    )
  }
}

group_blocks <- function(shown) {
  groups <- shown$groups
  if (is.null(groups)) {
    return(NULL)
  }
  name <- column_words(shown$about$groups)
  totals <- replace(shown$periods, "group", "Total")
  rows <- rbind(groups, totals)
  list(
    block_heading(paste("By", name)),
    if (sum(groups$lead) <= 4) {
      block_text(answer_sentences(groups[groups$lead, ], shown))
    },
    if (is.null(groups$bare)) {
      summed <- shown$about$summed
      block_text(paste("Each group is analysed apart.", if (summed) {
        "Their midpoints add up to the total's, but their ranges do not."
      } else {
        "The total is estimated from all the records, so it is not their sum."
      }))
    },
    unit_table(
      rows[order(rows$when), ], shown$about,
      paste0("Affected holdings by ", name, ".")
    )
  )
}

stream_blocks <- function(shown) {
  x <- shown$streams
  first <- shown$findings
  if (is.null(x) && is.null(first)) {
    return(NULL)
  }
  columns <- c(
    list(Stream = x$stream %||% first$stream),
    if (!is.null(x)) {
      list(
        "Holdings found" = count_cells(x$observed, x$withheld),
        "Found by no other stream" = count_cells(x$alone, x$withheld)
      )
    },
    if (!is.null(x) && is.null(x$bare)) {
      list("Share of affected holdings found" =
        cell_text(shares_text(x$lower, x$upper), x$withheld))
    },
    if (!is.null(first)) {
      list("Holdings found first" = count_cells(first$first, first$withheld))
    }
  )
  later <- first$follow_up[1]
  list(
    block_heading("What each stream adds"),
    block_text(sentences(
      if (!is.null(first)) {
        "Each holding was found first by one stream, through its index case."
      },
      if (!is.null(x)) {
        "A holding may be found by several streams, so the holdings found do not
         add up. Without a stream, those that it alone found would have been
         missed."
      },
      if (is_number(later)) {
        paste0(
          "Apart from the cases that count, there ",
          if (later == 1) "was " else "were ", counted(later, "follow-up case"),
          ", sent in with an index case or found after control began."
        )
      }
    )),
    block_table(
      columns, paste0("What each stream found", lead_year(shown), ".")
    )
  )
}

area_blocks <- function(shown) {
  x <- shown$areas
  if (is.null(x)) {
    return(NULL)
  }
  heading <- block_heading("Areas")
  if (!any(x$named)) {
    return(list(heading, block_text("Areas have too few holdings to show.")))
  }
  about <- shown$about
  x$label <- replace(x$area, is.na(x$area), "Not recorded")
  columns <- c(list(x$label), range_columns(x))
  names(columns)[1] <- capitalised(column_words(about$area))
  list(
    heading, block_text(area_paragraph(x, about)), area_map(x, shown),
    if (nrow(x) <= 40) {
      range_figure(
        x[order(!x$named, -x$observed), ],
        paste0("Holdings found and affected by area", lead_year(shown), ".")
      )
    },
    block_table(
      columns, paste0("Affected holdings by area", lead_year(shown), ".")
    )
  )
}

area_paragraph <- function(x, about) {
  sentences(
    if (all(x$withheld)) {
      "The areas' estimates are withheld."
    } else if (!is.null(x$bare)) {
      "These are the holdings found."
    } else if (length(about$streams) > 0 || about$control != "none") {
      "Each area is estimated from its own records, so the areas need not add up
       to the total."
    } else {
      "One model covers all the areas, so that one with few holdings borrows
       from the rest. Their midpoints add up to that model's total, which can
       differ a little from the one on page one. Their ranges do not add up."
    },
    if (isTRUE(about$alike)) {
      "There is no sign that surveillance does better in some areas than in
       others."
    },
    "A larger number may only mean that an area has more holdings.",
    if (!all(x$named)) "Areas with few holdings are shown as one."
  )
}

# The checks of case_counts() whose own names use words of ours.
plain_checks <- c(
  "Cases with no period or stratum" = "Cases with no date or group",
  "Conflicting covariates" = "Holdings whose records disagree about them",
  "Spellings merged" = "Identifiers matched despite their spelling"
)

check_blocks <- function(shown) {
  x <- shown$checks
  if (!is.null(x)) {
    list(block_heading("Checks of the records"), block_table(list(
      Finding = ifelse(
        x$check %in% names(plain_checks), plain_checks[x$check], x$check
      ),
      Number = ifelse(x$few, "some", format_count(x$count))
    ), "What the checks found. Those that found nothing are not listed."))
  }
}
