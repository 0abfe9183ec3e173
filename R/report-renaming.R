# The agency's own words, in place of ours and of its columns' names.

# The words that may be renamed. A noun is given in the plural.
report_nouns <- c("holdings", "animals", "herds", "cases", "pools", "streams")
report_terms <- c(
  report_nouns, sub("s$", "", report_nouns), "infected", "affected", "infection"
)

check_words <- function(words) {
  if (is.list(words)) words <- unlist(words)
  usable <- is.character(words) && rlang::is_dictionaryish(words) &&
    all(grepl("\\S", words))
  if (length(words) > 0 && !usable) {
    refuse_argument(
      "words", "named text, such as c(holdings = \"flocks\")", words
    )
  }
  words %||% character()
}

singular <- function(noun) {
  rules <- c(
    "(premises|species|series|ss|us)$" = "\\1", "([^aeiou])ies$" = "\\1y",
    "(ch|sh|x|ss|[^h]o)es$" = "\\1", "lves$" = "lf", "s$" = ""
  )
  rule <- Find(function(pattern) grepl(pattern, noun), names(rules))
  if (is.null(rule)) noun else sub(rule, rules[[rule]], noun)
}

# What each of our words becomes, with the forms that the user's `words` imply.
word_swaps <- function(words) {
  swaps <- as.list(words[names(words) %in% report_terms])
  if (!is.null(swaps[["holdings"]])) {
    swaps[["herds"]] <- swaps[["herds"]] %||% swaps[["holdings"]]
    swaps[["herd"]] <- swaps[["herd"]] %||%
      if (is.na(words["herds"])) swaps[["holding"]]
  }
  for (noun in intersect(report_nouns, names(swaps))) {
    one <- sub("s$", "", noun)
    swaps[[one]] <- swaps[[one]] %||% singular(swaps[[noun]])
  }
  if (!is.null(swaps[["infected"]])) {
    swaps[["infection"]] <- swaps[["infection"]] %||% "the condition"
  }
  unlist(swaps)
}

# Gives `shown` two functions. `say` renames our words in any text, and `name`
# words a column's name. The user's own labels are never changed.
with_words <- function(shown, words, columns) {
  unknown <- setdiff(names(words), c(report_terms, columns))
  if (length(unknown) > 0) {
    raise_error("argument", c(
      "{.arg words} names {.val {unknown}}, which is no column and no word
       of ours.",
      i = "Ours are {.val {report_terms}}."
    ))
  }
  shown$about$name <- function(x) {
    unname(ifelse(x %in% names(words), words[x], gsub("_", " ", x)))
  }
  labels <- c(words, shown$front, lapply(Filter(is.data.frame, shown),
    function(x) {
    x[
      names(x) %in% c(
        "group", "area", "stream", "label", "test", "level", "against"
      )
    ]
  }), list(shown$about$name(setdiff(columns, report_terms))))
  labels <- as.character(unlist(labels))
  shown$about$say <- renamer(word_swaps(words), c(labels, capitalised(labels)))
  shown
}

# A function that makes the `swaps` in one pass, but not in code or in any of
# the phrases that are `kept`.
renamer <- function(swaps, kept) {
  if (length(swaps) == 0) {
    return(identity)
  }
  ours <- paste0(
    "(?<![\\w$])(?:(?i:(an?) )?((?i:", paste(names(swaps), collapse = "|"),
    ")))\\b"
  )
  kept <- unique(one_line(kept[grepl(ours, kept, perl = TRUE)]))
  kept <- kept[!fold_case(kept) %in% names(swaps)]
  kept <- gsub(
    "([[:punct:]])", "\\\\\\1", kept[order(-nchar(kept))], perl = TRUE
  )
  skipped <- paste(c("`[^`]*`", kept), collapse = "|")
  pattern <- paste0("(?:", skipped, ")(*SKIP)(*FAIL)|", ours)
  swap <- function(found) {
    word <- unname(swaps[fold_case(sub(".* ", "", found))])
    vowel <- grepl("^(?!e[uw]|uni|one)[aeiou]", fold_case(word), perl = TRUE)
    article <- ifelse(vowel, "an ", "a ")
    word <- paste0(ifelse(grepl(" ", found), article, ""), word)
    ifelse(grepl("^[A-Z]", found), capitalised(word), word)
  }
  function(text) {
    text[] <- one_line(text)
    places <- gregexpr(pattern, text, perl = TRUE)
    regmatches(text, places) <- lapply(regmatches(text, places),
      function(found) {
      as.character(swap(found))
    })
    text
  }
}

renamed_blocks <- function(blocks, say) {
  lapply(blocks, function(block) {
    prose <- intersect(c("text", "items", "caption", "alt"), names(block))
    block[prose] <- lapply(block[prose], say)
    if (block$type == "table") {
      names(block$columns) <- say(names(block$columns))
      if (names(block$columns)[1] == "Finding") {
        block$columns[[1]] <- say(block$columns[[1]])
      }
    }
    block
  })
}
