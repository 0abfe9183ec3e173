# Takes the random intercepts and smooths out of a formula. The result has the
# `fixed` formula, the `groups`, mgcv's specs of the `smooths`, the terms as
# `written`, and a formula of their `variables`; or is NULL if there are none.
split_penalised <- function(formula) {
  if (!any(c("|", "s") %in% all.names(formula[[3]]))) {
    return(NULL)
  }
  found <- strip_penalised(formula[[3]], formula)
  written <- unique(found$written)
  fixed <- with_right(formula, found$rest %||% 1)
  if (length(written) == 0) {
    return(NULL)
  }
  if ("." %in% all.vars(fixed)) {
    raise_error("formula", "Name the covariates: {.code .} has the groups too.")
  }
  smooth <- vapply(written, calls, NA, "s")
  groups <- do.call(c, lapply(written[!smooth], read_groups, formula))
  smooths <- lapply(written[smooth], read_smooth, environment(formula))
  smooths <- label_apart(smooths)
  variables <- c(
    lapply(written[!smooth], function(term) call("(", term[[2]][[3]])),
    unlist(lapply(smooths, `[[`, "variables"))
  )
  list(
    fixed = fixed, groups = groups[!duplicated(lapply(groups, sort))],
    smooths = smooths, written = written,
    variables = with_right(formula, add_terms(variables))
  )
}

# The penalised terms `written` in a sum, and the `rest` of it, if any.
strip_penalised <- function(x, formula) {
  if ((calls(x, "s") && is_smooth(x, formula)) || is_intercept(x)) {
    return(list(written = list(x)))
  }
  operator <- Find(function(name) calls(x, name), c("(", "+", "-"))
  if (is.null(operator) || (operator != "(" && length(x) != 3)) {
    return(list(rest = x))
  }
  sides <- lapply(as.list(x)[-1], strip_penalised, formula)
  if (operator == "-") sides[[2]] <- list(rest = x[[3]])
  list(
    written = do.call(c, lapply(sides, `[[`, "written")),
    rest = join_sides(operator, lapply(sides, `[[`, "rest"))
  )
}

join_sides <- function(operator, sides) {
  sides <- Filter(Negate(is.null), sides)
  if (operator == "+" && length(sides) == 1) {
    return(sides[[1]])
  }
  if (length(sides) > 0) as.call(c(as.name(operator), sides))
}

add_terms <- function(terms) Reduce(function(a, b) call("+", a, b), terms)

# A function `s` of the user's own is no smooth.
smooth_calls <- c("s", "te", "ti", "t2")
penalised_calls <- c(smooth_calls, "|", "||")

is_smooth <- function(x, formula) {
  if (!is.call(x) || !rlang::is_call(x, smooth_calls)) {
    return(FALSE)
  }
  found <- get0(rlang::call_name(x), environment(formula), mode = "function")
  is.null(found) || isNamespace(environment(found) %||% baseenv())
}

is_intercept <- function(x) {
  calls(x, "(") && calls(x[[2]], "|") && identical(x[[2]][[2]], 1)
}

# The variables of each grouping in (1 | a/b), named by its label.
read_groups <- function(term, formula) {
  terms <- with_cause(
    stats::terms(with_right(formula, term[[2]][[3]])[-2]), deparse1(term)
  )
  factors <- attr(terms, "factors")
  if (length(factors) == 0) {
    raise_error("formula", "{.code {deparse1(term)}} names no group.")
  }
  lapply(asplit(factors > 0, 2), function(used) variable_names(terms)[used])
}

