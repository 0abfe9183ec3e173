# The checks of the data, and the annex that follows them.

checks_section <- function(found, said, tables) {
  checks <- attr(found$holdings, "checks")
  checks <- checks[checks$detail != "No census was given.", ]
  used <- c(found$by, found$params$area, all.vars(found$params$covariates))
  used <- intersect(used, names(found$holdings))
  blank <- is.na(found$holdings[used])
  weight <- report_weights(found$holdings, found$params)
  check <- c(plain_words(checks$check), sprintf("Records with no %s", used))
  count <- c(checks$count, colSums(blank * weight, na.rm = TRUE))
  shown <- format_count(count)
  if (found$params$suppress > 1) shown <- ifelse(count > 0, "some", "none")
  said <- safe_messages(said, found$params, tables)
  c(
    "## Data checks",
    if (length(check) > 0) {
      md_table(list(Check = check, Found = shown), "Checks of the records.")
    },
    if (length(said) == 0) {
      "Reading and analysing the records raised no queries."
    } else {
      "The annex lists the queries that reading and analysing them raised."
    },
    "## Annex",
    if (length(said) > 0) c("### Queries", md_list(said))
  )
}

annex_table <- function(result, caption) {
  notes <- marked_notes(result$note)
  columns <- c(result_display(result)$columns, notes$column)
  # With these, the table is too wide for a page of Word.
  columns[c("observed", "hidden", "completeness")] <- NULL
  c(
    md_table(columns, caption, length(label_columns(result)) + 1),
    if (length(notes$text) > 0) md_list(plain_words(notes$text))
  )
}

annex_section <- function(found, figure) {
  code <- unlist(lapply(found$code, deparse, width.cutoff = 50))
  code <- unlist(strsplit(code, "[\r\n]"))
  c(
    "### Method",
    md_text(paste(
      "Holdings with one case and with two show how many had none. The lower",
      "end of the range takes missed holdings to be alike, as Chao's estimator",
      "does. The upper end lets their rates differ, up to a squared",
      "coefficient of variation of 2. The likely figure takes the middle value."
    )),
    if (found$params$suppress > 1) {
      paste0(
        "Counts below ", found$params$suppress, " are withheld, with the ",
        "other estimators and diagnostics, from which they could be worked out."
      )
    } else {
      c("### Other estimators", annex_table(
        found$estimates, "Other estimators. Their limits show chance alone."
      ))
    },
    if (NROW(found$ratios) > 0) {
      figure(plot(found$ratios), paste(
        "Ratios of neighbouring frequencies. If they rise with the count,",
        "rates differ between holdings."
      ), 4)
    },
    if (!is.null(found$adjusted)) covariate_tables(found),
    "### Code",
    md_text(paste0(
      "Made with hiddenherd ", utils::packageVersion("hiddenherd"), " and R ",
      getRversion(), ". Run it in the folder that holds the data."
    )),
    paste0("    ", code, collapse = "\n")
  )
}

covariate_tables <- function(found) {
  effects <- tidy(found$fit, TRUE, found$params$level, exponentiate = TRUE)
  effects <- effects[effects$term != "(Intercept)", ]
  figures <- effects[c("estimate", "conf.low", "conf.high")]
  names(figures) <- c("Rate ratio", "Lower", "Upper")
  c(
    "### Characteristics of holdings",
    md_table(c(
      list(Term = sub("^addNA\\((.*)\\)", "\\1 ", effects$term)),
      lapply(figures, formatC, digits = 3, format = "g")
    ), "Effects on the rate of cases, from Zelterman's regression."),
    annex_table(found$adjusted, "Zelterman's estimates, allowing for these.")
  )
}
