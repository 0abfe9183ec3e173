# Installation, shared by the scripts in this folder. Base R only, because it
# runs before anything else is installed.

# Compilers and package managers are noisy, so their output is shown only when
# they fail.
run_quietly <- function(command, args, env = character()) {
  log <- tempfile(fileext = ".log")
  status <- system2(command, shQuote(args), log, log, env = env)
  if (status != 0 && file.exists(log)) writeLines(readLines(log, warn = FALSE))
  status == 0
}

# Packages under the given DESCRIPTION fields, as minimum versions by name.
dependencies <- function(root, fields) {
  listed <- read.dcf(file.path(root, "DESCRIPTION"), fields)
  entries <- as.character(unlist(strsplit(listed[!is.na(listed)], ",")))
  entries <- gsub("[[:space:]]", "", entries)
  versions <- sub(".*>=(.*)\\)", "\\1", entries)
  versions[!grepl(">=", entries, fixed = TRUE)] <- "0.0"
  names(versions) <- sub("\\(.*", "", entries)
  versions[!names(versions) %in% c("R", "")]
}

# Loads nothing: a loaded package could not be replaced by a newer one.
unmet <- function(wanted) {
  met <- vapply(seq_along(wanted), function(i) {
    package <- names(wanted)[[i]]
    nzchar(system.file(package = package)) &&
      utils::packageVersion(package) >= wanted[[i]]
  }, logical(1))
  unique(names(wanted)[!met])
}

any_version <- function(packages) {
  stats::setNames(rep("0.0", length(packages)), packages)
}

can_write <- function(folder) {
  probe <- tempfile(tmpdir = folder)
  dir.create(probe, showWarnings = FALSE) && unlink(probe, TRUE) == 0
}

prepare_installation <- function() {
  if (!can_write(.libPaths()[[1]])) {
    own <- strsplit(Sys.getenv("R_LIBS_USER"), .Platform$path.sep)[[1]][1]
    dir.create(own, showWarnings = FALSE, recursive = TRUE)
    if (!can_write(own)) {
      stop("No R library is writable. Set R_LIBS_USER to a folder that is.",
        call. = FALSE
      )
    }
    .libPaths(c(own, .libPaths()))
  }
  Sys.setenv(R_LIBS = paste(.libPaths(), collapse = .Platform$path.sep))
  if (!nzchar(Sys.getenv("MAKEFLAGS"))) {
    # Capped because each compiler that reads Eigen takes about a gigabyte.
    jobs <- min(parallel::detectCores(), 4, na.rm = TRUE)
    Sys.setenv(MAKEFLAGS = paste0("-j", jobs))
  }
}

repositories <- function() {
  repos <- getOption("repos")
  if (length(repos) == 0) repos <- c(CRAN = "@CRAN@")
  # R's first mirror redirects to one near the user.
  repos[repos == "@CRAN@"] <- utils::getCRANmirrors(local.only = TRUE)$URL[[1]]
  repos
}

# Debian's builds are of use only to Debian's own R.
can_use_apt <- function() {
  Sys.info()[["effective_user"]] == "root" &&
    file.exists("/etc/debian_version") && R.home() == "/usr/lib/R"
}

# Returns the packages that Debian does not have.
install_from_debian <- function(packages) {
  debs <- sprintf("r-cran-%s", tolower(packages))
  known <- debs %in% system2("apt-cache", c("pkgnames", "r-cran-"), TRUE)
  if (any(known)) {
    message("Installing from Debian: ", toString(packages[known]))
    run_quietly(
      "apt-get", c("install", "-y", "--no-install-recommends", debs[known]),
      env = "DEBIAN_FRONTEND=noninteractive"
    )
  }
  packages[!known]
}

# What the packages need but is not installed. Descends only through what must
# be built from source, since apt resolves the dependencies of its own.
missing_dependencies <- function(packages, index, from_source = identity) {
  seen <- character()
  while (length(packages) > 0) {
    needs <- unlist(tools::package_dependencies(packages, index))
    needs <- setdiff(unmet(any_version(as.character(needs))), seen)
    seen <- c(seen, needs)
    packages <- from_source(needs)
  }
  seen
}

