# Compiles and runs one Stan program for the benchmark.
#
#   Rscript driver.R compile PROGRAM.stan MODEL.rds
#   Rscript driver.R sample MODEL.rds DATA.json METRIC FOLDER SEED...
#
# For each seed, sample writes SEED.json, and SEED.bin with the kept draws as
# doubles: the draw runs fastest, then the chain, then the variable.

suppressPackageStartupMessages(library(rstan))

compile <- function(program, model) {
  # Debian's BH package is empty, and leaves Boost to the system.
  boost <- if (nzchar(system.file("include", "boost", package = "BH"))) NULL else "/usr/include"
  saveRDS(stan_model(program, boost_lib = boost, auto_write = FALSE), model)
}

sample_seeds <- function(model, data, metric, folder, seeds) {
  model <- readRDS(model)
  data <- jsonlite::fromJSON(data)
  for (seed in seeds) {
    # With cores = 0 the chains run in turn, and rstan skips its slow diagnostics.
    fit <- suppressWarnings(sampling(model, data = data, seed = as.integer(seed), cores = 0, refresh = 0,
                                     control = list(metric = metric)))
    draws <- as.array(fit)
    total <- function(column, warmup) {
      sum(sapply(get_sampler_params(fit, inc_warmup = warmup), function(steps) sum(steps[, column])))
    }
    writeBin(as.vector(draws), file.path(folder, paste0(seed, ".bin")), endian = "little")
    jsonlite::write_json(list(
      Version = paste0("rstan ", packageVersion("rstan"), " (Stan ", stan_version(), ", R ", getRversion(), ")"),
      Names = dimnames(draws)[[3]],
      Draws = dim(draws)[1],
      Chains = dim(draws)[2],
      Seconds = sum(get_elapsed_time(fit)),
      Gradients = total("n_leapfrog__", TRUE),
      Divergences = total("divergent__", FALSE)
    ), file.path(folder, paste0(seed, ".json")), auto_unbox = TRUE, digits = NA)
  }
}

args <- commandArgs(trailingOnly = TRUE)
switch(args[1],
  compile = compile(args[2], args[3]),
  sample = sample_seeds(args[2], args[3], args[4], args[5], args[-(1:5)]),
  stop("the first argument must be compile or sample"))
