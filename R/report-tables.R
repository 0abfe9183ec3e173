# The pages of a report on holdings that lie between page one and the annex.

range_columns <- function(x) {
  # Only holdings with few cases stand for any that were missed.
  central <- replace(central_text(x), which(x$estimate == x$observed), NA)
  found <- shares_text(x$observed / x$upper, x$observed / x$lower)
  estimates <- c(
    list(
      "Holdings affected" = range_text(x), "Central estimate" = central,
      "Share found" = replace(found, x$observed %in% 0, NA)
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
    list(year, x$group),
    c(
      if (is.null(about$span)) "Year" else "Period",
      capitalised(column_words(about$groups, about))
    )[1:2]
  )[c(about$time, any(nzchar(x$group)))]
  block_table(c(labels, range_columns(x)), caption, length(labels))
}

# " in 2004", or nothing if the records have no years.
lead_year <- function(shown) {
  when <- shown$periods$when[shown$periods$lead][1]
  if (!is.na(when)) {
    paste(
      if (is.null(shown$about$span)) " in" else " from",
      year_text(when, shown$about)
    )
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
  name <- column_words(shown$about$groups, shown$about)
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
        "Their central estimates add up to the total's, but ranges do not."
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

stream_columns <- function(x, alone, first) {
  c(
    list(Stream = x$stream %||% first$stream),
    if (!is.null(x)) {
      list("Holdings found" = count_cells(x$observed, x$withheld))
    },
    if (isFALSE(alone$withheld[1])) {
      list("Found by no other stream" = format_count(alone$alone))
    },
    if (!is.null(x) && is.null(x$bare)) {
      list("Share of affected holdings found" =
        cell_text(shares_text(x$lower, x$upper), x$withheld))
    },
    if (isFALSE(first$withheld[1]) || is.null(x)) {
      list("Holdings found first" = count_cells(first$first, first$withheld))
    }
  )
}

stream_blocks <- function(shown) {
  x <- shown$streams
  alone <- shown$alone
  first <- shown$findings
  if (is.null(x) && is.null(first)) {
    return(NULL)
  }
  later <- first$follow_up[1]
  list(
    block_heading("What each stream adds"),
    block_text(sentences(
      if (isFALSE(first$withheld[1])) {
        "Each holding was found first by one stream, through its index case."
      },
      if (!is.null(x)) {
        "A holding may be found by several streams, so the holdings found do not
         add up."
      },
      if (isFALSE(alone$withheld[1])) {
        "Without a stream, those that it alone found would have been missed."
      } else if (!is.null(x)) {
        "What each stream alone found is withheld, as some overlaps are small."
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
      stream_columns(x, alone, first),
      paste0("What each stream found", lead_year(shown), ".")
    )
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
