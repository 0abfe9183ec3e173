report_format <- function(output) {
  sub("^htm$", "html", sub(".*[.]", "", fold_case(output)))
}

# Is `output` the object that report_body() passes in place of a path?
is_embedded <- function(output) inherits(output, "hiddenherd_figures")

check_report_output <- function(output, template = NULL) {
  if (is_embedded(output)) {
    return(invisible())
  }
  if (!rlang::is_string(output) ||
    !grepl("[.](html?|docx|pdf)$", fold_case(output)) ||
    !dir.exists(dirname(output)) || dir.exists(output)) {
    expected <- "an .html, .docx or .pdf file in a folder that exists"
    refuse_argument("output", expected, output)
  }
  need_packages("rmarkdown", "reports")
  if (!rmarkdown::pandoc_available("2.0")) {
    raise_error("package", c(
      "Reports need pandoc.",
      i = "Install it from {.url https://pandoc.org}, or use RStudio."
    ))
  }
  if (report_format(output) == "pdf") need_xelatex()
}

# tinytex finds its own XeLaTeX, even off the search path.
need_xelatex <- function() {
  if (!nzchar(Sys.which("xelatex")) && !tinytex::is_tinytex()) {
    raise_error("package", c(
      "A PDF needs XeLaTeX.",
      i = "Run {.code tinytex::install_tinytex()}, or write a .docx file."
    ))
  }
}

# Punctuation becomes character references, which pandoc never reads as markup.
md_text <- function(x) {
  x <- iconv(enc2utf8(as.character(x)), "UTF-8", "UTF-8", sub = "?")
  x <- trimws(gsub("[[:space:][:cntrl:]]+", " ", replace(x, is.na(x), "NA")))
  marks <- gregexpr("[!-/:-@\\[-`{-~]", x, perl = TRUE)
  regmatches(x, marks) <- lapply(regmatches(x, marks), function(found) {
    sprintf("&#%d;", vapply(found, utf8ToInt, 0L))
  })
  x
}

md_list <- function(x) paste("*", md_text(x), collapse = "\n")

# The first `labels` columns are set to the left, and the figures to the right.
md_table <- function(columns, caption, labels = 1) {
  cells <- Map(c, names(columns), lapply(columns, as.character))
  widths <- vapply(cells, function(x) {
    words <- unlist(strsplit(x, " "))
    min(max(nchar(x[-1]), nchar(words), nchar(x[1]) / 2, na.rm = TRUE), 30)
  }, 0)
  rule <- strrep("-", 8 * (widths + 3))
  rule <- ifelse(seq_along(rule) > labels, paste0(rule, ":"), paste0(":", rule))
  rows <- do.call(paste, c(unname(lapply(cells, md_text)), sep = "|"))
  rows <- paste0("|", append(rows, paste(rule, collapse = "|"), 1), "|")
  paste(c(rows, "", paste("Table:", md_text(caption))), collapse = "\n")
}

figure_writer <- function(folder, embedded) {
  number <- 0
  function(plot, caption, height = 2.1) {
    number <<- number + 1
    name <- paste0("figure-", number, ".png")
    path <- file.path(folder, name)
    ggplot2::ggsave(path, plot,
      width = 6.5, height = min(height, 8), dpi = 150, bg = "white"
    )
    sprintf("![%s](<%s>)", md_text(caption), if (embedded) path else name)
  }
}

# Writes a list of blocks to the file `output`, or returns them as Markdown if
# `output` is embedded. `front` holds the `title`, the `author` and `details`, a
# named character vector that is shown under the title.
write_blocks <- function(blocks, front, output, template = NULL) {
  embedded <- is_embedded(output)
  folder <- if (embedded) unclass(output) else withr::local_tempdir()
  figure <- figure_writer(folder, embedded)
  details <- paste0(names(front$details), ": ", front$details, recycle0 = TRUE)
  text <- unlist(lapply(blocks, function(x) {
    switch(x$type,
      heading = paste(strrep("#", x$level + 1), md_text(x$text)),
      text = md_text(x$text),
      list = md_list(x$items),
      table = md_table(x$columns, x$caption, x$labels),
      figure = figure(x$plot, x$caption, x$height),
      code = paste0("    ", x$lines, collapse = "\n")
    )
  }))
  text <- c(paste("#", md_text(front$title)), md_text(details), text)
  if (embedded) {
    return(paste(c("", text, ""), collapse = "\n\n"))
  }
  write_report(text, front$title, folder, output)
  invisible(output)
}

write_report <- function(text, title, folder, output) {
  format <- report_format(output)
  file <- paste0("report.", sub("pdf", "tex", format))
  header <- c(
    # In LaTeX, `lang` would need babel's English, which a new TinyTeX lacks.
    "---", if (format != "pdf") "lang: en-GB",
    paste0("pagetitle: \"", md_text(title), "\""),
    "papersize: a4", "geometry: margin=2cm", "header-includes: |",
    "  ```{=latex}", "  \\makeatletter\\def\\fps@figure{H}\\makeatother",
    "  \\usepackage{float}\\floatplacement{figure}{H}", "  ```", "---"
  )
  text <- paste(c(paste(header, collapse = "\n"), text), collapse = "\n\n")
  writeLines(enc2utf8(text), file.path(folder, "report.md"), useBytes = TRUE)
  style <- system.file("rmarkdown", "report.css", package = "hiddenherd")
  writeLines(
    c("<style>", readLines(style), "</style>"), file.path(folder, "style.html")
  )
  embed <- "--self-contained"
  if (rmarkdown::pandoc_available("2.19")) embed <- "--embed-resources"
  options <- switch(format,
    html = c(embed, "--include-in-header=style.html"),
    pdf = "--variable=hyperrefoptions:pdflang=en-GB"
  )
  said <- withr::with_dir(folder, suppressWarnings(system2(
    rmarkdown::pandoc_exec(),
    c("report.md -s -f markdown-smart --wrap=none -o", file, options),
    stdout = TRUE, stderr = TRUE
  )))
  if (!is.null(attr(said, "status"))) {
    raise_error("file", c("pandoc could not make the report.", x = "{said}"))
  }
  if (format == "pdf") file <- withr::with_dir(folder, typeset(file))
  made <- file.path(folder, file)
  if (!suppressWarnings(file.copy(made, output, overwrite = TRUE))) {
    raise_error("file", "Could not write {.file {output}}.")
  }
}

# Makes a PDF of a LaTeX file in the working folder, and returns its name.
# Unlike pandoc, tinytex installs the LaTeX packages that a TinyTeX lacks.
typeset <- function(file) {
  install <- getOption("tinytex.install_packages", tinytex::is_tinytex())
  made <- tryCatch(
    suppressWarnings(suppressMessages(tinytex::latexmk(
      file, "xelatex",
      emulation = TRUE, install_packages = install, clean = FALSE
    ))),
    error = identity
  )
  log <- sub("tex$", "log", file)
  said <- if (file.exists(log)) readLines(log, warn = FALSE)
  if (inherits(made, "error")) {
    said <- grep("^! ", said, value = TRUE, useBytes = TRUE)
    raise_error("file", c(
      "XeLaTeX could not make the report.",
      x = "{c(said, conditionMessage(made))[1]}",
      i = "Install any LaTeX package that it lacks, or write a .docx file."
    ))
  }
  if (any(grepl("Missing character", said, useBytes = TRUE))) {
    raise_warning("left_out", c(
      "The PDF's font lacks some characters, which are left blank.",
      i = "Write a .docx or .html file to keep them."
    ))
  }
  made
}
