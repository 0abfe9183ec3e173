#' @export
result_display.hiddenherd_trend <- function(x) { # nolint
  factor_text <- function(x) sprintf("%.3f", x)
  shown <- estimate_display(x, factor_text)
  if (is.null(shown)) {
    return(NULL)
  }
  shown$columns[trend_columns] <- NULL
  shown$columns$direction <- direction(x$lower, x$upper, "falling", "rising")
  # A trend that an earlier release saved has the average change alone.
  if (!all(trend_columns %in% names(x))) {
    return(shown)
  }
  shown$columns$direction[x$steady %in% FALSE] <- "not steady"
  many <- nrow(x) > 6
  if (many) shown$columns$latest <- factor_text(x$latest)
  shown$footer <- c(
    if (many) {
      c(paste(
        "`latest` is the latest period over the one before. For its limits and",
        "the change in completeness, print six rows or fewer, or use tidy()."
      ), "")
    } else {
      trend_paragraphs(x)
    },
    shown$footer
  )
  shown$footer <- shown$footer[rev(cumsum(rev(shown$footer != ""))) > 0]
  shown
}

# The columns that follow a trend's `note`.
trend_columns <- local({
  split <- c("found", paste0("completeness", c("", "_lower", "_upper")))
  c(
    "steady", split, "latest", paste0("latest_", c("lower", "upper", split)),
    paste0(c("first", "previous", "latest", "highest", "lowest"), "_period"),
    "periods", "part_periods"
  )
})

direction <- function(lower, upper, down, up, neither = "unclear") {
  c(neither, down, up)[1 + (upper < 1) %in% TRUE + 2 * (lower > 1) %in% TRUE]
}

# A factor of 0.9 as "-10%".
format_change <- function(x) {
  percent <- round(100 * (x - 1))
  text <- sub("^[+-]0%", "0%", sprintf("%+.0f%%", percent))
  ifelse(is.finite(x), text, paste(x))
}

# For each row, a paragraph on the latest change, and one on the average change
# if that is another and was steady. An empty line follows each row's.
trend_paragraphs <- function(x) {
  heading <- result_heading(x)
  labels <- c(label_columns(x), if (length(unique(x$method)) > 1) x["method"])
  named <- if (length(labels) > 0) paste0(stratum_names(labels), ": from ")
  opening <- function(from) {
    paste0(
      named %||% "From ", number_as_text(from), " to ",
      number_as_text(x$latest_period)
    )
  }
  latest <- paste0(
    opening(x$previous_period), ", ",
    change_sentences(x, "latest", "latest_", heading$measure)
  )
  average <- paste0(
    opening(x$first_period), ", in an average ",
    if (heading$time == "year") "year" else paste("unit of", heading$time),
    ", ", change_sentences(x, "estimate", "", heading$measure)
  )
  lines <- rbind(latest, average, "")
  worded <- rbind(!is.na(x$latest), x$steady %in% TRUE)
  lines[rbind(worded, colSums(worded) > 0)]
}

# Words the change in the `column`, whose companions' names start with `prefix`.
change_sentences <- function(x, column, prefix, measure) {
  get <- function(...) x[[paste0(prefix, ...)]]
  worded <- function(value, stem) {
    lower <- get(stem, "lower")
    upper <- get(stem, "upper")
    verb <- direction(lower, upper, "fell", "rose", "showed no clear change")
    paste0(
      verb, " (", format_change(value), "; limits ", format_change(lower),
      " to ", format_change(upper), ")"
    )
  }
  share <- measure == "share"
  paste0(
    if (share) "the share affected " else "affected holdings ",
    worded(x[[column]], ""), " and completeness ",
    worded(get("completeness"), "completeness_"), ". Together these make the ",
    format_change(get("found")), " change in ",
    if (share) "the share found." else "holdings found."
  )
}
