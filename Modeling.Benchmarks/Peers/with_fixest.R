# Times fixest: with_fixest.R JOB FILE. It prints 'JOB milliseconds slope error', for the fastest of several runs.
suppressMessages(library(fixest))
setFixest_nthreads(parallel::detectCores())
setFixest_notes(FALSE)
job <- commandArgs(TRUE)[1]
data <- read.csv(commandArgs(TRUE)[2])

fits <- list(
  workers = function() feols(y ~ x1 + x2 | worker + firm, data, cluster = ~worker),
  gravity = function() fepois(euros ~ log(dist_km) | origin^product^year + destination^product^year, data, cluster = ~origin)
)
seconds <- sapply(1:5, function(run) system.time(fit <<- fits[[job]]())[["elapsed"]])
cat(job, 1e3 * min(seconds), format(coeftable(fit)[1, 1:2], digits = 12), "\n")
