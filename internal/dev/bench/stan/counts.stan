data {
  int N;
  int D;
  matrix[N, D] X;
  int J;
  array[N] int group;
  array[N] int y;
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
  y ~ poisson_log_glm(X, effect[group], beta);
}