read_smooth <- function(term, env) {
  spec <- with_cause(eval(term, list(s = mgcv::s), env), deparse1(term))
  if (!is.null(spec$sp) || !is.null(spec$id) || !is.null(spec$point.con)) {
    raise_error(
      "formula", "{.fn s} takes no {.arg sp}, {.arg id} or {.arg pc}."
    )
  }
  if (is.null(utils::getS3method(
    "smooth.construct", class(spec)[1], TRUE, asNamespace("mgcv")
  ))) {
    raise_error("smooth", "mgcv has no such basis: {.code {deparse1(term)}}.")
  }
  spec$variables <- lapply(smooth_variables(spec), str2lang)
  # As the model frame names them.
  spec[c("term", "by")] <- lapply(spec[c("term", "by")], function(names) {
    sub("^`([^`]*)`$", "\\1", names)
  })
  if (has_basis(spec, "re")) {
    # mgcv puts these names in a formula, where factor(code) would be a call.
    spec$frame_names <- spec$term
    spec$term <- make.names(spec$term, unique = TRUE)
  }
  spec
}

smooth_variables <- function(smooth) {
  c(smooth$frame_names %||% smooth$term, setdiff(smooth$by, "NA"))
}

# mgcv labels a smooth by its variables alone. A random effect may join one
# other smooth of them, and is then labelled as such.
label_apart <- function(smooths) {
  keys <- lapply(smooths, function(spec) {
    list(sort(spec$frame_names %||% spec$term), spec$by)
  })
  random <- vapply(smooths, has_basis, NA, "re")
  for (spec in smooths[duplicated(Map(c, keys, random))]) {
    raise_error("smooth", c(
      "The formula has two smooths of {.var {smooth_variables(spec)}}.",
      i = "Keep one. Only {.code bs = \"re\"} can join another."
    ))
  }
  for (k in which(random & keys %in% keys[!random])) {
    smooths[[k]]$label <- sub("[)]$", ",re)", smooths[[k]]$label)
  }
  smooths
}

# Gives each smooth of the `terms` the knots of its own variables.
add_knots <- function(terms, knots) {
  if (length(knots) == 0) {
    return(terms)
  }
  usable <- function(x) is.factor(x) || (is.numeric(x) && all(is.finite(x)))
  if (!is.list(knots) || !rlang::is_dictionaryish(knots) ||
    !all(vapply(knots, usable, NA))) {
    refuse_argument("knots", "a list of numbers, named by variable", knots)
  }
  spare <- setdiff(names(knots), unlist(lapply(terms$smooths, `[[`, "term")))
  if (length(spare) > 0) {
    raise_error(
      "argument", "{.arg knots} names {.var {spare}}, which no smooth has."
    )
  }
  terms$smooths <- lapply(terms$smooths, function(spec) {
    given <- as.list(knots)[intersect(spec$term, names(knots))]
    replace(spec, "given_knots", list(if (length(given) > 0) given))
  })
  terms
}

# The variables in which new data may have a value that the fit has not seen.
open_variables <- function(fit) {
  setdiff(c(
    unlist(lapply(fit$penalised$groups, `[[`, "variables")),
    unlist(lapply(fit$penalised$smooths, function(each) {
      if (!is.null(each$areas)) each$basis$term
    }))
  ), unlist(lapply(fit$parts, variable_names)))
}

# What is left in a formula of these kinds cannot be fitted.
refuse_penalised_terms <- function(terms, data) {
  for (variable in as.list(attr(terms, "variables"))[-1]) {
    kind <- if (is_smooth(variable, terms)) {
      "a smooth"
    } else if (is_random(variable, data, environment(terms))) {
      "a random effect"
    }
    if (is.null(kind)) next
    raise_error("formula", c(
      "{.code {deparse1(variable)}} is {kind} that is not fitted here.",
      i = "{.fn popsize}, {.fn fit_chao}, {.fn fit_zelterman} and
           {.fn fit_truncated} take {.code + (1 | group)} and {.code + s(x)},
           but no random slope, tensor product or interaction with them."
    ))
  }
}

# `|` between two logical columns is an "or".
is_random <- function(variable, data, env) {
  if (!is.call(variable) || !rlang::is_call(variable, c("|", "||"))) {
    return(FALSE)
  }
  is.numeric(variable[[2]]) || !all(vapply(as.list(variable)[-1], function(x) {
    all(with_cause(eval(x, data, env), "the formula") %in% c(0, 1, NA))
  }, NA))
}

has_basis <- function(spec, bases) inherits(spec, paste0(bases, ".smooth.spec"))
