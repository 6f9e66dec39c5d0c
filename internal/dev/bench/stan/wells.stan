data {
  int N;
  int D;
  matrix[N, D] X;
  array[N] int y;
}
parameters {
  real alpha;
  vector[D] beta;
}
model {
  y ~ bernoulli_logit_glm(X, alpha, beta);
}
