// The bindings, compiled as one unit. Makevars says why.
#include "bind_control.cpp"
#include "bind_fit.cpp"
#include "bind_incubation.cpp"
#include "bind_input.cpp"
#include "bind_lists.cpp"
#include "bind_penalised.cpp"
#include "bind_popsize.cpp"
#include "bind_resample.cpp"
#include "bind_rows.cpp"
#include "bind_survey.cpp"
#include "bind_survey_checks.cpp"
#include "bind_text.cpp"
#include "convert.cpp"
#include "convert_survey.cpp"
#include "view.cpp"

// The generated file opens the namespace Rcpp, so it comes last.
#include "RcppExports.cpp"
