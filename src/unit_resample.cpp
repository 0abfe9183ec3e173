// The folder resample, compiled as one unit. Makevars says why.
#include "resample/areas.cpp"
#include "resample/bootstrap.cpp"
#include "resample/count_chances.cpp"
#include "resample/draw.cpp"
#include "resample/poisson_quantile.cpp"
#include "resample/population.cpp"
#include "resample/simulation.cpp"
