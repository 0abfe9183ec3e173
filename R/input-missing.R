split_complete <- function(frame, holdings, na_action) {
  if (min(holdings$weight) > 0 && !anyNA(holdings$count) &&
    !anyNA(unclass(frame), recursive = TRUE)) {
    return(c(holdings, list(frame = settle_levels(frame, NULL))))
  }
  present <- holdings$weight > 0
  counted_rows <- !is.na(holdings$count)
  complete <- counted_rows & stats::complete.cases(frame)
  if (!any(complete & present)) refuse_empty(nrow(frame))
  incomplete <- present & counted_rows & !complete
  lacking <- vapply(keep_rows(frame, which(incomplete))[-1], anyNA, NA)
  frame <- settle_levels(frame, complete & present)
  complete <- complete & stats::complete.cases(frame)
  if (all(complete)) {
    return(c(holdings, list(frame = frame)))
  }
  omitted <- omitted_rows(frame, holdings, !complete, na_action)
  report_missing_counts(holdings, present & !counted_rows, names(frame)[1])
  c(lapply(holdings, `[`, complete), list(
    frame = frame[complete, , drop = FALSE],
    omitted = omitted,
    incomplete = if (any(incomplete)) {
      c(
        lapply(holdings, `[`, incomplete),
        list(variables = variable_inputs(frame, which(lacking) + 1))
      )
    }
  ))
}

# The names of the columns from which some of a frame's variables are made.
variable_inputs <- function(frame, positions) {
  variables <- as.list(attr(attr(frame, "terms"), "variables"))[-1]
  unique(unlist(lapply(variables[positions], all.vars)))
}

report_missing_counts <- function(holdings, missing, name) {
  if (any(missing)) {
    raise_message("missing_count", paste(
      "Left out {counted(sum(holdings$weight[missing]))} with no value of",
      "{.var {name}} ({rows_text(holdings$rows[missing])})."
    ))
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
