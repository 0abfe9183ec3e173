skip_if_not_installed("rmarkdown")
skip_if_not(rmarkdown::pandoc_available("2.0"), "pandoc is not installed")

skip_without_pdf <- function() {
  skip_on_cran()
  tools <- Sys.which(c("xelatex", "pdftotext"))
  skip_if_not(all(nzchar(tools)), "XeLaTeX or pdftotext is not installed")
}

written <- function(blocks, ending, front = list(title = "Title"), ...) {
  output <- withr::local_tempfile(
    fileext = ending, .local_envir = parent.frame()
  )
  write_blocks(blocks, front, output, ...)
}

read_utf8 <- function(path) {
  paste(readLines(path, warn = FALSE, encoding = "UTF-8"), collapse = "\n")
}

word_part <- function(file, part = "document") {
  part <- sprintf("word/%s.xml", part)
  read_utf8(utils::unzip(file, part, exdir = withr::local_tempdir()))
}

# The characters that a reader sees, without white space. They are not read by
# pandoc, which wrote them.
seen <- function(file) {
  if (endsWith(file, ".pdf")) {
    text <- withr::local_tempfile()
    system2("pdftotext", c("-raw -enc UTF-8", shQuote(c(file, text))))
    return(unspaced(read_utf8(text)))
  }
  text <- if (endsWith(file, ".docx")) word_part(file) else read_utf8(file)
  unseen <- "(?s)<head>.*</head>|<w:instrText>.*?</w:instrText>|<[^>]*>"
  unspaced(without_entities(gsub(unseen, "", text, perl = TRUE)))
}

unspaced <- function(x) gsub("[\\s\u00a0]", "", x, perl = TRUE)

matches <- function(text, pattern, ...) {
  regmatches(text, gregexpr(pattern, text, ...))[[1]]
}

times <- function(text, part) length(matches(text, part, fixed = TRUE))

picture <- function(caption = "Dots", alt = "Three dots") {
  plot <- ggplot2::ggplot(data.frame(x = 1:3 / 2), ggplot2::aes(.data$x, 1))
  block_figure(plot + ggplot2::geom_point(), caption, alt, height = 1)
}

numbers <- function(rows = 2, caption = "Counts") {
  block_table(list(Area = paste("Area", 1:rows), Found = 1:rows), caption)
}

awkward <- paste(
  "1. # **a** _b_ [c](d) ![e](f) [^g] @h ~i~ ^j^ $k$ {.l} | `r stop()` :::",
  "<script>m</script> <!-- &amp; </w:t> \\input{n} \\end{verbatim} 5% #1",
  "\"o\" 'p' -- --- ... << >> !` ?` ,, \\", "", "---", "title: q", "---",
  "```", "    \u0391\u03c4\u03c4\u03b9\u03ba\u03ae",
  "\u0412\u0430\u0440\u043d\u0430",
  sep = "\n"
)

for (ending in c(".html", ".docx", ".pdf")) {
  test_that(paste("users' text stays text in every part of a", ending), {
    if (ending == ".pdf") skip_without_pdf()
    front <- list(
      title = awkward, author = awkward, details = setNames(awkward, awkward)
    )
    file <- expect_silent(written(front = front, ending = ending, list(
      block_heading(awkward), block_text(awkward), block_list(awkward),
      block_code(awkward), block_page_break(), picture(awkward, awkward),
      block_table(setNames(list(awkward), awkward), awkward)
    )))
    expect_equal(times(seen(file), unspaced(awkward)), 12)
  })

  test_that(paste("tables and figures are numbered apart in a", ending), {
    if (ending == ".pdf") skip_without_pdf()
    file <- written(ending = ending, list(
      numbers(2, "Ash"), picture("Box"), numbers(2, NULL), numbers(2, "Elm"),
      picture("Yew")
    ))
    expect_equal(
      matches(seen(file), "(Table|Figure)[0-9][.]..."),
      c("Table1.Ash", "Figure1.Box", "Table2.Elm", "Figure2.Yew")
    )
    if (ending == ".pdf") {
      expect_match(seen(file), "Page1$")
    } else {
      markup <- if (ending == ".docx") word_part(file) else read_utf8(file)
      expect_match(markup, "(alt|descr)=\"Three dots\"")
    }
  })
}

