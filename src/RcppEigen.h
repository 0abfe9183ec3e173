// The generated RcppExports.cpp includes a header of this name, and finds this
// one first. RcppEigen's own would bring in all of Eigen and Rcpp, though no
// binding takes or returns a type of Eigen's.
#pragma once

#include <Rcpp/Lightest>
