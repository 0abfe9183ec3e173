# The layout that every kind of report shares.

# The title, and the details that stand under it.
front_matter <- function(shown) {
  front <- shown$front
  dates <- front$dates
  years <- shown$periods$when[!is.na(shown$periods$when)]
  period <- if (!all(is.na(dates))) {
    ends <- paste(c("from", "to"), date_text(dates))[!is.na(dates)]
    sub("^from (.* to )", "\\1", sentences(ends))
  } else if (length(shown$about$periods) > 0) {
    paste(
      shown$about$periods[c(1, length(shown$about$periods))], collapse = " to "
    )
  } else if (length(years) > 0) {
    paste(unique(year_text(range(years), shown$about)), collapse = " to ")
  }
  topic <- paste(c(front$disease, front$place), collapse = " in ")
  subject <- shown$about$say(shown$about$subject)
  list(
    title = front$title %||% capitalised(
      if (nzchar(topic)) paste0(topic, ": ", subject) else subject
    ),
    author = front$author,
    details = c(
      Disease = front$disease, Place = front$place, "Period covered" = period,
      Author = front$author, Date = date_text(Sys.Date()),
      Source = front$source %||% front$file
    )
  )
}

# `answer` and `change` are paragraphs, `caveats` are sentences in order of
# weight, and `tables` and `method` are lists of blocks.
report_pages <- function(shown, answer, change, figure, caveats, tables,
                         method) {
  further <- if (length(caveats) > 3) {
    list(block_heading("Further cautions"), block_list(caveats[-(1:3)]))
  }
  body <- c(tables, further)
  Filter(length, c(
    list(
      if (shown$front$synthetic) {
        block_text("These data are synthetic: every record is invented.")
      },
      block_heading("The answer"), block_text(answer), figure,
      block_heading("Is it getting better?"), block_text(change),
      block_heading("What could make this wrong"),
      block_list(utils::head(caveats, 3)), block_page_break()
    ),
    body, if (length(body) > 0) list(block_page_break()),
    annex_blocks(shown, method)
  ))
}

# The annex, which is for a reviewer. `method` are its first blocks.
annex_blocks <- function(shown, method) {
  queries <- unique(unlist(shown$queries))
  c(
    list(block_heading("Annex"), block_heading("Method", 2)), method,
    if (length(shown$promise) > 0) {
      list(block_heading("Small counts", 2), block_text(shown$promise))
    },
    if (length(queries) > 0) {
      list(block_heading("Queries", 2), block_list(queries))
    },
    list(
      block_heading("Code", 2),
      block_text(paste0(
        "These calls give every estimate, before it is rounded to two figures ",
        "(limits outwards) or an area's range is cut. ",
        "They ran with hiddenherd ",
        utils::packageVersion("hiddenherd"), " and R ", getRversion(), "."
      )),
      block_code(shown$code$lines)
    )
  )
}
