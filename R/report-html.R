#' Text and tables for a report, as inert HTML
#'
#' In an R Markdown document, shows a title, a paragraph, code or a table so
#' that nothing in it is read as HTML or Markdown.
#' Use it to add your own results to the template of [surveillance_report()].
#'
#' @param x A character vector, a data frame such as a result of [popsize()], or
#'   a list of these.
#' @param as A string: what a character vector is, `"text"`, `"title"` or
#'   `"code"`.
#' @return A string of class `knit_asis`, which knitr writes out unchanged.
#' @seealso [surveillance_report()] for a whole report in one call.
#' @examples
#' cat(report_html("Smith & Sons <farm>"))
#' @export
report_html <- function(x, as = "text") {
  check_given("x")
  check_choice(as, c("text", "title", "code"))
  structure(
    paste0("\n\n```{=html}\n", html_of(x, as), "\n```\n\n"),
    class = "knit_asis", knit_cacheable = NA
  )
}

html_of <- function(x, as) {
  shown <- result_display(x)
  if (!is.null(shown)) {
    notes <- marked_notes(x$note)
    return(paste0(
      html_table(c(shown$columns, notes$column)),
      html_of(c(paste0(shown$title[1], "."), notes$text), "text")
    ))
  }
  if (is.data.frame(x)) {
    return(html_table(x))
  }
  if (is.list(x)) {
    return(paste(vapply(x, html_of, "", as), collapse = "\n"))
  }
  if (!is.character(x)) refuse_argument("x", "text, a table or a list", x)
  if (as == "code") x <- paste(x, collapse = "\n")
  tag <- c(text = "p", title = "h1", code = "pre")[[as]]
  paste0("<", tag, ">", escape_html(x), "</", tag, ">", collapse = "\n")
}

# Backticks and line ends are escaped too, as they could close the raw block.
escape_html <- function(x) {
  x <- iconv(enc2utf8(as.character(x)), "UTF-8", "UTF-8", sub = "?")
  for (special in c("&", "<", ">", "\"", "`", "\n", "\r")) {
    x <- gsub(special, paste0("&#", utf8ToInt(special), ";"), x, fixed = TRUE)
  }
  x
}

html_table <- function(columns) {
  shown <- lapply(columns, function(x) {
    text <- as.character(x)
    if (is.double(x) && !is.object(x)) text <- format_figure(x)
    replace(text, is.na(text), "NA")
  })
  figures <- "^[-(]?([0-9]|NA|Inf)[-0-9.,%() eInfNA]*$"
  numeric <- vapply(shown, function(x) all(grepl(figures, x)), NA)
  cells <- function(tag, text, numeric) {
    paste0(
      "<", tag, ifelse(numeric, " class=\"number\">", ">"), escape_html(text),
      "</", tag, ">",
      recycle0 = TRUE
    )
  }
  rows <- c(
    paste(cells("th", names(columns), numeric), collapse = ""),
    do.call(paste0, unname(Map(cells, "td", shown, numeric)))
  )
  paste0("<table>", paste0("<tr>", rows, "</tr>", collapse = "\n"), "</table>")
}
