library(testthat)
library(hiddenherd)

test_check("hiddenherd")
