# Makes reference.txt: inputs, and what posterior, loo and coda compute from them.
#
#   Rscript reference.R [SEED] > reference.txt
#
# Each line is a case, a key and numbers. The tests read it and do not need R.
suppressMessages({ library(posterior); library(loo); library(coda) })
options(warn = -1)
set.seed(as.integer(c(commandArgs(TRUE), 1)[1]))

for (p in c("posterior", "loo", "coda")) cat("#", p, format(packageVersion(p)), "\n", sep = " ")
put <- function(case, key, x, digits = 12)
  cat(case, " ", key, " ", paste(sub("^NA$", "NaN", sprintf("%.*g", digits, as.numeric(x))), collapse = " "), "\n", sep = "")

# Inputs are rounded through their text, so both sides see the same bits.
store <- function(case, x) {
  x <- as.matrix(x)
  x[] <- as.numeric(sprintf("%.5g", x))
  put(case, "columns", ncol(x))
  put(case, "input", x, 5)
  x
}
ar1 <- function(n, m, rho) replicate(m, as.numeric(filter(rnorm(n), rho, "recursive")))
iid <- function(n, m, draw, ...) matrix(draw(n * m, ...), n)

draws <- list(
  normal      = iid(100, 4, rnorm),
  odd         = ar1(101, 3, 0.5),
  one_chain   = ar1(333, 1, 0.7),
  slow        = ar1(600, 2, 0.995),
  antithetic  = ar1(500, 1, -0.9),
  cauchy      = iid(150, 4, rcauchy),
  lognormal   = exp(8 * ar1(125, 2, 0.3)),
  poisson     = iid(99, 4, rpois, 3),
  bernoulli   = iid(96, 8, rbinom, 1, 0.1),
  rejections  = replicate(2, rnorm(200)[cumsum(c(1, runif(199) < 0.25))]),
  shifted     = sweep(iid(80, 4, rnorm), 2, c(0, 0, 0, 2), "+"),
  wider       = sweep(iid(80, 4, rnorm), 2, c(1, 1, 1, 4), "*"),
  stuck       = cbind(iid(60, 2, rnorm), 0.5),
  alternating = cbind(rep(c(-1, 1), 20) + rnorm(40, sd = 0.01)),
  infinite    = replace(iid(50, 2, rnorm), 7, Inf),
  four        = iid(4, 2, rnorm),
  seven       = iid(7, 2, rnorm),
  thirteen    = iid(13, 3, rnorm)
)
probs <- c(0.025, 0.5, 0.9, 1)
for (name in names(draws)) {
  case <- paste0("draws/", name)
  x <- store(case, draws[[name]])
  put(case, "summary", c(mean(x), sd(x), quantile2(x, 0.05), median(x), quantile2(x, 0.95), mad(x),
                         mcse_mean(x), mcse_sd(x), ess_bulk(x), ess_tail(x), rhat(x)))
  put(case, "ess_mean", ess_mean(x))
  put(case, "quantile", quantile2(x, probs))
  put(case, "ess_quantile", ess_quantile(x, probs))
  put(case, "mcse_quantile", mcse_quantile(x, probs))
  put(case, "gelman_rubin", c(rhat_basic(x, split = FALSE), rhat_basic(x)))
  put(case, "hdi", c(HPDinterval(mcmc(c(x)), 0.5), HPDinterval(mcmc(c(x)), 0.9)))
  if (nrow(x) < 40 || !all(is.finite(x))) next
  first <- x[, 1]
  put(case, "autocovariance", acf(first, 5, "covariance", plot = FALSE)$acf)
  put(case, "geweke", c(geweke.diag(first)$z, geweke.diag(first, 0.3, 0.4)$z))
  # batchSE needs two variables.
  put(case, "batch", batchSE(mcmc.list(lapply(seq_len(ncol(x)), function(j) mcmc(cbind(x[, j], 0)))), 12)[1])
}

ratios <- list(
  light = rnorm(200, sd = 0.3),
  heavy = 1.2 * rexp(300),
  bounded = log(runif(101)),
  outlier = c(rnorm(198), 12),
  ties = round(rnorm(300), 1),
  least = rnorm(21),
  too_few = rnorm(20),
  flat = pmin(rnorm(100), 0)
)
for (name in names(ratios)) {
  case <- paste0("psis/", name)
  fit <- psis(c(store(case, ratios[[name]])), r_eff = 1)
  put(case, "k", pareto_k_values(fit))
  put(case, "log_weights", weights(fit), 9)
}

# Two models for six observations, the last an outlier; two chains of 200 draws.
y <- c(rnorm(5), 7)
mu <- mean(y) + c(ar1(200, 2, 0.3)) * 0.45
models <- list(normal = function(e) dnorm(e, log = TRUE), student = function(e) dt(e, 3, log = TRUE))
fits <- list()
for (name in names(models)) {
  case <- paste0("loo/", name)
  ll <- store(case, models[[name]](outer(mu, y, "-")))
  for (chains in c(0, 2)) {
    r_eff <- if (chains == 0) rep(1, 6) else relative_eff(exp(ll), rep(1:2, each = 200))
    fit <- fits[[name]] <- loo(ll, r_eff = r_eff)
    put(case, paste0("estimates", chains), c(fit$estimates["elpd_loo", ], fit$estimates["p_loo", 1]))
    put(case, paste0("pointwise", chains), fit$pointwise[, "elpd_loo"])
    put(case, paste0("k", chains), pareto_k_values(fit))
  }
}
# Slow chains of odd length that drift, which only splitting them shows.
mu <- mean(y) + c(ar1(301, 2, 0.6) + seq(-1, 1, length.out = 301)) * 0.3
ll <- store("loo_split/drift", dnorm(outer(mu, y[4:6], "-"), log = TRUE))
fit <- loo(ll, r_eff = relative_eff(exp(ll), rep(1:2, each = 301)))
put("loo_split/drift", "pointwise", fit$pointwise[, "elpd_loo"])
put("loo_split/drift", "k", pareto_k_values(fit))
put("loo_split/drift", "r_eff", relative_eff(exp(ll), rep(1:2, each = 301)))
put("loo/normal", "worse_by", loo_compare(fits)[2, c("elpd_diff", "se_diff")])
