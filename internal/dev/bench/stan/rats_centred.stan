data {
  int N, Npts;
  array[Npts] int rat;
  vector[Npts] x, y;
  real xbar;
}
transformed data {
  vector[Npts] age = x - xbar;
}
parameters {
  real mu_alpha, mu_beta;
  real<lower=0> sigma_alpha, sigma_beta, sigma_y;
  vector[N] alpha;
  vector[N] beta;
}
model {
  [mu_alpha, mu_beta] ~ normal(0, 100);
  alpha ~ normal(mu_alpha, sigma_alpha);
  beta ~ normal(mu_beta, sigma_beta);
  y ~ normal(alpha[rat] + beta[rat] .* age, sigma_y);
}
