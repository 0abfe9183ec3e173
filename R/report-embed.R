#' The report inside your own document
#'
#' Gives the content of [surveillance_report()] to an R Markdown document that
#' is knitted to a web page, Word or a PDF. For a start, in RStudio: File, New
#' File, R Markdown, From Template. Add your own results with [report_html()].
#'
#' Call it as often as you like: tables and figures are numbered through the
#' whole document. In a loop, pass each result to [cat()], in a chunk with
#' `results = "asis"`.
#'
#' The page and its styles are your document's. The template's header gives it
#' those of [surveillance_report()]; a house template lacks the styles that
#' tables need. So make one Word report with `surveillance_report(template = )`,
#' and name that report as `reference_docx`.
#'
#' @param ... Any arguments of [surveillance_report()] but `output` and
#'   `template`.
#' @return A string of Markdown of class `knit_asis`. Its pictures are saved
#'   among knitr's figures or, outside a document, in a temporary folder.
#' @seealso [report_html()] to add a paragraph or a table of your own.
#' @examplesIf rlang::is_installed("knitr")
#' # Synthetic counts
#' body <- report_body(data.frame(cases = rep(1:3, c(40, 12, 5))))
#' @export
report_body <- function(...) {
  need_packages("knitr", "reports")
  if ("output" %in% ...names()) {
    raise_error("argument", c(
      "{.fn report_body} has no {.arg output}: it is part of your document.",
      i = "To write a file, use {.fn surveillance_report}."
    ))
  }
  folder <- if (is_knitting()) {
    knitr::fig_path("", number = NULL)
  } else {
    tempfile("figures-", normalizePath(tempdir(), "/"))
  }
  output <- structure(folder, class = "hiddenherd_figures")
  # The report looks up names from its caller's frame, which therefore stands
  # in the user's. The dots keep their expressions and their environments.
  forward <- rlang::new_function(
    alist(... = ), # nolint: spaces_inside_linter.
    as.call(list(surveillance_report, quote(...), output = output)),
    parent.frame()
  )
  knitr::asis_output(forward(...), cacheable = FALSE)
}

# Is `output` the folder for pictures that report_body() passes as the path?
is_embedded <- function(output) inherits(output, "hiddenherd_figures")

is_knitting <- function() isTRUE(getOption("knitr.in.progress"))

# The format that pandoc will be asked for. Outside R Markdown, it is HTML.
knitted_format <- function() {
  format <- if (is_knitting()) knitr::pandoc_to()
  if (is.null(format) || knitr::is_html_output()) "html" else format
}

# The captions so far in the document that is being knitted, if there is one.
document_numbers <- function() {
  calls_of <- function(fun) {
    which(vapply(seq_len(sys.nframe()), function(depth) {
      identical(sys.function(depth), fun)
    }, NA))
  }
  # knitr forgets what a child document sets, so the numbers are kept in the
  # frame of the call that knits its parent, and end with that call.
  documents <- if (is_knitting()) {
    setdiff(calls_of(knitr::knit), calls_of(knitr::knit_child) + 1)
  }
  if (length(documents) == 0) {
    return(caption_numbers())
  }
  frame <- sys.frame(max(documents))
  frame$.hiddenherd_numbers <- frame$.hiddenherd_numbers %||% caption_numbers()
  frame$.hiddenherd_numbers
}

embedded_markdown <- function(blocks, front, output) {
  format <- knitted_format()
  numbers <- document_numbers()
  # A chunk may run in another folder than that which links start from.
  settings <- if (is_knitting()) knitr::opts_knit$get()
  base <- settings[["base.dir"]] %||% settings[["output.dir"]] %||% "."
  set_apart(c(
    paste("#", md_text(front$title)), details_markdown(front$details, format),
    blocks_markdown(blocks, format, 2, numbers, base, unclass(output))
  ))
}

# Joins paragraphs, and keeps them apart from whatever is written around them.
set_apart <- function(text) paste(c("", text, ""), collapse = "\n\n")
