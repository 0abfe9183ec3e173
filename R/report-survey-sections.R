# The pages of a report on a survey. The first row of its animals and of its
# herds is the overall figure, and the others are its groups.

survey_report_blocks <- function(shown) {
  report_pages(shown,
    answer = c(animal_paragraph(shown), herd_paragraph(shown)),
    change = survey_change_text(shown), figure = survey_figure(shown),
    caveats = applying(survey_caveat_records, shown$animals[1, ], shown),
    tables = c(
      survey_tables(shown, shown$years, shown$herd_years, shown$about$period),
      survey_tables(
        shown, shown$animals, shown$herds, shown$about$groups, TRUE
      ),
      odds_blocks(shown), test_blocks(shown),
      list(block_heading("Does the model fit?"), block_text(fit_text(shown)))
    ),
    method = survey_method(shown)
  )
}

# Words the share in the columns that start with `prefix`: its limits, `what` it
# is a share of, and its estimate.
share_prose <- function(x, prefix, what) {
  get <- function(name) x[[paste0(prefix, name)]]
  span <- shares_text(get("lower"), get("upper"), TRUE)
  best <- share_text(get("estimate"))
  if (isTRUE(get("lower") == 0 && get("upper") > 0.999)) span <- best <- NA
  if (!is.na(span) && get("estimate") %in% 0) {
    span <- paste("at most", sub(".* and ", "", span))
    best <- NA
  }
  paste0(
    if (is.na(span)) "an unknown share" else span, " of ", what,
    if (!is.na(best)) paste0(" (best estimate ", best, ")"), "."
  )
}

# What the survey's main figure is a share of.
survey_subjects <- function(about) {
  if (about$unit == "herd") {
    return("herds")
  }
  paste0("animals", if (about$average) " in the average herd")
}

share_cells <- function(x, prefix = "") {
  get <- function(name) x[[paste0(prefix, name)]]
  span <- shares_text(get("lower"), get("upper"))
  best <- share_text(get("estimate"))
  text <- ifelse(is.na(best), span, paste0(best, " (", span, ")"))
  cell_text(ifelse(is.na(span), best, text), x$withheld)
}

animal_paragraph <- function(shown) {
  x <- shown$animals[1, ]
  about <- shown$about
  if (x$few) {
    return("The survey was too small for its figures to be published.")
  }
  herds <- shown$herds$herds[1]
  size <- c(paste0(
    if (is.null(about$period)) {
      "The"
    } else {
      paste0("For ", latest_period(about), ", the")
    },
    " survey tested ",
    counted(x$animals, if (about$unit == "herd") "herd" else "animal"),
    if (about$unit == "pool") paste(", in", counted(x$units, "pool")),
    if (is_number(herds)) paste(" from", counted(herds, "herd")), "."
  ), left_out_sentences(shown$left_out, about))
  if (x$withheld) {
    return(
      sentences(size, "Its results are withheld, as some counts are small.")
    )
  }
  sentences(
    size,
    positive_sentences(x, about),
    paste0(
      "Allowing for errors in testing",
      if (about$design) " and for how the sample was drawn", ", ",
      share_prose(x, "", sentences(
        survey_subjects(about),
        if (about$national && !about$average) "in the census", "were infected"
      ))
    ),
    paste0(
      "Ranges allow for chance, at ", percent_text(shown$front$level),
      " confidence."
    )
  )
}

positive_sentences <- function(x, about) {
  weighted <- share_text(x$apparent) != share_text(x$positive / x$tested)
  c(
    paste0(
      "On ", about$name(about$test), ", ", counted(x$positive, about$unit),
      if (x$positive == 1) " was" else " were", " positive",
      if (!is.na(x$apparent)) {
        paste0(
          ": an apparent prevalence of ", share_text(x$apparent),
          if (about$unit == "pool") " in pools", if (weighted) ", once weighted"
        )
      }, "."
    ),
    if (!is.na(about$confirming)) {
      paste(
        "Of those,", about$name(about$confirming), "confirmed",
        paste0(format_count(x$confirmed), ".")
      )
    }
  )
}

# A label such as "2" or "spring" needs its column's name.
latest_period <- function(about, label = utils::tail(about$periods, 1)) {
  if (grepl("[0-9]{4}", label)) {
    label
  } else {
    paste(about$name(about$period), label)
  }
}

left_out_sentences <- function(x, about) {
  if (is.null(x)) {
    return(NULL)
  }
  units <- vapply(x$number, function(number) {
    if (is.na(number)) {
      paste0("a few ", about$unit, "s")
    } else {
      counted(number, about$unit)
    }
  }, "")
  said <- paste(
    units, c("with no result", "with other details missing")
  )[!x$number %in% 0]
  if (length(said) > 0) {
    paste0(
      if (is.null(about$period)) {
        "That leaves"
      } else {
        "Over all periods, the figures leave"
      },
      " out ", paste(said, collapse = " and "), "."
    )
  }
}

