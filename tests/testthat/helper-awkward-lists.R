# Untidy synthetic line lists, through the reader, the counts and the report.

# The `cases` as they were typed, and the `truth`: each one's holding and year.
awkward_cases <- function() {
  size <- pick(1, 4, 25, 150)
  number <- sample(ceiling(size * pick(0.1, 1, 10)), size, TRUE)
  date <- as.Date("2019-12-25") + sample(pick(5, 400, 1200), size, TRUE)
  untidy <- function(x) {
    changed <- stats::runif(size) < pick(0, 0.2)
    ifelse(changed, pick(tolower(x), paste0(x, " ")), x)
  }
  truth <- data.frame(
    holding = sprintf("ZQ/%03d", number), year = format(date, "%Y")
  )
  counties <- c("Ynys M\u00f4n", "Fife", "A {b} *c*", "Kent, East", "Powys")
  style <- pick("%Y-%m-%d", "%d/%m/%Y")
  cases <- data.frame(
    holding = untidy(truth$holding),
    date = format(date, style),
    county = untidy(counties[number %% pick(1, 2, 5) + 1]),
    size = pick(50, 10 * number, 10 * (number - 1))
  )
  for (name in c("county", "size")) {
    cases[[name]][number %% 7 == pick(1, -1, -1)] <- NA
  }
  truth$holding[-1][stats::runif(size - 1) < pick(0, 0.1)] <- NA
  cases$holding[is.na(truth$holding)] <- NA
  census <- data.frame(
    holding = sprintf("ZQ/%03d", seq_len(ceiling(max(number) * pick(0.5, 9))))
  )
  names(census) <- pick("holding", "Holding")
  list(cases = cases, truth = truth, style = style, census = pick(NULL, census))
}

line_list_trial <- function() {
  made <- awkward_cases()
  path <- withr::local_tempfile(fileext = ".csv")
  lines <- utils::capture.output(utils::write.table(made$cases,
    sep = pick(",", ";", "\t"), na = pick("", "NA"), row.names = FALSE
  ))
  banner <- pick(NULL, c("Synthetic cases", ""))
  writeLines(c(banner, lines), path, sep = pick("\n", "\r\n"))
  counts <- case_counts(
    read_surveillance(path), "holding",
    date = "date", census = made$census
  )
  found <- rep(paste(toupper(counts$holding), counts$year), counts$cases)
  wanted <- do.call(paste, stats::na.omit(made$truth))
  list(counts = if (!identical(sort(found), sort(wanted))) "wrong")
}

report_trial <- function() {
  made <- awkward_cases()
  withr::local_dir(withr::local_tempdir())
  made$cases$date <- as.Date(made$cases$date, made$style)
  suppress <- pick(NULL, 3, 10)
  text <- report_body(made$cases,
    date = !!pick(NULL, "date"), census = made$census, suppress = suppress,
    by = pick(NULL, NULL, ~county)
  )
  answer <- sub("## Annex.*", "", text)
  # Counts of holdings, in a sentence or a table.
  pattern <- "(?<=found )[0-9]+|(?<=\\|)[0-9](?=\\|)"
  found <- regmatches(answer, gregexpr(pattern, answer, perl = TRUE))[[1]]
  list(
    words = regmatches(answer, regexpr("\\b(NA|NaN|Inf|NULL)\\b", answer)),
    blank = if (grepl("&#91;number", text)) "a number left blank",
    named = if (grepl("ZQ&", text, ignore.case = TRUE)) "a holding",
    shown = intersect(found, seq_len(max(suppress, 1) - 1))
  )
}
