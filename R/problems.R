# A problem is data: a code and its details. Its words are in its record.

# A list of one, named by the code, so that problems can be joined by c().
problem <- function(code, ...) {
  stats::setNames(list(list(code = code, ...)), code)
}

# The `field` of a problem's record as a phrase, which has the problem's facts.
problem_phrase <- function(p, field = "text") {
  words <- lookup(problem_records, p$code)[[field]]
  if (!is.function(words)) {
    return(phrase(words))
  }
  words <- words(p)
  if (is.character(words)) words[] <- gsub("\n +", " ", words)
  as_phrase(words)
}

problem_words <- function(problem) phrase_text(problem_phrase(problem))

problem_texts <- function(problems) {
  unlist(lapply(problems, problem_words), use.names = FALSE)
}

report_problems <- function(problems) {
  for (each in problems) {
    record <- lookup(problem_records, each$code)
    if (is.null(record$class)) next
    raise_plain(
      record$kind, record$class,
      c(problem_phrase(each), problem_phrase(each, "advice"))
    )
  }
}

# Adds a problem to those of an estimate's strata where it `applies`. A detail
# may differ between them, and is evaluated only if it is needed.
flag <- function(estimate, code, applies = TRUE, ...) {
  if (any(applies, na.rm = TRUE)) {
    applies <- rep_len(applies & !is.na(applies), length(estimate$observed))
    estimate$problems <- c(
      estimate$problems, problem(code, applies = applies, ...)
    )
  }
  estimate
}

# Passes a fit's problems on to the estimates that they bear on.
inherit_problems <- function(estimate, problems, undefined) {
  for (each in problems) {
    on <- lookup(problem_records, each$code)$on
    applies <- on == "all" | undefined == (on == "undefined")
    estimate <- do.call(flag, c(list(estimate, applies = applies), each))
  }
  estimate
}

problem_notes <- function(estimate) {
  note <- rep(NA_character_, length(estimate$observed))
  for (each in estimate$problems) {
    note <- add_note(note, each$applies, problem_words(each))
  }
  note
}

# `text` is evaluated only if it is needed.
add_note <- function(note, applies, text) {
  note <- rep_len(note, length(applies))
  applies <- which(applies)
  if (length(applies) > 0) {
    text <- rep_len(text, length(note))[applies]
    before <- note[applies]
    note[applies] <- ifelse(is.na(before), text, paste(before, text))
  }
  note
}
