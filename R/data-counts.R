#' Holdings by number of notified scrapie cases, 2002-2004
#'
#' How many holdings in Great Britain had one, two or more cases of clinical
#' scrapie in the Scrapie Notifications Database (SND) in each year. Affected
#' holdings that notified no case do not appear.
#'
#' Every confirmed case was first a reported one, so the two definitions
#' overlap. Analyse each year and definition on its own.
#'
#' @section The inferred split of the last class:
#' `snd_counts_inferred` divides the class `"8+"` into 8, 9, 10 and `"11+"`, for
#' estimators such as ACE that use every frequency up to ten cases. **The split
#' is inferred, not published.** The rows for one to seven cases are as printed.
#'
#' Table 4 of the source gives three estimates that depend on the unprinted
#' frequencies: the homogeneous coverage estimate, ACE and ACE1. With their
#' confidence limits, that makes nine figures for each year and definition.
#' All nine were recomputed for every possible division of the `"8+"` holdings,
#' and the closest division was kept.
#'
#' In five of the six series the inferred split gives all nine figures to
#' within 0.6, and the runner-up misses by at least 1.6. Confirmed cases in
#' 2004 are less certain, because their ACE1 limits are misprinted. There the
#' inferred split misses by 1.1 and the runner-up by 1.9.
#'
#' As the inferred split was chosen to fit those estimates, reproducing them
#' from it is not an independent check.
#'
#' @format `snd_counts` has 48 rows, and `snd_counts_inferred` 66, of 4 columns:
#' * `year` (integer): 2002, 2003 or 2004.
#' * `definition` (character): `"reported"` counts suspected cases, and
#'   `"confirmed"` only those that were confirmed.
#' * `cases` (character): cases on a holding, from `"1"` to `"7"`, or `"8+"` for
#'   eight or more.
#' * `holdings` (integer): the number of holdings with that many cases.
#' @source Table 3 of Böhning and Del Rio Vilas (2008), *Journal of
#'   Agricultural, Biological, and Environmental Statistics* 13, 1-22.
#' @family data sets
#' @examples
#' xtabs(holdings ~ year + cases + definition, snd_counts)
#' xtabs(holdings ~ year + cases + definition, snd_counts_inferred)
"snd_counts"

#' @rdname snd_counts
#' @format NULL
"snd_counts_inferred"

#' Holdings by number of cases in the Compulsory Scrapie Flocks Scheme
#'
#' Confirmed cases of classical scrapie on 118 holdings in Great Britain during
#' the first year of testing under the Compulsory Scrapie Flocks Scheme (CSFS),
#' April 2005 to April 2006. Each count includes the index case, which brought
#' the holding into the scheme. The authors left out seven further holdings on
#' which testing found atypical scrapie.
#'
#' The three sets of sources are nested, with 118, 113 and 95 holdings. Analyse
#' each on its own: adding them counts most holdings three times.
#'
#' @format A data frame with 24 rows and 3 columns:
#' * `sources` (character): `"SND+FS+AS"`, `"SND+FS"` or `"SND"`. A holding is
#'   included if one of these found its index case: the Scrapie Notifications
#'   Database (SND), the fallen stock survey (FS) or the abattoir survey (AS).
#' * `cases` (character): cases on a holding, from `"1"` to `"7"`, or `"8+"` for
#'   eight or more.
#' * `holdings` (integer): the number of holdings with that many cases.
#' @source Table 3 of Del Rio Vilas and Böhning (2008), *Preventive Veterinary
#'   Medicine* 85, 253-266.
#' @family data sets
#' @examples
#' xtabs(holdings ~ sources + cases, csfs_counts)
"csfs_counts"
