# A survey whose animals were sampled within herds.

# The `fixed` formula, and the `label` and `variables` of any herd effect.
split_herds <- function(formula) {
  terms <- split_penalised(formula)
  if (length(terms$smooths) > 0 || length(terms$groups) > 1) {
    raise_error(
      "formula", "A survey takes one {.code (1 | herd)}, and no smooth."
    )
  }
  list(
    fixed = terms$fixed %||% formula, label = names(terms$groups),
    variables = terms$variables[-2]
  )
}

# The name of each row's herd, or NA. A labelled herd goes by its code.
herd_names <- function(herds, data) {
  frame <- read_frame(stats::terms(herds$variables), data)
  frame[] <- Map(merge_spellings, frame, names(frame))
  index <- group_numbers(frame)
  first <- frame[!duplicated(index), , drop = FALSE]
  names <- level_names(first)
  names[!stats::complete.cases(first) | is.na(comparable(names))] <- NA
  factor(names, unique(names[order_labels(first)]))[index]
}

add_herds <- function(fit, herd) {
  if (is.null(herd)) {
    return(fit)
  }
  herd <- droplevels(herd)
  index <- as.integer(herd)
  sizes <- sum_by(fit$core$sampled * fit$core$weight, index, nlevels(herd))
  check_group_sizes(sizes, fit$herds$label, "herd", "animal")
  fit$herds[c("levels", "sizes")] <- list(levels(herd), sizes)
  fit$core$herd <- index - 1L
  if (has_free_herds(fit)) check_herd_covariates(fit)
  report_shared_labels(fit)
  if (sum(sizes) == max(row_visits(fit))) {
    period <- period_names(set_variables(fit))[1] # nolint: object_usage_linter.
    raise_warning("herd_units", c(
      "Each herd has one result in each period, taken as that of one animal.",
      i = "If the results are for whole herds, as from bulk milk, use
           {.code (1 | {fit$herds$label}:{period})}."
    ))
  }
  fit
}

# The names of the herds in which `values`, one for each fitted row, differ.
varying_herds <- function(fit, values) {
  herd <- row_herds(fit)
  fit$herds$levels[unique(herd[which(values != values[match(herd, herd)])])]
}

# Regions often number their herds from 1. A herd may rightly have several
# sexes or years, so only a column that is named as a place draws a warning.
report_shared_labels <- function(fit) {
  places <- grepl(paste0(
    "\\b(region|county|district|area|province|state|country|parish|village|",
    "zone|stratum)\\b"
  ), name_words(names(fit$data))) & vapply(fit$data, is.atomic, NA)
  factors <- Filter(is.factor, fit$frame)
  sets <- row_sets(fit)
  columns <- c(
    lapply(fit$data[places], function(x) comparable(x[fit$rows])),
    lapply(factors[!names(factors) %in% period_names(factors)], `[`, sets)
  )
  shared <- lapply(columns, varying_herds, fit = fit)
  first <- which(lengths(shared) > 0)[1]
  if (!is.na(first)) {
    raise <- if (first <= sum(places)) raise_warning else raise_message
    raise("shared_label", c(
      "Herds with more than one {.var {names(first)}} were each taken as one
       herd: {identifiers_text(shared[[first]])}.",
      i = "If different herds share a name, use
           {.code (1 | {names(first)}:{fit$herds$label})}."
    ))
  }
}

largest_sigma <- function() cpp_herd_sigma(cpp_spread_parameter(Inf))

herd_sigma <- function(fit) {
  spread <- fit$maxima[[1]]$parameters[survey_blocks(fit)$spread]
  if (length(spread) == 0) 0 else cpp_herd_sigma(spread)
}

# Given the results of each row's herd: the chance that it is `affected`, and
# the `mean` and `sd` of its effect if so; or NULL without herds. A `place` that
# is NA stands for any herd, which is affected with the chance `prior`.
herd_effects <- function(fit, place = row_herds(fit), prior = 1) {
  if (is.null(fit$herds)) {
    return(NULL)
  }
  found <- fit$herds$effects[place, , drop = FALSE]
  known <- function(column, otherwise) ifelse(is.na(place), otherwise, column)
  sigma <- herd_sigma(fit)
  list(
    mean = sigma * known(found[, 1], 0),
    sd = sigma * sqrt(known(found[, 2], 1)),
    affected = if (has_free_herds(fit)) known(found[, 3], prior)
  )
}

