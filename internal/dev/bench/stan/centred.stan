data {
  int N;
  int D;
  matrix[N, D] X;
  int J;
  array[N] int group;
  vector[N] y;
}
parameters {
  real<lower=0> tau;
  vector[J] effect;
  vector[D] beta;
  real<lower=0> sigma;
}
model {
  tau ~ cauchy(0, 2.5);
  effect ~ normal(0, tau);
  beta ~ normal(0, 10);
  sigma ~ cauchy(0, 2.5);
  y ~ normal_id_glm(X, effect[group], beta, sigma);
}
