#' The 1997-1998 abattoir survey of scrapie in Great Britain
#'
#' Apparently healthy sheep, by age class and by the tests that they had. The
#' table sums to 2,699 animals, though the paper's text implies 2,737.
#'
#' @format A data frame of 18 rows:
#' * `group`, the combination of tests, 1 to 4;
#' * `age_from` and `age_to`, the age class in years;
#' * `sampled`, the animals;
#' * `histopathology`, `saf` (scrapie-associated fibrils), `brain_ihc` and
#'   `tonsil_ihc` (immunohistochemistry), the positives on each test, or `NA`
#'   where it was not used.
#' @source Table 1 of Gubbins, Simmons, Sivam, Webb and Hoinville (2003),
#'   Proceedings of the Royal Society B.
#' @family data sets
#' @examples
#' colSums(abattoir_1998[-(1:3)], na.rm = TRUE)
"abattoir_1998"

#' The age structure of the national sheep flock of Great Britain
#'
#' @format A data frame of 11 rows: `age_from` and `age_to` in years, and the
#'   `share` of the flock. The published last class is open; here it ends at 11.
#' @source Table 2 of Gubbins, Simmons, Sivam, Webb and Hoinville (2003),
#'   Proceedings of the Royal Society B.
#' @family data sets
#' @examples
#' with(gb_flock_ages, sum(share * (age_from + age_to) / 2))
"gb_flock_ages"
