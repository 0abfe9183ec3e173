# From blocks to a file, by way of Markdown and pandoc.

report_format <- function(output) {
  ending <- sub(".*[.]", "", fold_case(output))
  c(htm = "html", html = "html", docx = "docx", pdf = "latex")[[ending]]
}

report_asset <- function(name) {
  system.file("rmarkdown", name, package = "hiddenherd", mustWork = TRUE)
}

# Called before the analysis, so that a slip here wastes no time.
check_report_output <- function(output, template = NULL) {
  if (!is_embedded(output)) check_report_path(output)
  if (!is.null(template)) check_word_template(template, output)
  if (is_embedded(output)) {
    return(invisible())
  }
  need_packages("rmarkdown", "reports")
  if (!rmarkdown::pandoc_available("2.0")) {
    raise_error("package", c(
      "Reports need pandoc.",
      i = "Install it from {.url https://pandoc.org}, or use RStudio."
    ))
  }
  if (report_format(output) == "latex") need_xelatex()
}

check_report_path <- function(output) {
  if (!rlang::is_string(output) ||
    !grepl("[.](html?|docx|pdf)$", fold_case(output)) ||
    !dir.exists(dirname(output)) || dir.exists(output)) {
    expected <- "an .html, .docx or .pdf file in a folder that exists"
    refuse_argument("output", expected, output)
  }
}

# Until the caller ends, numbers, dates and plots ignore the user's settings.
local_report_options <- function(frame = parent.frame()) {
  plotting <- grep("^ggplot2[.]", names(options()), value = TRUE)
  withr::local_options(
    c(
      list(OutDec = ".", scipen = 10, digits = 7, encoding = "native.enc"),
      rlang::rep_named(plotting, list(NULL))
    ),
    .local_envir = frame
  )
  withr::local_locale(c(LC_TIME = "C", LC_COLLATE = "C"), .local_envir = frame)
  theme <- ggplot2::theme_set(ggplot2::theme_grey())
  withr::defer(ggplot2::theme_set(theme), frame)
}

# Writes a list of blocks to the file `output`, or returns them as Markdown if
# `output` is embedded. `front` holds the `title`, the `author` and `details`, a
# named character vector that is shown under the title.
write_blocks <- function(blocks, front, output, template = NULL) {
  force(blocks)
  local_report_options()
  if (is_embedded(output)) {
    return(embedded_markdown(blocks, front, output))
  }
  folder <- withr::local_tempdir()
  format <- report_format(output)
  # pandoc shows the author under the title, so the details need not.
  details <- front$details
  details <- details[!(names(details) == "Author" & details %in% front$author)]
  text <- c(
    details_markdown(details, format),
    # A web page's title is its first heading, but Word's has its own style.
    blocks_markdown(blocks, format,
      top = if (format == "html") 2 else 1, base = folder
    )
  )
  convert_report(text, front, folder, output, template)
  invisible(output)
}

# `text` holds paragraphs of Markdown, whose pictures are in `folder`.
convert_report <- function(text, front, folder, output, template = NULL) {
  format <- report_format(output)
  fields <- c(title = md_text(front$title), author = md_text(front$author))
  # At a plain space, pandoc would cut Word's title into separate runs of text.
  header <- sprintf("%s: \"%s\"", names(fields), gsub(" ", "&#32;", fields))
  text <- c(paste(c("---", header, "---"), collapse = "\n"), text)
  write_utf8(paste(text, collapse = "\n\n"), file.path(folder, "report.md"))
  options <- switch(format,
    html = html_options(folder),
    docx = word_options(folder, template),
    latex = latex_options(folder)
  )
  file <- paste0("report.", sub("latex", "tex", format))
  options <- c("-f markdown-smart --wrap=none", options, "-o", file)
  said <- withr::with_dir(folder, suppressWarnings(system2(
    rmarkdown::pandoc_exec(),
    # With its own data folder, pandoc ignores the user's default styles.
    c("report.md --standalone --data-dir=.", options),
    stdout = TRUE, stderr = TRUE
  )))
  if (!is.null(attr(said, "status"))) {
    raise_error("file", c(
      "pandoc could not make the report.",
      x = "{said}",
      i = if (!is.null(template)) "Check that Word opens {.file {template}}."
    ))
  }
  if (format == "latex") file <- withr::with_dir(folder, typeset(file))
  replace_file(file.path(folder, file), output)
}

write_utf8 <- function(lines, path) {
  writeLines(enc2utf8(lines), path, useBytes = TRUE)
}

html_options <- function(folder) {
  style <- c("<style>", readLines(report_asset("report.css")), "</style>")
  write_utf8(style, file.path(folder, "style.html"))
  new <- rmarkdown::pandoc_available("2.19")
  c(
    if (new) "--embed-resources" else "--self-contained",
    "--include-in-header=style.html -M document-css=false -M lang=en-GB"
  )
}

# A copy can stop half way, but a change of name within a folder cannot.
replace_file <- function(made, output) {
  existed <- file.exists(output)
  # A link to the earlier report must lead to the new one.
  target <- if (existed) normalizePath(output) else output
  beside <- tempfile("report-", path.expand(dirname(target)), ".part")
  withr::defer(unlink(beside, expand = FALSE))
  copied <- (!existed || file.access(target, 2) == 0) &&
    suppressWarnings(file.copy(made, beside)) &&
    file.size(beside) == file.size(made)
  if (copied && existed) Sys.chmod(beside, file.mode(target), use_umask = FALSE)
  if (!copied || !suppressWarnings(file.rename(beside, target))) {
    raise_error("file", c(
      "Could not write {.file {output}}.",
      i = "Close it if it is open, and check that you may write there."
    ))
  }
}
