# Holdings on several lists, as in `cbind(notified, fallen, abattoir) ~ 1`.

names_lists <- function(formula) {
  inherits(formula, "formula") && length(formula) == 3 &&
    rlang::is_call(formula[[2]], "cbind")
}

# The `lists`' names, and the `rows` used, each with its `weight`. The `frame`
# has each row's `history`: a number whose bits are the lists that the holding
# is on, the first lowest.
read_lists <- function(formula, data, columns) {
  if (!names_lists(formula) || !identical(formula[[3]], 1)) {
    raise_error("formula", c(
      "The formula for lists is {.code cbind(first, second) ~ 1}.",
      i = "To allow for a covariate, give it to {.arg by} in {.fn popsize}."
    ))
  }
  data <- clean_data(data)
  data <- with_aliases(data, all.vars(formula), environment(formula))
  found <- list_columns(formula, data)
  size <- length(found[[1]])
  rows <- select_rows(columns$subset, data, size)
  weight <- read_weights(
    evaluate_column(columns$weights, data, size, "weights"),
    rlang::as_label(columns$weights), rows
  )
  if (sum(weight) == 0) refuse_empty(size)
  if (rlang::quo_is_null(columns$weights)) warn_unused_weights(data, formula)
  history <- 0
  for (k in seq_along(found)) {
    name <- names(found)[k]
    on <- is_on_list(found[[k]], name, rows, weight)
    if (!any(on)) {
      raise_error("lists", c(
        "The list {.var {name}} found no holding.", i = "Leave it out."
      ))
    }
    history <- history + 2^(k - 1) * on
  }
  refuse_rows(
    history == 0 & weight > 0, "lists", deparse1(formula[[2]]),
    "put each holding on a list", history, rows,
    "Remove those rows: the number of such holdings is what is estimated."
  )
  kept <- weight > 0
  list(
    lists = names(found), weight = weight[kept],
    rows = rows[kept], data = data, size = size,
    frame = new_frame(list(history = history[kept]))
  )
}

# cbind() would turn factors into their codes, so its arguments are taken apart.
list_columns <- function(formula, data) {
  parts <- as.list(formula[[2]])[-1]
  found <- unlist(recursive = FALSE, unname(Map(function(part, name) {
    value <- with_cause(eval(part, data, environment(formula)), "a list")
    if (NCOL(value) > 1) {
      return(as.list(as.data.frame(value)))
    }
    if (name == "") name <- deparse1(part)
    stats::setNames(list(clean_column(value)), name)
  }, parts, rlang::names2(parts))))
  if (!length(found) %in% 2:6) {
    raise_error("lists", c(
      "There must be from 2 to 6 lists, and there {?is/are} {length(found)}.",
      i = "For one list, give its cases without {.fn cbind}. For more than six,
           merge the smallest, as in {.code cbind(a, b, others = c | d)}."
    ))
  }
  if (anyDuplicated(names(found)) ||
    length(unique(c(lengths(found), nrow(data)))) > 1) {
    raise_error("lists", "Each list must be a different column of the data.")
  }
  found
}

# A count above 0, or a yes, puts a holding on a list.
is_on_list <- function(x, name, rows, weight) {
  advice <- "Write 0 for a holding that this stream did not find."
  found <- read_yes_no(x, name, rows, advice)
  count <- parse_counts(found$counts, name, rows)$count
  refuse_rows(
    is.na(count) & weight > 0, "lists", name, "not be missing", found$given,
    rows, advice
  )
  count <- check_whole_values(count, "lists", name, rows, Inf)
  if (setequal(count[weight > 0], 1:2) && length(rows) > 2) {
    raise_warning("result", c(
      "{.var {name}} holds only 1 and 2, which were taken as numbers of cases,
       so every holding is on that list.",
      i = "If they are codes for yes and no, give {.code {name} == 1}."
    ))
  }
  count > 0 & weight > 0
}

# A row for each history but that of no list, with a 0 or 1 for each list.
history_matrix <- function(lists) {
  each <- expand.grid(rep(list(c(0, 1)), length(lists)))
  `dimnames<-`(as.matrix(each)[-1, ], list(NULL, lists))
}

# The holdings with each of those histories, in a column for each stratum.
count_histories <- function(holdings, strata = list(index = 1, size = 1)) {
  kinds <- 2^length(holdings$lists) - 1
  cell <- holdings$frame$history + kinds * (strata$index - 1)
  matrix(sum_by(holdings$weight, cell, kinds * strata$size), kinds)
}

history_names <- function(on) {
  apply(on == 1, 1, function(row) paste(colnames(on)[row], collapse = " & "))
}

# A 0 or 1 for each of the `lists`, in each row of `newdata`.
new_histories <- function(newdata, lists) {
  newdata <- with_aliases(clean_data(newdata, "newdata"), lists)
  absent <- setdiff(lists, names(newdata))
  if (length(absent) > 0) {
    raise_error("newdata", "{.arg newdata} lacks {.var {absent}}.")
  }
  rows <- seq_len(nrow(newdata))
  on <- Map(is_on_list, newdata[lists], lists, list(rows), 1)
  `rownames<-`(do.call(cbind, on) + 0, rownames(newdata))
}
