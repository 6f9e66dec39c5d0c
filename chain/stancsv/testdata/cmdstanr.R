# Loads the files in each folder that is given, and prints what TestLoadsInCmdStansTools compares.
suppressMessages(library(cmdstanr))
for (dir in commandArgs(trailingOnly = TRUE)) {
  fit <- withCallingHandlers(as_cmdstan_fit(list.files(dir, full.names = TRUE)), warning = stop)
  divergences <- sum(fit$diagnostic_summary(quiet = TRUE)$num_divergent)
  cat(sprintf("%.17g", c(posterior::ndraws(fit$draws()), divergences, fit$summary("x[2]")$mean)), "\n")
}
