# A phrase keeps the package's own words apart from the facts that they tell, so
# that it can be said again with some facts withheld. It is a list of lines, and
# c() joins phrases. A fact has a `type`, a `value`, and what is `shown` for it.

# A value in a template takes its type from the function that words it. Text in
# one of the `label_styles`, as in {.var {name}}, is a label. A "value" is
# quoted from the user's data, and so may be an identifier. Anything else has
# the type "untyped", unless typed() gives it one.
fact_types <- c(
  counted = "count", format_count = "count", rows_text = "rows",
  cells_text = "cells", values_text = "value", identifiers_text = "identifier",
  labels_text = "label", format_size = "estimate", format_percent = "estimate",
  format_p = "estimate", format_figure = "estimate", format_share = "estimate"
)
label_styles <- c("var", "arg", "field", "code", "fn", "pkg")

# The `type` is written out in the template: one of those above, "position" for
# the bare number of a row, or "words" for the package's text, which is no fact.
typed <- function(x, type) x

# `templates` are text with R code in braces, which is evaluated in `env`. Only
# a phrase with `markup` may use cli's styles and plurals, which are slow.
phrase <- function(templates, env = parent.frame(), markup = FALSE) {
  lapply(templates, function(template) {
    parsed <- parse_template(template)
    fixed <- if (markup) parsed$fixed else parsed$unwrapped
    new_line(fixed, lapply(parsed$slots, capture_fact, env), markup)
  })
}

# The `fixed` text comes before, between and after the facts.
new_line <- function(fixed, facts, markup = FALSE) {
  line <- list(fixed = fixed, facts = facts, markup = markup)
  `oldClass<-`(line, "hiddenherd_line")
}

is_phrase <- function(x) {
  is.list(x) && length(x) > 0 && inherits(x[[1]], "hiddenherd_line")
}

# Lines of finished text become lines that are one untyped fact.
as_phrase <- function(lines) {
  lapply(lines, function(line) {
    if (is.list(line)) {
      return(line)
    }
    fact <- list(type = "untyped", value = line, shown = line)
    new_line(c("", ""), list(fact))
  })
}

parsed_templates <- new.env()

# The `slots` of a template, which hold code, and the `fixed` text around them.
parse_template <- function(template) {
  key <- paste0("template ", template)
  if (is.null(parsed_templates[[key]])) {
    found <- gregexpr("[{][^.?{}][^{}]*[}]", template, perl = TRUE)
    code <- regmatches(template, found)[[1]]
    fixed <- regmatches(template, found, invert = TRUE)[[1]]
    before <- Reduce(paste0, fixed, accumulate = TRUE)[seq_along(code)]
    parsed_templates[[key]] <- list(
      fixed = fixed, unwrapped = gsub("\n +", " ", fixed),
      slots = unname(Map(parse_slot, code, before))
    )
  }
  parsed_templates[[key]]
}

parse_slot <- function(code, before) {
  code <- str2lang(code)[[2]]
  style <- regmatches(before, regexec("[{][.]([a-z]+) [^{}]*$", before))[[1]][2]
  list(code = code, type = code_type(code), style = style)
}

code_type <- function(code) {
  name <- if (is.call(code)) deparse1(code[[1]]) else "none"
  switch(name,
    typed = code[[3]],
    list_text = code_type(code[[2]]),
    "if" = {
      branches <- vapply(as.list(code)[-(1:2)], is.character, NA)
      if (all(branches)) "words" else "untyped"
    },
    if (name %in% names(fact_types)) fact_types[[name]] else "untyped"
  )
}

capture_fact <- function(slot, env) {
  code <- slot$code
  type <- slot$type
  if (type %in% c("untyped", "words")) {
    shown <- value <- eval(code, env)
  } else {
    # The fact is the first argument of the function that words it.
    value <- eval(code[[2]], env)
    code[2] <- list(call("quote", value))
    shown <- eval(code, env)
  }
  if (type == "untyped") {
    if (slot$style %in% label_styles && is.character(value)) type <- "label"
    if (slot$style %in% "val") type <- "value"
  }
  fact <- list(type = type, value = value, shown = shown, style = slot$style)
  if (is.call(code) && identical(code[[1]], quote(counted))) {
    fact$noun <- if (length(code) > 2) eval(code[[3]], env) else "holding"
  }
  fact
}

# The facts of a phrase, with those of any phrase within it.
phrase_facts <- function(phrase) {
  found <- list()
  for (line in phrase) {
    for (fact in unclass(line)$facts) {
      if (is_phrase(fact$value)) {
        found <- c(found, phrase_facts(fact$value))
      } else if (fact$type != "words") {
        found <- c(found, list(fact[c("type", "value")]))
      }
    }
  }
  found
}

# The text of each line. `withhold` is a function that says, of each fact, if it
# is to be left unsaid. A fact that is a vector gives a plain line several
# texts.
phrase_text <- function(phrase, withhold = NULL) {
  c(character(), unlist(lapply(phrase, function(line) {
    line <- unclass(line)
    if (line$markup) {
      filled <- cli_template(list(line), withhold)
      text <- cli::format_inline(filled$message, .envir = filled$env)
      return(gsub("\n +", " ", cli::ansi_strip(text)))
    }
    text <- line$fixed[1]
    for (k in seq_along(line$facts)) {
      shown <- shown_fact(line$facts[[k]], withhold)
      text <- paste0(text, shown, line$fixed[k + 1])
    }
    text
  })))
}

shown_fact <- function(fact, withhold) {
  if (is_phrase(fact$value)) {
    text <- phrase_text(fact$value, withhold)
    return(if (length(fact$value) > 1) paste(text, collapse = " ") else text)
  }
  if (is.null(withhold) || fact$type == "words" || !withhold(fact)) {
    return(fact$shown)
  }
  text <- switch(fact$type,
    count = paste0("some", if (length(fact$noun)) paste0(" ", fact$noun, "s")),
    rows = ,
    cells = paste("some", fact$type),
    "[withheld]"
  )
  structure(text, withheld = TRUE)
}

# A phrase as the `message` and the `env` that cli's functions take.
cli_template <- function(phrase, withhold = NULL) {
  shown <- list()
  message <- vapply(phrase, function(line) {
    slots <- vapply(line$facts, function(fact) {
      value <- shown_fact(fact, withhold)
      shown <<- c(shown, list(value))
      # A noun in the singular would give away a count of one.
      plural <- isTRUE(attr(value, "withheld")) && is.na(fact$style)
      paste0("{shown[[", length(shown), "]]}", if (plural) "{cli::qty(2)}")
    }, "")
    paste0(line$fixed, c(slots, ""), collapse = "")
  }, "")
  list(message = message, env = list2env(list(shown = shown), NULL, baseenv()))
}
