# When two labels, codes or labelled values are the same.

# Any column as text. A code is written in full, even if factor() or paste() has
# already made "5e+05" of it.
label_text <- function(x) {
  x <- clean_column(x)
  if (is.numeric(x)) {
    return(number_as_text(x))
  }
  on_distinct(as.character(x), function(x) in_full(as_utf8(x), "[+]"))
}

# Undoes R's scientific notation, where the exponent has this `sign`.
in_full <- function(text, sign) {
  pattern <- paste0("^-?[0-9]([.,][0-9]+)?e", sign, "[0-9]{2}$")
  short <- grep(pattern, text, perl = TRUE, useBytes = TRUE)
  if (length(short) > 0) {
    text[short] <- number_as_text(chartr(",", ".", text[short]))
  }
  text
}

# The key of each value. Values are the same if their keys are, whatever their
# type, case, spaces or Unicode form. An empty label has the key NA.
comparable <- function(x) {
  on_distinct(label_text(x), function(text) {
    key <- label_key(text)
    replace(key, key %in% "", NA)
  })
}

# match() by key. Where `table` keeps several spellings of a key apart, as it
# may the genotypes "AA" and "Aa", only the same spelling matches.
match_labels <- function(x, table) {
  x <- label_text(x)
  table <- label_text(table)
  place <- match(x, table, incomparables = NA)
  loose <- which(is.na(place) & !is.na(x))
  if (length(loose) > 0) {
    keys <- comparable(table)
    shared <- keys[duplicated(keys) & !duplicated(table)]
    place[loose] <- match(
      comparable(x[loose]), keys, incomparables = c(shared, NA)
    )
  }
  place
}

# The keys of `ours` and then of `theirs`, for a join. Spellings stay apart if
# `ours` has several, or if they are short codes and `theirs` has several.
joint_keys <- function(ours, theirs) {
  text <- plain_text(c(label_text(ours), label_text(theirs)))
  keys <- comparable(text)
  in_ours <- seq_along(text) <= length(ours)
  several <- function(side) {
    each <- keys[side][!duplicated(text[side])]
    each[duplicated(each) & !is.na(each)]
  }
  short_in_theirs <- !in_ours & is_short_code(text)
  apart <- keys %in% c(several(in_ours), several(short_in_theirs))
  replace(keys, apart, text[apart])
}

value_labels_of <- function(x) attr(x, "labels", exact = TRUE)

# A labelled value may be given by its code or by its label. This gives `x` by
# the other of the two, if more of its values are then among the `known` ones.
recode_like <- function(x, known, labels) {
  if (length(labels) == 0) {
    return(x)
  }
  codes <- label_text(unname(labels))
  text <- label_text(x)
  swap <- function(from, to) {
    place <- match_labels(text, from)
    ifelse(is.na(place), text, to[place])
  }
  forms <- list(x, swap(codes, names(labels)), swap(names(labels), codes))
  found <- vapply(forms, function(form) {
    sum(!is.na(match_labels(unique(form), unique(known))))
  }, 0)
  forms[[which.max(found)]]
}

values_text <- function(values) {
  values <- unique(values)
  list_text(if (is.numeric(values)) {
    replace(label_text(values), is.nan(values), "NaN")
  } else {
    encodeString(as.character(values), quote = "\"")
  })
}

# In a template, these say what type of fact the values are.
identifiers_text <- function(identifiers) values_text(identifiers)
labels_text <- function(labels) values_text(labels)
