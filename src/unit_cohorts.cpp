// The folder cohorts, compiled as one unit. Makevars says why.
#include "cohorts/fit.cpp"
#include "cohorts/likelihood.cpp"
#include "cohorts/plane.cpp"
#include "cohorts/predictor.cpp"
