# The reference document from which pandoc takes Word's styles, page size,
# headers and footers: ours, which tools/reference-docx.R makes, or the user's.

word_options <- function(folder, template) {
  reference <- file.path(folder, "reference.docx")
  if (is.null(template)) {
    file.copy(report_asset("report.docx"), reference)
  } else {
    complete_template(template, reference)
  }
  "--reference-doc=reference.docx -M lang=en-GB"
}

check_word_template <- function(template, output) {
  if (is_embedded(output) || report_format(output) != "docx") {
    raise_error("argument", c(
      "{.arg template} can be used only if {.arg output} is a .docx file.",
      i = if (is_embedded(output)) {
        "In R Markdown, name the file as {.field reference_docx} in the header."
      }
    ))
  }
  if (!rlang::is_string(template) || !utils::file_test("-f", template)) {
    refuse_argument("template", "the path of a Word file that exists", template)
  }
  if (normalizePath(template) == normalizePath(output, mustWork = FALSE)) {
    raise_error("argument", "{.arg output} must not be the same file as
      {.arg template}, which it would replace.")
  }
  need_packages("zip", "a Word template")
  word_styles(template, withr::local_tempdir())
  invisible()
}

# Unpacks a Word file into `folder`, and returns the XML of its styles.
word_styles <- function(file, folder) {
  refuse <- function(...) {
    raise_error("file", c(
      "{.arg template} must be a Word document, but {.file {file}} is not one.",
      i = "In Word, save it as a .docx or .dotx file with no password."
    ))
  }
  parts <- tryCatch(utils::unzip(file, list = TRUE), error = refuse)
  needed <- c("word/document.xml", "word/styles.xml")
  outside <- grepl("(^|[/\\\\])[.][.][/\\\\]", parts$Name, useBytes = TRUE)
  if (!all(needed %in% parts$Name) || any(outside)) refuse()
  if (sum(parts$Length) > 2e8) {
    raise_error("file", "{.arg template} must unpack to 200 MB at most.")
  }
  tryCatch(utils::unzip(file, exdir = folder), warning = refuse, error = refuse)
  xml <- readLines(
    file.path(folder, "word", "styles.xml"),
    warn = FALSE, encoding = "UTF-8"
  )
  xml <- paste(xml, collapse = "\n")
  if (!validUTF8(xml) || !grepl("</w:styles>", xml, fixed = TRUE)) refuse()
  xml
}

# Each style's XML, its identifier and its name. Word translates an identifier
# into its user's language, but not a name.
style_table <- function(xml) {
  found <- gregexpr("(?s)<w:style .*?</w:style>", xml, perl = TRUE)
  styles <- regmatches(xml, found)[[1]]
  value <- function(before) {
    pattern <- paste0("(?s).*?", before, "=\"([^\"]*)\".*")
    sub(pattern, "\\1", styles, perl = TRUE)
  }
  list(
    xml = styles, id = value("w:styleId"),
    name = fold_case(value("<w:name w:val"))
  )
}

# A house template seldom has the styles that pandoc uses for tables and
# captions, and without them a table falls apart. Writes a copy to `path` that
# has our styles for those that it lacks, resting on its own.
complete_template <- function(template, path) {
  folder <- withr::local_tempdir()
  xml <- word_styles(template, folder)
  house <- style_table(xml)
  ours <- word_styles(report_asset("report.docx"), withr::local_tempdir())
  ours <- style_table(ours)
  same <- match(ours$name, house$name)
  added <- ours$xml[is.na(same) & !ours$id %in% house$id]
  parent <- function(id) sprintf("<w:basedOn w:val=\"%s\"", id)
  for (i in which(!is.na(same))) {
    added <- gsub(
      parent(ours$id[i]), parent(house$id[same[i]]), added,
      fixed = TRUE
    )
  }
  write_utf8(
    paste(c(sub("</w:styles>\\s*$", "", xml), added, "</w:styles>"),
      collapse = ""
    ),
    file.path(folder, "word", "styles.xml")
  )
  parts <- list.files(folder, all.files = TRUE, recursive = TRUE)
  zip::zip(path, parts, root = folder)
}
