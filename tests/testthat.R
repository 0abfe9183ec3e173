library(testthat)
library(hiddenherd)

suppressMessages(test_check("hiddenherd"), classes = "hiddenherd_message")
