// The folder observation, compiled as one unit. Makevars says why.
#include "observation/catalogue.cpp"
#include "observation/tuned.cpp"
