#' Holdings by number of notified scrapie cases, 2002-2004
#'
#' How many holdings in Great Britain had one, two or more cases of clinical
#' scrapie in the Scrapie Notifications Database (SND) in each year. Affected
#' holdings that notified no case do not appear.
#'
#' Every confirmed case was first a reported one, so the two definitions
#' overlap. Analyse each year and definition on its own.
#'
#' @format A data frame with 48 rows and 4 columns:
#' \describe{
#'   \item{year}{Integer: 2002, 2003 or 2004.}
#'   \item{definition}{Character: `"reported"` counts suspected cases, and
#'     `"confirmed"` only those that were confirmed.}
#'   \item{cases}{Character: cases on a holding, from `"1"` to `"7"`, or `"8+"`
#'     for eight or more.}
#'   \item{holdings}{Integer: the number of holdings with that many cases.}
#' }
#' @source Table 3 of Böhning and Del Rio Vilas (2008), *Journal of
#'   Agricultural, Biological, and Environmental Statistics* 13, 1-22.
#' @family data sets
#' @examples
#' xtabs(holdings ~ year + cases + definition, snd_counts)
"snd_counts"

#' Notified scrapie cases, with an inferred split of the last class
#'
#' [snd_counts] with the class `"8+"` divided into 8, 9, 10 and `"11+"`, for
#' estimators such as ACE that use every frequency up to ten cases. **The split
#' is inferred, not published.** The rows for one to seven cases are as printed.
#'
#' @section How the split was inferred:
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
#' @format A data frame with 66 rows and the 4 columns of [snd_counts]. `cases`
#'   runs from `"1"` to `"10"`, then `"11+"`; `holdings` is inferred for the
#'   last four of these classes.
#' @source Inferred from Tables 3 and 4 of Böhning and Del Rio Vilas (2008),
#'   *Journal of Agricultural, Biological, and Environmental Statistics* 13,
#'   1-22.
#' @family data sets
#' @examples
#' inferred <- subset(snd_counts_inferred, cases %in% c(8:10, "11+"))
#'
#' # The inferred classes add up to the published "8+" class.
#' aggregate(holdings ~ definition + year, inferred, sum)
#' subset(snd_counts, cases == "8+")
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
#' \describe{
#'   \item{sources}{Character: `"SND+FS+AS"`, `"SND+FS"` or `"SND"`. A holding
#'     is included if one of these found its index case: the Scrapie
#'     Notifications Database (SND), the fallen stock survey (FS) or the
#'     abattoir survey (AS).}
#'   \item{cases}{Character: cases on a holding, from `"1"` to `"7"`, or `"8+"`
#'     for eight or more.}
#'   \item{holdings}{Integer: the number of holdings with that many cases.}
#' }
#' @source Table 3 of Del Rio Vilas and Böhning (2008), *Preventive Veterinary
#'   Medicine* 85, 253-266.
#' @family data sets
#' @examples
#' xtabs(holdings ~ sources + cases, csfs_counts)
"csfs_counts"
