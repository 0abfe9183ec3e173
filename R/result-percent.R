# Tables whose figures are proportions to a script, and percentages to a reader.

# Whether the figures are still the proportions that the table was made with.
holds_proportions <- function(x) {
  tables <- unique(result_origin(x)$table)
  percent <- vapply(attr(x, "made")[tables], function(table) {
    isTRUE(table$heading$percent)
  }, NA)
  shares <- inherits(x, "hiddenherd_shares") && !inherits(x, "hiddenherd_odds")
  !anyNA(tables) && (shares || all(percent))
}

#' @rdname result-tables
#' @rawNamespace S3method(format,hiddenherd_contrasts,format.hiddenherd_shares)
#' @export
format.hiddenherd_shares <- function(x, ...) {
  if (...length() > 0 || !holds_proportions(x)) {
    return(NextMethod())
  }
  out <- new_frame(c(x))
  attr(out, "row.names") <- attr(x, "row.names") # nolint
  for (name in c("estimate", "std_error", "lower", "upper")) {
    if (name %in% names(x)) out[[name]] <- format_share(x[[name]])
  }
  if (is.character(out[["note"]])) out$note[is.na(out$note)] <- ""
  out
}

# kable() is not generic, and its first step drops the class, so this is the one
# place where a table can answer it. Any other caller gets plain proportions, as
# does a call of kable() that chooses its own digits.
#' @rawNamespace S3method(as.data.frame,hiddenherd_contrasts,frame_for_caller)
#' @rawNamespace S3method(as.data.frame,hiddenherd_shares,frame_for_caller)
frame_for_caller <- function(x, ...) {
  for_kable <- isNamespaceLoaded("knitr") &&
    identical(sys.function(sys.parent()), knitr::kable) &&
    is_missing("digits", parent.frame())
  if (for_kable && holds_proportions(x)) {
    return(format(x))
  }
  as.data.frame.data.frame(x, ...)
}

#' @exportS3Method knitr::knit_print
knit_print.hiddenherd_shares <- function(x, ...) { # nolint
  shown <- result_display(x)
  markdown <- identical(knitr::opts_knit$get("out.format"), "markdown")
  if (is.null(shown) || nrow(x) == 0 || !markdown || !holds_proportions(x)) {
    return(knitr::normal_print(x))
  }
  notes <- marked_notes(x$note)
  columns <- c(shown$columns, notes$column)
  figures <- names(columns) %in% c("estimate", "interval")
  columns <- lapply(columns, function(x) markdown_text(label_text(x)))
  table <- knitr::kable(
    new_frame(columns), "pipe",
    col.names = markdown_text(names(columns)),
    align = ifelse(figures, "r", "l"), caption = markdown_text(shown$title)
  )
  paragraphs <- c(
    paste(table, collapse = "\n"), markdown_text(c(notes$text, shown$footer))
  )
  knitr::asis_output(paste0("\n\n", paste0(paragraphs, "\n\n", collapse = "")))
}

#' @exportS3Method knitr::knit_print
knit_print.hiddenherd_contrasts <- knit_print.hiddenherd_shares # nolint

# Text that Markdown will not read as markup. kable() itself sees to `|`.
markdown_text <- function(x) md_text(x, "[][\\\\`*_<>$&~^@{}#]")