test_that("Word has A4 pages with numbers, and header rows that repeat", {
  file <- written(list(numbers(80)), ".docx")
  size <- matches(word_part(file), "<w:pgSz[^>]*>")
  expect_match(size, "w:w=\"11906\"")
  expect_match(size, "w:h=\"16838\"")
  expect_match(word_part(file), "<w:footerReference")
  expect_match(word_part(file, "footer1"), ">PAGE<")
  expect_equal(times(word_part(file), "<w:tblHeader"), 1)
})

test_that("a long table repeats its header, and a wide one its labels", {
  skip_without_pdf()
  expect_equal(times(seen(written(list(numbers(80)), ".pdf")), "AreaFound"), 2)
  wide <- setNames(as.list(paste0(101:112, ",000,000")), month.abb)
  text <- seen(written(list(block_table(c(Area = "Ash", wide), "All")), ".pdf"))
  expect_equal(matches(text, "1[01][0-9],000,000"), unname(unlist(wide)))
  expect_equal(times(text, "Ash"), times(text, "continued") + 1)
})

test_that("a template gives its page and styles, and ours fill its gaps", {
  skip_if_not_installed("zip")
  folder <- withr::local_tempdir()
  utils::unzip(report_asset("report.docx"), exdir = folder)
  edit <- function(part, from, to) {
    path <- file.path(folder, "word", part)
    writeLines(gsub(from, to, read_utf8(path), perl = TRUE), path)
  }
  # US Letter, in Georgia, with no style for tables and a German one for text.
  edit("document.xml", "w=\"11906\" w:h=\"16838", "w=\"12240\" w:h=\"15840")
  edit("styles.xml", "Arial", "Georgia")
  edit("styles.xml", "<w:style [^>]*\"(Table|Compact)\".*?</w:style>", "")
  edit("styles.xml", "(styleId|basedOn w:val)=\"Normal", "\\1=\"Standard")
  template <- withr::local_tempfile(fileext = ".docx")
  zip::zip(template, list.files(folder, all.files = TRUE, recursive = TRUE),
    root = folder
  )
  file <- written(list(numbers()), ".docx", template = template)
  expect_match(word_part(file), "w:w=\"12240\"")
  expect_no_match(seen(file), "styles")
  styles <- word_part(file, "styles")
  expect_match(styles, "Georgia")
  expect_equal(times(styles, "w:styleId=\"Table\""), 1)
  expect_no_match(styles, "basedOn w:val=\"Normal\"")
})

test_that("a cover, a numbered main part and a style called Table do no harm", {
  skip_if_not_installed("zip")
  folder <- withr::local_tempdir()
  utils::unzip(report_asset("report.docx"), exdir = folder)
  edit <- function(part, from, to) {
    path <- file.path(folder, part)
    writeLines(sub(from, to, read_utf8(path), perl = TRUE), path)
  }
  edit("word/document.xml", "<w:body>", paste0(
    "<w:body><w:p><w:pPr><w:sectPr><w:pgMar w:top=\"6000\"/></w:sectPr>",
    "</w:pPr></w:p>"
  ))
  edit(
    "word/styles.xml", "<w:style w:type=\"table\".*</w:style>", paste0(
      "<w:style w:type=\"paragraph\" w:styleId=\"Table\">",
      "<w:name w:val=\"Table\"/></w:style>"
    )
  )
  for (part in c("[Content_Types].xml", "_rels/.rels")) {
    edit(part, "document[.]xml", "document2.xml")
  }
  old <- file.path(folder, "word", c("document.xml", "_rels/document.xml.rels"))
  file.rename(old, sub("document.xml", "document2.xml", old, fixed = TRUE))
  template <- withr::local_tempfile(fileext = ".docx")
  zip::zip(template, list.files(folder, all.files = TRUE, recursive = TRUE),
    root = folder
  )
  file <- written(list(numbers()), ".docx", template = template)
  expect_no_match(word_part(file), "6000")
  expect_match(word_part(file), "footerReference")
  styles <- style_table(word_part(file, "styles"))
  expect_equal(styles$type[styles$id == "Table"], "table")
})

