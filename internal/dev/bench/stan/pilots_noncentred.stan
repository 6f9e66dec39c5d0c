data {
  int N, n_groups, n_scenarios;
  array[N] int group_id, scenario_id;
  vector[N] y;
}
parameters {
  real mu_a, mu_b;
  real<lower=0, upper=100> sigma_a, sigma_b, sigma_y;
  vector[n_groups] a_z;
  vector[n_scenarios] b_z;
}
transformed parameters {
  vector[n_groups] a = 10 * mu_a + sigma_a * a_z;
  vector[n_scenarios] b = 10 * mu_b + sigma_b * b_z;
}
model {
  [mu_a, mu_b] ~ std_normal();
  a_z ~ std_normal();
  b_z ~ std_normal();
  y ~ normal(a[group_id] + b[scenario_id], sigma_y);
}
