# Prints the mean of each parameter in a folder's files, as rstan reads them.
options(warn = 2)
fit <- rstan::read_stan_csv(Sys.glob(file.path(commandArgs(TRUE)[1], "*.csv")))
means <- colMeans(as.matrix(fit))
cat(sprintf("%.17g", means[!endsWith(names(means), "__")]), "\n")
