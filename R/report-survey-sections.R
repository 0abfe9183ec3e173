# The pages of a report on a survey. The first row of its animals and of its
# herds is the overall figure, and the others are its groups.

survey_report_blocks <- function(shown) {
  report_pages(shown,
    answer = c(animal_paragraph(shown), herd_paragraph(shown)),
    change = survey_change_text(shown$change), figure = survey_figure(shown),
    caveats = applying(survey_caveat_records, shown$animals[1, ], shown),
    tables = c(
      survey_group_blocks(shown), test_blocks(shown),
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
  size <- paste0(
    "The survey tested ", 
    counted(x$animals, if (about$unit == "herd") "herd" else "animal"),
    if (about$unit == "pool") paste(", in", counted(x$units, "pool")),
    if (is_number(herds)) paste(" from", counted(herds, "herd")),
    "."
  )
  if (x$withheld) {
    return(paste(size, "Its results are withheld, as some counts are small."))
  }
  sentences(
    size,
    paste0(
      "On ", about$test, ", ", counted(x$positive, about$unit),
      if (x$positive == 1) " was" else " were", " positive: an apparent ",
      "prevalence of ", share_text(x$positive / x$tested),
      if (about$unit == "pool") " in pools", "."
    ),
    paste0(
      "Allowing for the tests' errors",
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
        capitalised(share_prose(x, "affected_", "herds had any infection")),
        "That last figure is less sure, because a herd with very little
         infection looks like one with none."
      )
    }
  )
}

survey_change_text <- function(x) {
  if (is.null(x) || is.na(x$lower)) {
    return("This report cannot say. That needs a survey of another year.")
  }
  paste(
    direction(x$lower, x$upper, "Yes.", "No.", "It is not clear."),
    change_sentence(x$reference, x$stratum, "the share infected", x$lower, x$upper)
  )
}

survey_figure <- function(shown) {
  rows <- shown$animals
  if (nrow(rows) > 12) rows <- rows[1, ]
  rows <- rows[!is.na(rows$lower), ]
  if (nrow(rows) == 0) {
    return(NULL)
  }
  # The share of pools that are positive is on another scale.
  rows$observed <- rows$positive / rows$tested *
    if (shown$about$unit == "pool") NA else 1
  yearly <- !is.null(shown$change)
  subjects <- survey_subjects(shown$about)
  keys <- c("Positive on the test", "Best estimate", "Range of share infected")
  block_figure(
    range_plot(rows, keys, yearly) +
      scale_y_continuous(paste("Share of", subjects), labels = percent_text),
    paste(
      "The share that tested positive, and the share of", subjects, "infected."
    ),
    paste0(
      "Ranges of the share infected. ", paste0(
        rows$label, ": ", shares_text(rows$lower, rows$upper), ".",
        collapse = " "
      )
    ), if (yearly) 2.6 else 1 + 0.22 * nrow(rows)
  )
}

survey_group_blocks <- function(shown) {
  x <- shown$animals
  if (nrow(x) == 1) {
    return(NULL)
  }
  name <- column_words(shown$about$groups)
  last <- c(seq_len(nrow(x))[-1], 1)
  table <- function(subject, ...) {
    columns <- c(stats::setNames(list(x$label), capitalised(name)), ...)
    block_table(
      lapply(columns, `[`, last),
      paste0(subject, " by ", name, ", with ranges in brackets.")
    )
  }
  herds <- shown$herds
  list(
    block_heading(paste("By", name)),
    table(capitalised(survey_subjects(shown$about)), stats::setNames(
      list(
        count_cells(x$animals, x$few), count_cells(x$positive, x$withheld),
        cell_text(share_text(x$positive / x$tested), x$withheld), share_cells(x)
      ),
      c(
        paste(if (shown$about$unit == "herd") "Herds" else "Animals", "tested"),
        "Positive results", "Apparent prevalence", "True prevalence"
      )
    )),
    if (!is.null(herds)) {
      table(
        "Herds", list(
          "Herds tested" = count_cells(herds$herds, herds$few),
          "With a positive result" = count_cells(herds$positive, herds$withheld)
        ),
        stats::setNames(
          list(share_cells(herds, "over_")),
          paste("Over", percent_text(herd_threshold), "infected")
        ),
        if (shown$about$free) {
          list("Any infection" = share_cells(herds, "affected_"))
        }
      )
    }
  )
}

test_blocks <- function(shown) {
  x <- shown$tests
  accuracy <- function(name) {
    get <- function(part) x[[paste0(name, "_", part)]]
    text <- format_share(get("estimate"), 2)
    ends <- lapply(c("lower", "upper"), function(x) format_share(get(x), 2))
    limits <- span_text(ends[[1]], ends[[2]])
    fixed <- (get("lower") == get("upper")) %in% TRUE
    text <- paste0(text, " (", ifelse(fixed, "assumed", limits), ")")
    unknown <- if (shown$about$aged) "depends on age" else NA
    cell_text(replace(text, is.na(get("estimate")), unknown), x$withheld)
  }
  list(
    block_heading("What was assumed of the tests"),
    block_text(sentences(
      "Sensitivity is the share of infected",
      if (shown$about$unit == "herd") "herds" else "animals",
      "that test positive, and specificity the share of the others that test negative. The ranges of
       prevalence allow for the doubt in any that was not simply assumed."
    )),
    block_table(list(
      Test = x$test, Tested = count_cells(x$tested, x$withheld),
      Positive = count_cells(x$positive, x$withheld),
      Sensitivity = accuracy("sensitivity"),
      Specificity = accuracy("specificity")
    ), "The tests, their results and their accuracy.")
  )
}

fit_text <- function(shown) {
  p <- fit_p_value(shown)
  checked <- if (!is.na(p)) paste0(" (", format_p(p), ")")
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
          "The likelihood is weighted by the design, which also sets the limits."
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
    "The apparent prevalence is not weighted."
  )))
}
