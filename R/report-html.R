#' Text and tables for a report, as inert markup
#'
#' In an R Markdown document, shows a title, a paragraph, code or a table so
#' that nothing in it is read as HTML or Markdown.
#' Use it to add your own results to the template of [surveillance_report()].
#' It writes HTML for a web page, and escaped Markdown when the document is
#' being knitted to Word, PDF or any other format.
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
  local_report_options()
  blocks <- as_blocks(x, as)
  format <- knitted_format()
  text <- if (format == "html") {
    html <- unlist(lapply(blocks, block_html))
    paste(c("```{=html}", html, "```"), collapse = "\n")
  } else {
    blocks_markdown(blocks, format)
  }
  structure(set_apart(text), class = "knit_asis", knit_cacheable = NA)
}

as_blocks <- function(x, as) {
  shown <- result_display(x)
  if (!is.null(shown)) {
    notes <- marked_notes(x$note)
    return(list(
      frame_block(c(shown$columns, notes$column)),
      block_text(c(paste0(shown$title[1], "."), notes$text))
    ))
  }
  if (is.data.frame(x)) {
    return(list(frame_block(x)))
  }
  if (is.list(x)) {
    return(do.call(c, lapply(unname(x), as_blocks, as)))
  }
  if (!is.character(x)) refuse_argument("x", "text, a table or a list", x)
  block <- list(text = block_text, title = block_heading, code = block_code)
  list(block[[as]](x))
}

# A table with no caption, whose columns of figures are set to the right.
frame_block <- function(columns) {
  shown <- lapply(columns, function(x) {
    text <- as.character(x)
    if (is.double(x) && !is.object(x)) text <- format_figure(x)
    replace(text, is.na(text), "NA")
  })
  figures <- "^[-(]?([0-9]|NA|Inf)[-0-9.,%() eInfNA]*$"
  numeric <- vapply(shown, function(x) {
    all(grepl(figures, x, perl = TRUE, useBytes = TRUE))
  }, NA)
  block_table(shown, NULL, !numeric)
}

block_html <- function(block) {
  switch(block$type,
    heading = html_element("h1", block$text),
    text = html_element("p", block$text),
    code = html_element("pre", paste(valid_text(block$lines), collapse = "\n")),
    table = html_table(block$columns, block$left)
  )
}

# Backticks and line ends are escaped too, as they could close the raw block.
html_element <- function(tag, text, attributes = "") {
  text <- valid_text(text)
  for (mark in c("&", "<", ">", "\"", "`", "\n", "\r")) {
    text <- gsub(mark, paste0("&#", utf8ToInt(mark), ";"), text, fixed = TRUE)
  }
  paste0("<", tag, attributes, ">", text, "</", tag, ">", recycle0 = TRUE)
}

html_table <- function(columns, left) {
  class <- ifelse(left, "", " class=\"number\"")
  rows <- c(
    paste(html_element("th", names(columns), class), collapse = ""),
    do.call(paste0, unname(Map(html_element, "td", columns, class)))
  )
  paste0("<table>", paste0("<tr>", rows, "</tr>", collapse = "\n"), "</table>")
}
