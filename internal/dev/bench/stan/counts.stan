data {
  int N;
  int D;
  matrix[N, D] X;
  int J;
  int group[N];
  int y[N];
}
parameters {
  vector[J] z;
  real<lower=0> tau;
  vector[D] beta;
}
model {
  vector[J] effect = tau * z;
  z ~ std_normal();
  tau ~ cauchy(0, 2.5);
  beta ~ normal(0, 10);
  // With a vector of intercepts, poisson_log_glm does not mix in Stan 2.21.
  y ~ poisson_log(X * beta + effect[group]);
}