test_that("a template that cannot serve is refused", {
  skip_if_not_installed("zip")
  text <- withr::local_tempfile(fileext = ".docx", lines = "Not Word")
  workbook <- dir(
    system.file("extdata", package = "hiddenherd"), "xlsx$", full.names = TRUE
  )
  for (file in c(text, workbook[1])) {
    expect_refusal(check_report_output("a.docx", file), "file", "Word document")
  }
  expect_refusal(check_report_output("a.docx", "none"), "argument", "exists")
  expect_refusal(check_report_output("a.html", text), "argument", "only if")
  expect_refusal(check_report_output(text, text), "argument", "same file")
})

test_that("only a finished report replaces an earlier file", {
  folder <- withr::local_tempdir()
  output <- file.path(folder, "Ash & Elm's 100%.html")
  writeLines("Earlier", output)
  broken <- picture()
  broken$plot <- broken$plot + ggplot2::aes(y = stop("No ink"))
  expect_error(write_blocks(list(broken), list(title = "A"), output), "No ink")
  expect_equal(readLines(output), "Earlier")
  write_blocks(list(block_text("Later")), list(title = "A"), output)
  expect_equal(seen(output), "ALater")
  expect_equal(list.files(folder), basename(output))
})

test_that("a PDF needs no babel, and names what it lacks", {
  skip_without_pdf()
  folder <- withr::local_tempdir()
  withr::local_options(tinytex.install_packages = FALSE)
  withr::local_envvar(TEXINPUTS = paste0(folder, .Platform$path.sep))
  break_package <- function(name) {
    writeLines("\\RequirePackage{absent}", file.path(folder, name))
  }
  pdf <- file.path(folder, "out.pdf")
  write <- function(title) write_blocks(list(), list(title = title), pdf)
  break_package("babel.sty")
  with_warning(write("Earlier \u4e2d"), "left_out")
  break_package("float.sty")
  expect_refusal(write("Later"), "file", "absent.sty")
  expect_match(seen(pdf), "^Earlier")
})

test_that("a document does not depend on the locale, options or theme", {
  page <- function() {
    file <- written(list(block_text(awkward), numbers(), picture()), ".html")
    unname(tools::md5sum(file))
  }
  usual <- page()
  withr::local_options(OutDec = ",", scipen = -5, encoding = "latin1")
  withr::local_locale(c(LC_CTYPE = "C"))
  theme <- ggplot2::theme_set(ggplot2::theme_dark())
  withr::defer(ggplot2::theme_set(theme))
  expect_identical(page(), usual)
  expect_identical(ggplot2::theme_get(), ggplot2::theme_dark())
})

test_that("blocks and additions reach Word from a loop in another folder", {
  skip_on_cran()
  withr::local_dir(withr::local_tempdir())
  dir.create("data")
  local_body <- function(name) {
    output <- structure(knitr::fig_path("", number = NULL),
      class = "hiddenherd_figures"
    )
    shown <- picture(name)
    shown$plot <- shown$plot + ggplot2::ggtitle(name)
    write_blocks(list(shown, numbers(2, name)), list(title = "A"), output)
  }
  writeLines(con = "child.Rmd", "`r local_body('Ash')`")
  writeLines(con = "two years.Rmd", c(
    "```{r, child = 'child.Rmd'}", "```",
    "```{r, include = FALSE}",
    "knitr::opts_knit$set(root.dir = normalizePath('data'))", "```",
    "```{r, echo = FALSE, results = 'asis'}",
    "for (name in c('Box', 'Elm')) cat(local_body(name))",
    "```", "", "Typed by hand.", "",
    "```{r, echo = FALSE}", "report_html(list(awkward, data.frame(awkward)))",
    "```"
  ))
  # The second document starts its numbers again.
  for (attempt in 1:2) {
    file <- rmarkdown::render("two years.Rmd", "word_document", quiet = TRUE)
  }
  expect_match(seen(file), "Typedbyhand.", fixed = TRUE)
  expect_equal(times(seen(file), unspaced(awkward)), 2)
  expect_equal(
    matches(seen(file), "(Figure|Table)[0-9][.]..."),
    paste0(c("Figure", "Table"), rep(c("1.Ash", "2.Box", "3.Elm"), each = 2))
  )
  parts <- utils::unzip(file, exdir = "parts")
  expect_length(unique(tools::md5sum(grep("png$", parts, value = TRUE))), 3)
})
