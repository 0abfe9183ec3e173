# What the annex of a report on holdings says of the method.

holdings_method <- function(shown) {
  changes <- !is.null(shown$trend) && !shown$about$doubt
  c(
    list(block_text(sentences(
      if (shown$about$control == "anchor") {
        "The holdings that the survey was first to find show how many no other
         stream had found."
      } else if (has_streams(NULL, shown)) {
        "The holdings that one stream found, and those that two found, show how
         many none found."
      } else {
        "The holdings with one case and with two show how many had none."
      },
      shown$about$assumption,
      if (shown$about$control != "anchor") {
        c("The central estimate is at the middle of those assumptions.",
          if (changes) {
          "Changes take it to be the same in each year, and so are surer than
           the totals."
        })
      }
    ))),
    if (shown$about$doubt) {
      list(unit_table(shown$periods, shown$about, paste(
        "Ranges that hold only if finding a holding changes nothing. These",
        "records suggest that it does, so do not quote them."
      )))
    },
    other_blocks(shown), effect_blocks(shown)
  )
}

other_blocks <- function(shown) {
  x <- shown$others
  if (all(x$withheld)) {
    return(NULL)
  }
  about <- shown$about
  names <- c(
    chao = "Chao", zelterman = "Zelterman", log_linear = "Independent streams",
    bounded = paste(
      "The range,", if (about$adjusted) "ignoring" else "allowing for",
      column_words(about$covariates, about)
    )
  )
  label <- paste0(x$group, ifelse(nzchar(x$group), ": ", ""), names[x$method])
  list(
    block_heading("Other estimates", 2),
    block_text(sentences(
      if (has_streams(NULL, shown)) {
        "The usual model takes the streams to be independent. It is lower than"
      } else {
        "Chao's and Zelterman's estimators are usually lower than"
      },
      "the central estimate, because the holdings that were missed are taken to
       be no harder to find than those that were found once or twice. Such
       limits allow for chance alone, and on real data they often miss the
       truth."
    )),
    block_table(list(
      Method = label, Estimate = cell_text(central_text(x), x$withheld),
      Limits = cell_text(range_text(x), x$withheld)
    ), paste0("Affected holdings", lead_year(shown), ", by other methods."))
  )
}

effect_blocks <- function(shown) {
  x <- shown$effects
  figure <- function(x) replace(format_figure(x), !is.finite(x), NA)
  if (!all(x$withheld)) {
    limits <- span_text(figure(x$conf.low), figure(x$conf.high))
    list(block_table(list(
      Term = x$term, "Rate ratio" = cell_text(figure(x$estimate), FALSE),
      Limits = cell_text(limits, FALSE)
    ), paste0(
      "Effects on a holding's rate of cases", lead_year(shown),
      ", from Chao's regression."
    )))
  }
}
