data {
  int N;
  int D;
  matrix[N, D] X;
  vector[N] y;
}
parameters {
  real<lower=0> tau;
  vector[D] beta;
  real<lower=0> sigma;
}
model {
  tau ~ cauchy(0, 2.5);
  beta ~ double_exponential(0, tau);
  sigma ~ cauchy(0, 2.5);
  y ~ normal_id_glm(X, 0.0, beta, sigma);
}
