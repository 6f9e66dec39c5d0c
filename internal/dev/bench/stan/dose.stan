functions {
  vector slope(real t, vector C, real k_a, real K_m, real V_m, data real D, data real V) {
    return [(D * k_a * exp(-k_a * t) - V_m * C[1] / (K_m + C[1])) / V]';
  }
}
data {
  real t0, D, V;
  int N_t;
  array[N_t] real times, C_hat;
}
transformed data {
  vector[1] empty = [0]';
}
parameters {
  real<lower=0> k_a, K_m, V_m, sigma;
}
model {
  array[N_t] vector[1] C = ode_rk45(slope, empty, t0, times, k_a, K_m, V_m, D, V);
  [k_a, K_m, V_m, sigma] ~ cauchy(0, 1);
  C_hat ~ lognormal(log(C[, 1]), sigma);
}
generated quantities {
  real log_V_m = log(V_m);
}
