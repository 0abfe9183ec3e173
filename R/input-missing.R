# Separates the rows that have every covariate from the `incomplete` ones.
# `columns` has what else was read from each row, with its `weight` and its
# position among the `rows`. A row that is not `usable` is in neither part.
complete_rows <- function(frame, data, columns, usable, na_action) {
  frame <- check_covariates(
    frame, data, columns$rows, columns$weight > 0 & usable
  )
  if (cpp_all_whole(columns$weight, 1, Inf) && all(usable) &&
    !(cpp_may_lack(frame) && anyNA(unclass(frame), recursive = TRUE))) {
    return(c(columns, list(frame = settle_levels(frame, NULL))))
  }
  present <- columns$weight > 0 & usable
  incomplete <- present & !is_complete(frame)
  if (!any(present & !incomplete)) refuse_empty(nrow(frame))
  lacking <- vapply(keep_rows(frame, which(incomplete)), anyNA, NA)
  frame <- settle_levels(frame, present & !incomplete)
  complete <- usable & is_complete(frame)
  if (all(complete)) {
    return(c(columns, list(frame = frame)))
  }
  c(lapply(columns, keep_elements, complete), list(
    frame = frame[complete, , drop = FALSE],
    omitted = omitted_rows(frame, columns, !complete, na_action),
    incomplete = if (any(incomplete)) {
      c(
        lapply(columns, keep_elements, incomplete),
        list(variables = variable_inputs(frame, which(lacking)))
      )
    }
  ))
}

is_complete <- function(frame) {
  if (ncol(frame) == 0) rep(TRUE, nrow(frame)) else stats::complete.cases(frame)
}

# The names of the columns from which some of a frame's variables are made.
variable_inputs <- function(frame, positions) {
  variables <- as.list(attr(attr(frame, "terms"), "variables"))[-1]
  unique(unlist(lapply(variables[positions], all.vars)))
}

report_missing_counts <- function(holdings, missing, name) {
  if (any(missing)) {
    raise_message("missing_count", "Left out
      {counted(sum(holdings$weight[missing]))} with no value of {.var {name}}
      ({rows_text(holdings$rows[missing])}).")
  }
}

# `na.action` chooses between stopping, omitting and padding, as in glm().
omitted_rows <- function(frame, holdings, left_out, na_action) {
  missing <- left_out & holdings$weight > 0
  probe <- new_frame(list(value = c(0, NA)))
  kind <- tryCatch(
    class(attr(na_action(probe), "na.action")),
    error = function(refusal) "fail"
  )
  if (!kind %in% c("omit", "exclude") && any(missing)) {
    raise_error("missing", c(
      "Values are missing in {rows_text(holdings$rows[missing])}.",
      i = "Set {.arg na.action} to {.fn na.omit} or {.fn na.exclude} to go on."
    ))
  }
  structure(
    which(left_out),
    names = rownames(frame)[left_out],
    class = if (kind == "exclude") "exclude" else "omit"
  )
}

read_na_action <- function(na_action) {
  na_action <- na_action %||% stats::na.omit
  if (rlang::is_string(na_action)) {
    na_action <- get0(na_action, globalenv(), mode = "function") %||% na_action
  }
  if (!is.function(na_action)) {
    refuse_argument("na.action", "a function, such as na.omit", na_action)
  }
  na_action
}
