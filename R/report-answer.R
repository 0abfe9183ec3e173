# Page one of a report on holdings.

holdings_blocks <- function(shown) {
  method <- holdings_method(shown)
  if (shown$about$doubt) shown <- without_ranges(shown)
  report_pages(shown,
    answer = answer_paragraphs(shown), change = change_paragraphs(shown),
    figure = answer_figure(shown), caveats = holdings_caveats(shown),
    tables = c(
      period_blocks(shown), group_blocks(shown), stream_blocks(shown),
      area_blocks(shown), check_blocks(shown)
    ),
    method = method
  )
}

# The facts with no estimate, and with their tables marked as `bare`.
without_ranges <- function(shown) {
  for (name in c("periods", "years", "groups", "areas", "streams")) {
    if (is.null(shown[[name]])) next
    shown[[name]][c("estimate", "lower", "upper")] <- NA_real_
    shown[[name]]$bare <- TRUE
  }
  shown$trend <- shown$peak <- shown$about$alike <- NULL
  shown
}

answer_paragraphs <- function(shown) {
  rows <- shown$periods[shown$periods$lead, ]
  opening <- if (nrow(rows) > 3) {
    sentences(
      "The records hold", nrow(rows), "tables that may overlap, so they have",
      "no total. The next page gives each."
    )
  } else {
    answer_sentences(rows, shown)
  }
  undated <- shown$periods[is.na(shown$periods$when) & !shown$periods$lead, ]
  opening[length(opening)] <- sentences(
    opening[length(opening)],
    if (nrow(undated) > 0) {
      paste(
        "That leaves out",
        if (anyNA(undated$cases)) {
          "some cases"
        } else {
          counted(sum(undated$cases), "case")
        },
        "with no date."
      )
    }
  )
  c(opening, if (all(rows$observed %in% 0)) {
    NULL
  } else if (shown$about$doubt || isTRUE(all(rows$untold))) {
    untold_paragraph(shown$about, isTRUE(all(rows$untold)))
  } else if (!all(is.na(rows$lower))) {
    range_paragraph(shown, if (nrow(rows) == 1) rows)
  })
}

# Why the records cannot show how many holdings were missed, and what would.
untold_paragraph <- function(about, never_again) {
  sentences(
    "An estimate of those missed rests on how often a holding is found again.",
    if (!never_again) {
      "These records look as if finding a holding changes that, as it does when
       holdings are culled, restricted or tested again."
    } else if (about$control == "window") {
      "Here none was found again before it was culled or restricted."
    } else {
      "Here none was, as happens when holdings are culled once they are found."
    },
    if (!about$stated) {
      "An estimate needs the dates on which holdings were controlled, or a"
    } else {
      "An estimate needs a"
    },
    "survey of holdings drawn at random."
  )
}

# A paragraph for each of these rows of the periods or the groups.
answer_sentences <- function(rows, shown) {
  vapply(split(rows, seq_len(nrow(rows))), function(x) {
    label <- c(
      if (!is.na(x$when)) year_text(x$when, shown$about),
      if (x$part) "as far as the records go", x$group[nzchar(x$group)]
    )
    start <- capitalised(paste(
      c(if (length(label) > 0) paste("for", toString(label)), "surveillance"),
      collapse = ", "
    ))
    if (x$few) {
      return(paste(start, "found a number of holdings that is withheld."))
    }
    if (x$observed == 0) {
      return(paste(
        start,
        "found no case. That does not show that no holding was affected,",
        "and these records cannot say how many were."
      ))
    }
    found <- paste(start, "found", counted(x$observed, "affected holding"))
    if (x$withheld) {
      return(paste0(
        found, ". The estimate is withheld, because very small counts could ",
        "be worked out from it."
      ))
    }
    sentences(
      paste0(
        found, ", with ", if (x$more_cases) "at least ",
        counted(x$cases, "case"), "."
      ),
      estimate_sentences(x, shown$about)
    )
  }, "", USE.NAMES = FALSE)
}

estimate_sentences <- function(x, about) {
  if (is.na(x$lower) || isTRUE(x$untold)) {
    return(c("These records cannot show how many it missed.",
      if (!is.na(x$census)) {
      paste0(
        "Of all ", counted(x$census), if (about$in_census) " in the census",
        ", at least ", share_text(x$observed / x$census, floor),
        " were affected."
      )
    }))
  }
  c(
    paste(
      "Counting those that it missed,", range_text(x, TRUE),
      "holdings were affected."
    ),
    if (is.finite(x$upper)) {
      paste(
        "So the share that surveillance found was",
        paste0(shares_text(x$observed / x$upper, x$observed / x$lower), ".")
      )
    } else {
      "The records set no upper limit, so the share that was found is unknown."
    },
    if (!is.na(x$census)) {
      paste0(
        "Of all ", counted(x$census), if (about$in_census) " in the census",
        ", ", shares_text(x$lower / x$census, x$upper / x$census),
        " were affected."
      )
    }
  )
}

control_sentences <- c(
  none = "It assumes that nothing follows a finding, such as culling or more
    testing.",
  window = "It allows for culling and follow-up, by using only the time before a
    holding was controlled.",
  anchor = "It comes from the random survey of holdings, so culling and
    follow-up do not affect it."
)

range_paragraph <- function(shown, rows) {
  about <- shown$about
  sentences(
    paste0(
      "The range allows for chance, at ", percent_text(shown$front$level),
      " confidence, ", if (about$unequal) {
        "and for some holdings being harder to find than others."
      } else {
        "but not for some holdings being harder to find than others."
      }
    ),
    if (about$adjusted) {
      paste0("It takes account of ", column_words(about$covariates, about), ".")
    },
    control_sentences[[about$control]],
    if (length(about$streams) > 0 && about$control == "none") {
      paste0(
        "It is one total for all ", length(about$streams), " streams of ",
        "surveillance, from the holdings that they have in common."
      )
    },
    if (isTRUE(rows$observed < rows$estimate & rows$estimate < rows$upper)) {
      paste0(
        "If one figure is needed, the central estimate is about ",
        central_text(rows),
        if (about$control != "anchor") {
          ", but the records cannot say where in the range the truth lies"
        }, "."
      )
    }
  )
}
