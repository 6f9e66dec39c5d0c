data {
  int N, J;
  array[N] int county_idx;
  vector[N] floor_measure, log_uppm, log_radon;
}
transformed data {
  matrix[N, 2] X = append_col(log_uppm, floor_measure);
}
parameters {
  real mu_alpha;
  real<lower=0> sigma_alpha, sigma_y;
  vector[2] beta;
  vector[J] alpha;
}
model {
  mu_alpha ~ normal(0, 10);
  beta ~ normal(0, 10);
  sigma_alpha ~ std_normal();
  sigma_y ~ std_normal();
  alpha ~ normal(mu_alpha, sigma_alpha);
  log_radon ~ normal_id_glm(X, alpha[county_idx], beta, sigma_y);
}