herd_paragraph <- function(shown) {
  x <- shown$herds[1, ]
  if (is.null(x) || x$withheld) {
    return(NULL)
  }
  sentences(
    paste(
      "Of the herds tested,", format_count(x$positive), "had a positive result."
    ),
    capitalised(share_prose(x, "over_", paste(
      "herds had over", percent_text(herd_threshold),
      "of their animals infected"
    ))),
    if (shown$about$free && isTRUE(x$affected_estimate > 0)) {
      c(
        capitalised(
          share_prose(x, "affected_", "herds had any infected animals")
        ),
        "That last figure is less sure, because a herd with very few looks
         like one with none."
      )
    }
  )
}

# The first row of the facts is for the animals, and any second for the herds. A
# change that is clear is told first.
survey_change_text <- function(shown) {
  x <- shown$change
  about <- shown$about
  if (is.null(x)) {
    return("This report cannot say. That needs a survey of another year.")
  }
  if (is.na(x$lower[1])) {
    return(paste("This report cannot say.", if (x$withheld[1]) {
      "The figures that would show it are withheld."
    } else {
      "The last two periods have too few positive results to compare."
    }))
  }
  x$subject <- paste("the share of", c(
    survey_subjects(about),
    paste("herds with over", percent_text(herd_threshold))
  ), "infected")[seq_len(nrow(x))]
  x$way <- direction(x$lower, x$upper, "down", "up")
  x <- x[!is.na(x$lower), ]
  x <- x[order(x$way == "unclear"), ]
  periods <- vapply(
    utils::tail(about$periods, 2), latest_period, "", about = about
  )
  sentences(
    survey_verdicts[[paste(sort(unique(x$way)), collapse = " ")]],
    unlist(
      Map(change_sentence, periods[1], periods[2], x$subject, x$lower, x$upper)
    )
  )
}

# The opening for each set of directions that the changes can have.
survey_verdicts <- c(
  down = "Yes.", up = "No.", unclear = "It is not clear.",
  "down unclear" = "Yes, on one measure.", "unclear up" = "No.",
  "down up" = "In one way only."
)

survey_figure <- function(shown) {
  about <- shown$about
  yearly <- !is.null(shown$years)
  rows <- shown$years %||% shown$animals
  if (nrow(rows) > 12 && !yearly) rows <- rows[1, ]
  rows <- rows[!is.na(rows$lower), ]
  if (nrow(rows) == 0) {
    return(NULL)
  }
  # The share of pools that are positive is on another scale.
  rows$observed <- if (about$unit == "pool") NA else rows$apparent
  subjects <- survey_subjects(about)
  keys <- c("Positive on the test", "Best estimate", "Range of share infected")
  block_figure(
    range_plot(rows, about$say(keys), yearly) + scale_y_continuous(
      about$say(
        paste("Share of", if (yearly) sub(" .*", "", subjects) else subjects)
      ),
      labels = percent_text
    ),
    paste0(
      "The share of ", subjects, " infected",
      if (about$unit != "pool") ", and the share that tested positive", "."
    ),
    paste0(
      "Ranges of the share infected. ", paste0(
        rows$label, ": ", shares_text(rows$lower, rows$upper), ".",
        collapse = " "
      )
    ), if (yearly) 2.2 else 1 + 0.22 * nrow(rows)
  )
}

fit_text <- function(shown) {
  p <- fit_p_value(shown)
  checked <- if (!is.na(p)) {
    paste0(" (", format_p(p), ", allowing for the number of checks)")
  }
  if (shown$about$counted) {
    "These figures assume no shape for the differences between herds, so there
     is no model to check. They do rest on the test's accuracy."
  } else if (fits_badly(NULL, shown)) {
    paste0(
      "No. The results differ from what the model expects by more than chance ",
      "explains", if (isTRUE(p < 0.05)) checked, "."
    )
  } else if (is.na(p)) {
    "No check found a fault, but no full test of the fit can be given."
  } else {
    paste0(
      "The results agree with what the model expects", checked, ". That ",
      "cannot show whether an accuracy that was assumed is right."
    )
  }
}

survey_method <- function(shown) {
  about <- shown$about
  weighted <- function(national) {
    if (national) "the census" else "the numbers that the sample stands for"
  }
  list(block_text(sentences(
    if (about$counted) {
      "Each animal tested stands for its share of its herd, and the herds are
       the clusters that set the limits. The share of herds is from a likelihood
       in which herds of each size may have any prevalences."
    } else {
      c(
        "The model gives each result's chance from the true prevalence and the
         tests' accuracy, and is fitted by maximum likelihood.",
        if (about$design) {
          "The likelihood is weighted by the design, which sets the limits."
        } else {
          "The limits are from the profile likelihood."
        },
        if (about$aged) "It allows for the animals' ages and for incubation.",
        if (!is.null(shown$herds)) {
          "For the share of herds, the logit of the prevalence varies normally
           between affected herds."
        },
        if (about$average) {
          "The prevalence is the mean over herds, whatever their size."
        } else if (!is.null(shown$herds)) {
          "Each animal counts for the animals that it stands for."
        }
      )
    },
    if (about$varied) {
      paste0(
        "The overall figure weights the groups by ", weighted(about$national),
        if (!is.null(shown$herds) && about$national != about$national_herds) {
          paste0(", and that for herds by ", weighted(about$national_herds))
        }, "."
      )
    },
    if (about$standardised) "Every period has the latest one's weights.",
    "The apparent prevalence is weighted as the true one is."
  )))
}