new_herd_places <- function(fit, newdata) {
  if (!all(all.vars(fit$herds$variables) %in% names(newdata))) {
    return(rep(NA_integer_, nrow(newdata)))
  }
  for (name in all.vars(fit$herds$variables)) {
    x <- newdata[[name]]
    newdata[[name]] <- recode_like(
      x, fit$data[[name]] %||% fit$herds$levels,
      value_labels_of(x) %||% value_labels_of(fit$data[[name]])
    )
  }
  names <- as.character(herd_names(fit$herds, newdata))
  place <- on_distinct(names, match_levels, fit$herds$levels)
  if (any(is.na(place) & !is.na(names))) {
    raise_message("unseen", paste(
      "Herds that the fit has not seen take the mean over herds:",
      "{values_text(unique(names[is.na(place)]))}."
    ))
  }
  place
}

herd_problem <- function(fit, each) {
  if (is.null(fit$herds) || fit$explanations$prevalence[1] %in% 0) {
    return(NULL)
  }
  sigma <- herd_sigma(fit)
  c(
    if (sigma == 0) problem("herds_alike"),
    if (sigma > 0.999 * largest_sigma()) problem("herds_apart"),
    free_herd_problem(fit, each)
  )
}

# The spread between herds, with its limits, and what it does to precision.
herd_summary <- function(fit, level) {
  ends <- c(NA, NA)
  if (fit$converged) {
    ends <- profile_logits(
      fit, block_target(fit, "spread"), survey_settings("profile", level),
      c(0, cpp_spread_parameter(Inf))
    )
  }
  sigma <- herd_sigma(fit)
  target <- birth_target(fit)
  each <- herd_quantiles(
    fit, sum(fit$core$share * target_logits(fit$maxima, target)),
    sum(fit$core$share * affected_shares(fit, target)), stats::ppoints(4000)
  )
  correlation <- mean((each - mean(each))^2) / (mean(each) * (1 - mean(each)))
  sizes <- fit$herds$sizes
  data.frame(
    herds = sum(sizes > 0), sd = sigma,
    lower = cpp_herd_sigma(max(ends[1], 0)),
    upper = if (ends[2] %in% Inf) Inf else cpp_herd_sigma(ends[2]),
    correlation = correlation,
    design_effect = 1 + (sum(sizes^2) / sum(sizes) - 1) * correlation
  )
}

print_herds <- function(herds) {
  print_text(
    paste0(
      "Between ", counted(herds$herds, "herd"), ", the logit has standard ",
      "deviation ", format_figure(herds$sd), " ",
      format_limits(herds$lower, herds$upper, format_figure), "."
    ),
    if (is.finite(herds$correlation)) {
      sprintf(
        "Infection has correlation %.3f in a herd: a design effect of %.2f.",
        herds$correlation, herds$design_effect
      )
    }
  )
}

check_herds <- function(fit) {
  if (is.null(fit$herds)) {
    raise_error("penalised", "This fit has no {.code (1 | herd)} term.")
  }
  fit
}

#' @rdname hiddenherd_survey
#' @export
fixef.hiddenherd_survey <- function(object, ...) stats::coef(object) # nolint

#' @rdname hiddenherd_survey
#' @export
ranef.hiddenherd_survey <- function(object, ...) { # nolint
  herds <- check_herds(object)$herds
  found <- herd_effects(object, seq_along(herds$levels))
  out <- data.frame(
    "(Intercept)" = found$mean, row.names = herds$levels, check.names = FALSE
  )
  out$affected <- found$affected
  out <- structure(out, postVar = array(found$sd^2, c(1, 1, nrow(out))))
  stats::setNames(list(out), herds$label)
}

#' @rdname hiddenherd_survey
#' @export
VarCorr.hiddenherd_survey <- function(x, sigma = 1, ...) { # nolint
  x <- check_herds(x)
  stats::setNames(list(as_variance(herd_sigma(x))), x$herds$label)
}
