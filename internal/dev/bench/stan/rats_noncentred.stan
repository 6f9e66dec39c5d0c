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
  vector[N] alpha_z;
  vector[N] beta_z;
}
transformed parameters {
  vector[N] alpha = mu_alpha + sigma_alpha * alpha_z;
  vector[N] beta = mu_beta + sigma_beta * beta_z;
}
model {
  [mu_alpha, mu_beta] ~ normal(0, 100);
  alpha_z ~ std_normal();
  beta_z ~ std_normal();
  y ~ normal(alpha[rat] + beta[rat] .* age, sigma_y);
}
