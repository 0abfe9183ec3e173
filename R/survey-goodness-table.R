# The tables of a survey's goodness of fit, and their printout.

# One test's classes as a data frame, in order of age. At each age, groups of
# rows come first, in the order of their kinds, and then rows that stand alone.
class_table <- function(sums, test, fit) {
  used <- which(sums$of_row > 0)
  if (length(used) == 0) {
    return(NULL)
  }
  class <- sums$of_row[used]
  size <- length(sums$tested)
  # The least and the greatest of the rows' values in each class.
  ends <- function(values) {
    sorted <- order(class, values[used])
    last <- cumsum(tabulate(class, size))
    cbind(used[sorted[c(1, last[-size] + 1)]], used[sorted[last]])
  }
  rows <- tabulate(class, size)
  first <- ends(seq_along(fit$rows))[, 1]
  age <- row_ages(fit)
  span <- function(name, low, high = low) {
    low <- low[age][ends(low[age])[, 1]]
    high <- high[age][ends(high[age])[, 2]]
    paste0(name, signif(low, 3), ifelse(
      low == high, "", paste0("-", signif(high, 3))
    ))
  }
  middle <- (fit$classes$from + fit$classes$to)[age] / 2
  units <- sums$units * row_results(fit)$weight
  aged <- !is.null(fit$incubation)
  words <- list(
    ifelse(rows == 1, paste("row", fit$rows[first]), counted(rows, "row")),
    if (aged) span("age ", fit$classes$from, fit$classes$to),
    if (!is.null(fit$classes$pool)) span("pools of ", fit$classes$pool),
    covariate_words(fit, ends)
  )
  label <- do.call(paste, c(Filter(length, words), sep = ", "))
  # A term such as poly(x, 2) has no words, and a plot must tell classes apart.
  if (anyDuplicated(label)) {
    label <- paste0("group ", seq_len(size), ", ", label)
  }
  out <- new_frame(list(
    test = rep(test, size), label = label,
    observed = sums$observed, fitted = sums$fitted, tested = sums$tested,
    residual = (sums$observed - sums$fitted) /
      sqrt(pmax(sums$variance * sums$repeats, 1e-100)),
    age = if (aged) {
      sum_by((units * middle)[used], class, size) / sums$tested
    } else {
      rep(NA_real_, size)
    },
    rows = rows, repeats = sums$repeats
  ))
  `rownames<-`(out[order(out$age), ], NULL)
}

# Each class's values of the covariates. `ends` finds the rows with the least
# and the greatest value in each class.
covariate_words <- function(fit, ends) {
  columns <- Filter(function(x) is.null(dim(x)), as.list(fit$frame))
  words <- Map(function(values, name) {
    values <- values[row_sets(fit)]
    at <- ends(xtfrm(if (is.character(values)) factor(values) else values))
    if (is.numeric(values)) values <- signif(values, 4)
    low <- as.character(values[at[, 1]])
    high <- as.character(values[at[, 2]])
    mixed <- if (is.numeric(values)) paste(low, "to", high) else "mixed"
    paste(name, ifelse(low == high, low, mixed))
  }, columns, names(columns))
  if (length(words) > 0) do.call(paste, c(unname(words), sep = ", "))
}

#' @export
print.hiddenherd_survey_goodness <- function(x, ...) {
  cat(x$model, ": positives observed and expected\n\n", sep = "")
  worst <- utils::head(order(-abs(x$pooled$residual)), 30)
  shown <- x$pooled[sort(worst), ]
  print_with_notes(list(
    test = shown$test, class = shown$label, tested = format_count(shown$tested),
    observed = format_count(shown$observed), fitted = format_size(shown$fitted)
  ))
  cat("\n")
  tests <- x$tests
  names <- c(chi_square = "Chi-square", g = "G", dispersion = "Dispersion")
  p <- vapply(tests$p_value, format.pval, "", digits = 2, eps = 1e-4)
  print_text(
    if (nrow(shown) < nrow(x$pooled)) {
      paste("These are the 30 worst of", format_count(nrow(x$pooled)),
        "classes."
      )
    },
    paste0(
      sprintf("%s %.2f", names[tests$test], tests$statistic),
      ifelse(is.na(tests$df) | x$replicates > 0, "",
        paste(" on", format_count(tests$df), "df")
      ),
      ifelse(is.na(tests$p_value), "", paste(", p-value", p))
    ),
    if (x$replicates > 0) {
      paste0("The p-values are from ", counted(x$replicates, "simulation"), ".")
    },
    if (anyNA(tests$p_value)) {
      "A test has no p-value if it has no degrees of freedom, or if it needs
       simulation and had none."
    }
  )
  invisible(x)
}
