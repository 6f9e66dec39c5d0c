# Loads the files in each folder that is given, and prints what TestLoadsInRStan compares.
suppressMessages(library(rstan))
for (dir in commandArgs(trailingOnly = TRUE)) {
  fit <- withCallingHandlers(read_stan_csv(list.files(dir, full.names = TRUE)), warning = stop)
  invisible(capture.output(print(fit)))
  x <- extract(fit)
  chains <- as.array(fit)
  accept <- get_sampler_params(fit)[[2]][50, "accept_stat__"]
  means <- c(mean(x$mu), mean(x$b[, 1, 3]), mean(x$b[, 2, 1]), mean(x$sigma_y), mean(x$v[, 2]))
  cat(sprintf("%.17g", c(dim(chains)[1:2], chains[50, 2, "lp__"], accept, means)), "\n")
}
