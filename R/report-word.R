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
        "In R Markdown, make one report with {.fn surveillance_report} and that
         template, and name the report as {.field reference_docx} in the
         header."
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
      i = "In desktop Word, save it as a .docx or .dotx file with no password."
    ))
  }
  parts <- tryCatch(utils::unzip(file, list = TRUE), error = refuse)
  outside <- grepl("(^|[/\\\\])[.][.][/\\\\]", parts$Name, useBytes = TRUE)
  main <- grep(
    "^word/document[0-9]*[.]xml$", parts$Name, value = TRUE, useBytes = TRUE
  )
  if (length(main) == 0 || !"word/styles.xml" %in% parts$Name || any(outside)) {
    refuse()
  }
  if (sum(parts$Length) > 2e8) {
    raise_error("file", "{.arg template} must unpack to 200 MB at most.")
  }
  tryCatch(utils::unzip(file, exdir = folder), warning = refuse, error = refuse)
  if (!"word/document.xml" %in% main) {
    rename_main_part(folder, basename(main[1]))
  }
  xml <- read_part(folder, "word/styles.xml")
  if (!validUTF8(xml) || !grepl("</w:styles>", xml, fixed = TRUE)) refuse()
  xml
}

read_part <- function(folder, part) {
  lines <- readLines(file.path(folder, part), warn = FALSE, encoding = "UTF-8")
  paste(lines, collapse = "\n")
}

# Word on the web may number the main part, which pandoc then cannot find.
rename_main_part <- function(folder, name) {
  paths <- function(x) {
    file.path(folder, sprintf(c("word/%s", "word/_rels/%s.rels"), x))
  }
  suppressWarnings(file.rename(paths(name), paths("document.xml")))
  for (part in c("[Content_Types].xml", "_rels/.rels")) {
    if (!file.exists(file.path(folder, part))) next
    xml <- gsub(name, "document.xml", read_part(folder, part), fixed = TRUE)
    write_utf8(xml, file.path(folder, part))
  }
}

# pandoc takes its page from a template's first section, which may be a cover.
# This leaves only the body's: the longest of the others. A section with no
# running header or footer of its own has that of the one before.
keep_body_section <- function(folder) {
  xml <- read_part(folder, "word/document.xml")
  places <- gregexpr(
    "(?s)<w:sectPr\\b([^>]*/>|.*?</w:sectPr>)", xml, perl = TRUE
  )
  sections <- regmatches(xml, places)[[1]]
  if (length(sections) < 2) {
    return(invisible())
  }
  between <- regmatches(xml, places, invert = TRUE)[[1]]
  text <- nchar(gsub("<[^>]*>", "", between[seq_along(sections)]))
  k <- 1 + which.max(text[-1])
  body <- sections[k]
  for (kind in c("header", "footer")) {
    running <- sprintf("<w:%sReference (?=[^>]*\"default\")[^>]*>", kind)
    earlier <- sections[seq_len(k)]
    found <- regmatches(earlier, regexpr(running, earlier, perl = TRUE))
    if (length(found) > 0 && !grepl(running, body, perl = TRUE)) {
      body <- sub(
        "(?<!/)>", paste0(">", found[length(found)]), body, perl = TRUE
      )
    }
  }
  last <- length(between)
  write_utf8(
    paste(c(between[-last], body, between[last]), collapse = ""),
    file.path(folder, "word/document.xml")
  )
}

# Each style's XML, its type, its identifier and its name. Word translates an
# identifier into its user's language, but not a name.
style_table <- function(xml) {
  found <- gregexpr("(?s)<w:style .*?</w:style>", xml, perl = TRUE)
  styles <- regmatches(xml, found)[[1]]
  value <- function(before) {
    pattern <- paste0("(?s).*?", before, "=\"([^\"]*)\".*")
    sub(pattern, "\\1", styles, perl = TRUE)
  }
  list(
    xml = styles, type = value("w:type"), id = value("w:styleId"),
    name = fold_case(value("<w:name w:val"))
  )
}

# A house template seldom has the styles that pandoc uses for tables and
# captions, and without them a table falls apart. Writes a copy to `path` that
# has our styles for those that it lacks, resting on its own.
complete_template <- function(template, path) {
  folder <- withr::local_tempdir()
  xml <- word_styles(template, folder)
  keep_body_section(folder)
  ours <- word_styles(report_asset("report.docx"), withr::local_tempdir())
  ours <- style_table(ours)
  house <- style_table(xml)
  # A style of another type, such as a paragraph's called "Table", steps aside.
  clash <- house$type != ours$type[match(house$id, ours$id)] |
    house$type != ours$type[match(house$name, ours$name)]
  for (i in which(clash)) {
    named <- sub("(<w:name w:val=\"[^\"]*)", "\\1 (house)", house$xml[i])
    xml <- sub(house$xml[i], "\001", xml, fixed = TRUE)
    xml <- paste(strsplit(xml, "\001", fixed = TRUE)[[1]], collapse = named)
    for (
      mark in c("w:styleId", "w:basedOn w:val", "w:next w:val", "w:link w:val")
    ) {
      old <- sprintf("%s=\"%s", mark, house$id[i])
      xml <- gsub(paste0(old, "\""), paste0(old, "House\""), xml, fixed = TRUE)
    }
  }
  house <- style_table(xml)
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
