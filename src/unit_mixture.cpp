// The folder mixture, compiled as one unit. Makevars says why.
#include "mixture/gradient_function.cpp"
#include "mixture/mixture_likelihood.cpp"
#include "mixture/mixture_model.cpp"
#include "mixture/mixture_search.cpp"
#include "mixture/smoothed_bootstrap.cpp"
#include "mixture/smoothers.cpp"
