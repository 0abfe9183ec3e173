shipped <- function(name) system.file("extdata", name, package = "hiddenherd")

# A report as a web page.
report <- function(data, ...) {
  output <- withr::local_tempfile(fileext = ".html")
  suppressMessages(surveillance_report(data, output, ...))
  paste(readLines(output, encoding = "UTF-8"), collapse = "\n")
}

without_entities <- function(text) {
  marks <- c(lt = "<", gt = ">", quot = "\"", "#39" = "'", amp = "&")
  for (name in names(marks)) {
    text <- gsub(paste0("&", name, ";"), marks[[name]], text, fixed = TRUE)
  }
  text
}

# What a reader sees of a web page.
words_of <- function(page) {
  text <- gsub("(?s)<head>.*</head>|<[^>]*>", " ", page, perl = TRUE)
  without_entities(gsub("[\\s\u00a0]+", " ", text, perl = TRUE))
}

page_one <- function(page) words_of(sub("<div style=\"break-after.*", "", page))

before_annex <- function(page) sub(" Annex .*", "", words_of(page))

# Runs the code of a report's annex, and returns what it made.
rerun <- function(page, data = NULL) {
  code <- sub("(?s).*<pre><code>(.*?)</code></pre>.*", "\\1", page, perl = TRUE)
  made <- list2env(list(data = data), parent = parent.frame())
  suppressWarnings(suppressMessages(
    eval(str2expression(without_entities(code)), made)
  ))
  made
}

# All that a report would hold: its text, its tables and its pictures' data.
contents <- function(data, ...) {
  unwritten <- surveillance_report
  environment(unwritten) <- list2env(parent = environment(unwritten), list(
    check_report_output = function(...) NULL,
    write_blocks = function(blocks, ...) blocks
  ))
  blocks <- suppressWarnings(suppressMessages(unwritten(data, ...)))
  lapply(blocks, function(block) replace(block, "plot", list(block$plot$data)))
}

table_in <- function(blocks, heading) {
  Find(function(x) heading %in% names(x$columns), blocks)$columns
}
