# What every fit_*() function does once it has chosen a likelihood. `columns`
# are from column_arguments(), and `formulas` are those of further parts.
fit_counts <- function(spec, call, formula, data, columns, na_action, options,
                       knots = NULL, formulas = list()) {
  check_given("formula")
  force(options)
  check_formula(formula)
  terms <- if (observation_of(spec)$smooths) split_penalised(formula)
  terms <- add_knots(terms, knots)
  parts <- model_parts(
    terms$fixed %||% formula, parts_of(spec), c(columns, formulas), data
  )
  holdings <- read_holdings(
    c(parts, penalised = terms$variables), data, columns,
    read_na_action(na_action),
    lowest = if (sees_zeros(spec)) 0 else 1
  )
  if (!is.null(terms)) {
    holdings$parts$penalised <- NULL
    attr(holdings$parts$count, "penalised") <- TRUE
    holdings$penalised <- learn_penalised(terms, spec, holdings)
  }
  fit <- fit_holdings(spec, holdings, build_design(holdings), options)
  fit$call <- call
  fit$formula <- formula
  warn_unused_windows(holdings$data)
  report_incomplete(holdings$incomplete, options$incomplete)
  report_problems(fit$problems)
  fit
}

fit_options <- function(incomplete = "scale", max_iterations = 200) {
  list(
    incomplete = check_incomplete(incomplete),
    max_iterations = check_whole(max_iterations, 1, 1e4)
  )
}

check_incomplete <- function(incomplete) {
  check_choice(incomplete, c("scale", "drop"), "incomplete")
}

# An open class must not straddle the edge of the counts in the likelihood.
check_open_classes <- function(spec, holdings, design) {
  edge <- observation_of(spec)$edge
  if (any(design$open)) {
    refuse_rows(
      design$open & design$count <= edge & design$weight > 0, "open_class",
      names(holdings$frame)[1],
      paste("tell a count of", edge, "from larger ones"),
      paste0(design$count, "+"), holdings$rows
    )
  }
}

fit_holdings <- function(spec, holdings, design, options) {
  check_open_classes(spec, holdings, design)
  family_of(spec)$check(design, holdings$rows)
  if (spec$penalty != "none") {
    check_limit(
      ncol(design$x$count), limits$penalised,
      "With Firth's penalty, the number of columns in the model matrix"
    )
  }
  class <- observation_of(spec)$class
  if (!is.null(holdings$penalised)) class <- "hiddenherd_penalised"
  fit <- new_fit(class = c(class, "hiddenherd_fit"), c(
    fit_design(spec, design, options$max_iterations, holdings$penalised),
    holdings[c("frame", "parts", "data", "size", "rows")],
    list(
      incomplete = holdings$incomplete, incomplete_rule = options$incomplete,
      na.action = holdings$omitted
    )
  ))
  described <- describe_fit(fit)
  replace(fit, names(described), described)
}

report_incomplete <- function(incomplete, rule) {
  if (is.null(incomplete)) {
    return(invisible())
  }
  raise_message("incomplete", c(
    paste(
      "The model is fitted without {counted(sum(incomplete$weight))} lacking",
      "{.var {incomplete$variables}}."
    ),
    i = if (rule == "scale") {
      "N still includes them, as if missing completely at random."
    } else {
      "N leaves them out."
    }
  ))
}