explain_failure <- function(packages, index) {
  any_r <- utils::available.packages(
    repos = repositories(), filters = "duplicates"
  )
  involved <- union(packages, missing_dependencies(packages, index))
  for (package in setdiff(involved, rownames(index))) {
    if (package %in% rownames(any_r)) {
      message(
        "The current ", package, " is not for this R (", getRversion(),
        "): it depends on ", any_r[package, "Depends"], ". Upgrade R, or ",
        "install an older ", package, " (on Debian or Ubuntu, try r-cran-",
        tolower(package), ")."
      )
    } else {
      message(package, " was not found in ", toString(repositories()), ".")
    }
  }
}

install_from_repository <- function(packages) {
  message("Installing from the R repository: ", toString(packages))
  logs <- tempfile()
  utils::install.packages(
    packages,
    repos = repositories(), quiet = TRUE, keep_outputs = logs
  )
  for (log in list.files(logs, full.names = TRUE)) {
    lines <- readLines(log, warn = FALSE)
    if (!any(startsWith(lines, "* DONE"))) writeLines(utils::tail(lines, 30))
  }
}

# Returns the names of the packages that could not be installed.
install_missing <- function(wanted) {
  prepare_installation()
  apt <- length(unmet(wanted)) > 0 && can_use_apt() &&
    run_quietly("apt-get", "update")
  if (apt) install_from_debian(unmet(wanted))
  packages <- unmet(wanted)
  if (length(packages) > 0) {
    index <- utils::available.packages(repos = repositories())
    if (apt) missing_dependencies(packages, index, install_from_debian)
    offered <- intersect(packages, rownames(index))
    if (length(offered) > 0) install_from_repository(offered)
    if (length(unmet(wanted)) > 0) explain_failure(unmet(wanted), index)
  }
  unmet(wanted)
}

install_required <- function(root, also = character()) {
  failed <- install_missing(c(
    dependencies(root, c("Depends", "Imports", "LinkingTo")), any_version(also)
  ))
  if (length(failed) > 0) {
    stop("Could not install the required version of: ", toString(failed),
      call. = FALSE
    )
  }
}

# A skip in continuous integration would go unread, so there it is a failure.
in_ci <- function() {
  isTRUE(as.logical(Sys.getenv("CI")))
}

install_suggested <- function(root) {
  failed <- install_missing(dependencies(root, "Suggests"))
  if (length(failed) > 0) {
    problem <- paste("Could not install suggested packages:", toString(failed))
    if (in_ci()) stop(problem, call. = FALSE)
    message(problem, ". Tests that need them will be skipped.")
  }
}

# Debug symbols double the time to compile, and make the library 20 times the
# size. Eigen's headers can also draw thousands of warnings. CRAN forbids a
# package to drop either, so the installer adds to the user's own settings.
compile_leanly <- function() {
  settings <- tempfile("Makevars")
  own <- unlist(lapply(tools::makevars_user(), readLines, warn = FALSE))
  writeLines(c(own, "CXX17FLAGS += -g0 -w"), settings)
  Sys.setenv(R_MAKEVARS_USER = settings)
}

# Builds in a copy, without object files: make does not know which headers they
# depend on, and the checkout stays clean.
install_checkout <- function(root, library = .libPaths()[[1]]) {
  prepare_installation()
  copy <- tempfile()
  dir.create(copy)
  on.exit(unlink(copy, recursive = TRUE))
  parts <- setdiff(list.files(root), c("bench", "docs", "tests", "vignettes"))
  file.copy(file.path(root, parts), copy, recursive = TRUE, copy.mode = FALSE)
  unlink(list.files(
    file.path(copy, "src"), "\\.(o|so|dll)$",
    recursive = TRUE, full.names = TRUE
  ))
  compile_leanly()
  message("Compiling and installing hiddenherd; this can take a minute or two.")
  args <- c("CMD", "INSTALL", "-l", library, copy)
  if (!run_quietly(file.path(R.home("bin"), "R"), args)) {
    stop("hiddenherd did not install; the log is above.", call. = FALSE)
  }
}
