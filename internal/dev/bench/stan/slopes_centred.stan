data {
  int N, J;
  array[N] int county_idx;
  vector[N] floor_measure, log_radon;
}
parameters {
  real mu_alpha, mu_beta;
  real<lower=0> sigma_alpha, sigma_beta, sigma_y;
  vector[J] alpha;
  vector[J] beta;
}
model {
  [mu_alpha, mu_beta] ~ normal(0, 10);
  [sigma_alpha, sigma_beta, sigma_y] ~ std_normal();
  alpha ~ normal(mu_alpha, sigma_alpha);
  beta ~ normal(mu_beta, sigma_beta);
  log_radon ~ normal(alpha[county_idx] + beta[county_idx] .* floor_measure, sigma_y);
}
