# Facts, and the one pass that decides which of them a report may show. Sections
# see only what has come through it.

# Facts that hold no count and name no holding.
label_facts <- function(...) structure(list(...), class = "hiddenherd_labels")

# A table whose columns are given by type. An `estimate` is any figure from
# which the `basis`, as protect() gives it, could be worked out. With no basis,
# the figures rest on counts that nobody has examined.
table_facts <- function(label = list(), count = list(), estimate = list(),
                        basis = NULL) {
  structure(
    list(label = label, count = count, estimate = estimate, basis = basis),
    class = "hiddenherd_table_facts"
  )
}

disclose <- function(facts, plan) {
  shown <- disclosed(facts, plan)
  partly <- vapply(shown[names(withholdable)], function(x) any(x$withheld), NA)
  c(shown, list(promise = if (plan$least > 1) {
    sentences(
      "Counts from 1 to", format_count(plan$least - 1), "are confidential.",
      "A figure is withheld if it is such a count or rests on one, or if it",
      "would give one away by subtraction.",
      if (any(partly)) {
        c("Some or all of these are left out:", paste0(
          list_text(unique(withholdable[partly]), Inf), "."
        ))
      }
    )
  }))
}

# What the reader is told of each table of facts that has rows withheld.
withholdable <- c(
  periods = "the figures by period", groups = "the groups' figures",
  areas = "the areas' own estimates", streams = "the streams' totals",
  alone = "what each stream alone found", findings = "the first findings",
  others = "other estimators", effects = "the covariates' effects",
  animals = "the survey's results", herds = "the herds' figures",
  tests = "the tests' totals", odds = "the odds ratios"
)

# What has no type is withheld.
disclosed <- function(x, plan) {
  if (inherits(x, "hiddenherd_labels")) {
    unclass(x)
  } else if (inherits(x, "hiddenherd_table_facts")) {
    disclosed_table(x, plan)
  } else if (is_phrase(x)) {
    disclosed_phrase(x, plan)
  } else if (is.list(x) && !is.object(x)) {
    lapply(x, disclosed, plan)
  }
}

# A data frame with NA for what may not be shown. Its column `few` marks rows
# that lack their counts, and `withheld` those that lack their estimates.
disclosed_table <- function(x, plan) {
  size <- max(lengths(c(x$label, x$count, x$estimate)))
  basis <- x$basis %||% list(few = plan$least > 1, withheld = plan$least > 1)
  basis <- lapply(basis[c("few", "withheld")], rep_len, size)
  blank <- function(columns, rows) {
    lapply(columns, function(x) replace(rep_len(x %||% NA, size), rows, NA))
  }
  new_frame(c(
    blank(x$label, FALSE), blank(x$count, basis$few),
    blank(x$estimate, basis$withheld), basis
  ))
}

disclosed_phrase <- function(said, plan) {
  withhold <- function(fact) {
    numeric <- c("count", "estimate", "rows", "cells", "position")
    fact$type != "label" &&
      (plan$least > 1 || !plan$identifiers && !fact$type %in% numeric)
  }
  text <- phrase_text(said, withhold)
  # A line with no words of ours would say nothing but that it is withheld.
  if (text[1] == "[withheld]") {
    return("There was a further query, which running the code below will show.")
  }
  text <- paste(setdiff(text, "[withheld]"), collapse = " ")
  # With no promise to keep, a value is left out only as it may name a holding.
  if (plan$least > 1) {
    text
  } else {
    gsub("[withheld]", "(not listed here)", text, fixed = TRUE)
  }
}
