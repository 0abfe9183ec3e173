# The tables of a report on a survey.

# The tables of the animals `x` and of any `herds`, by these `columns`. A
# `total` is the first row of their facts, and is printed last.
survey_tables <- function(shown, x, herds, columns, total = FALSE) {
  if (NROW(x) < 2) {
    return(NULL)
  }
  about <- shown$about
  name <- column_words(columns, about)
  order <- if (total) c(seq_len(nrow(x))[-1], 1) else seq_len(nrow(x))
  when <- if (total && !is.null(about$period)) {
    paste(" for", latest_period(about))
  }
  table <- function(subject, ...) {
    columns <- c(stats::setNames(list(x$label), capitalised(name)), ...)
    block_table(
      lapply(columns, `[`, order),
      paste0(subject, " by ", name, when, ", with ranges in brackets.")
    )
  }
  list(
    block_heading(paste("By", name)),
    table(
      capitalised(survey_subjects(about)),
      animal_columns(x, about)
    ),
    if (total && isTRUE(sum(herds$herds[-1]) > herds$herds[1])) {
      block_text("A herd counts in each row in which it has animals.")
    },
    if (!is.null(herds)) {
      table(
        "Herds",
        one_column("Herds tested", count_cells(herds$herds, herds$few)),
        one_column(
          "With a positive result", count_cells(herds$positive, herds$withheld)
        ),
        one_column(
          paste("Over", percent_text(herd_threshold), "infected"),
          share_cells(herds, "over_")
        ),
        if (about$free) {
          one_column("Any infected", share_cells(herds, "affected_"))
        }
      )
    }
  )
}

one_column <- function(name, cells) stats::setNames(list(cells), name)

animal_columns <- function(x, about) {
  pooled <- about$unit == "pool"
  c(
    one_column(
      if (about$unit == "herd") "Herds tested" else "Animals tested",
      count_cells(x$animals, x$few)
    ),
    if (pooled) one_column("Pools tested", count_cells(x$units, x$few)),
    one_column(
      if (pooled) "Positive pools" else "Positive results",
      count_cells(x$positive, x$withheld)
    ),
    if (!is.na(about$confirming)) {
      one_column("Confirmed", count_cells(x$confirmed, x$withheld))
    },
    one_column(
      paste0("Apparent prevalence", if (pooled) " in pools"),
      cell_text(share_text(x$apparent), x$withheld)
    ),
    one_column(
      paste0("True prevalence", if (pooled) " in animals"), share_cells(x)
    )
  )
}

odds_blocks <- function(shown) {
  x <- shown$odds
  if (all(x$withheld)) {
    return(NULL)
  }
  figure <- function(x) replace(format_figure(x, 2), !is.finite(x), NA)
  compared <- ifelse(
    is.na(x$level), "for each unit", paste(x$level, "against", x$against)
  )
  compared[is.na(x$level) & grepl(":", x$term, fixed = TRUE)] <- "interaction"
  list(
    block_heading("Risk factors"),
    block_text(sentences(
      "An odds ratio over 1 means that more are infected, with the other factors
       held the same. It shows a link, and not a cause.",
      if (!is.null(shown$herds)) {
        "These compare herds that are otherwise alike, and rest on a normal
         shape for their differences."
      }
    )),
    block_table(list(
      Factor = paste0(
        capitalised(shown$about$name(x$term)),
        ifelse(x$of_herds, shown$about$say(" (herds affected)"), "")
      ),
      Comparison = compared,
      "Odds ratio" = cell_text(figure(x$estimate), FALSE),
      Range = cell_text(
        span_text(figure(x$conf.low), figure(x$conf.high)), FALSE
      )
    ), "Odds ratios of being infected.", 2)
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
      "that test positive, and specificity the share of the others that test
       negative. The ranges of prevalence allow for the doubt in any that was
       not simply assumed."
    )),
    block_table(list(
      Test = shown$about$name(x$test),
      Tested = count_cells(x$tested, x$withheld),
      Positive = count_cells(x$positive, x$withheld),
      Sensitivity = accuracy("sensitivity"),
      Specificity = accuracy("specificity")
    ), "The tests, their results and their accuracy.")
  )
}
