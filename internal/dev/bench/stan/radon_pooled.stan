data {
  int N;
  int D;
  matrix[N, D] X;
  vector[N] y;
}
parameters {
  real alpha;
  vector[D] beta;
  real<lower=0> sigma;
}
model {
  alpha ~ normal(0, 10);
  beta ~ normal(0, 10);
  sigma ~ std_normal();
  y ~ normal_id_glm(X, alpha, beta, sigma);
}
