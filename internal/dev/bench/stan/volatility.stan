data {
  int N;
  vector[N] y;
}
parameters {
  real<lower=0> tau;
  vector[N] z;
  real start;
}
model {
  tau ~ exponential(5);
  z ~ std_normal();
  start ~ normal(0, 2);
  y ~ normal(0, exp(start / 2 + tau / 2 * cumulative_sum(z)));
}
