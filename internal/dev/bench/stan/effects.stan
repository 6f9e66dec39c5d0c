data {
  int N;
  int D;
  matrix[N, D] X;
  int J;
  array[N] int group;
  vector[N] y;
}
parameters {
  vector[J] z;
  real<lower=0> tau;
  vector[D] beta;
  real<lower=0> sigma;
}
model {
  vector[J] effect = tau * z;
  z ~ std_normal();
  tau ~ cauchy(0, 2.5);
  beta ~ normal(0, 10);
  sigma ~ cauchy(0, 2.5);
  y ~ normal_id_glm(X, effect[group], beta, sigma);
}
