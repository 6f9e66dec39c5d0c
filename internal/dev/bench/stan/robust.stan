data {
  int N;
  int D;
  matrix[N, D] X;
  vector[N] y;
}
parameters {
  vector[D] beta;
  real<lower=0> nu;
  real<lower=0> sigma;
}
model {
  beta ~ cauchy(0, 10);
  nu ~ gamma(2, 0.1);
  sigma ~ cauchy(0, 2.5);
  y ~ student_t(nu, X * beta, sigma);
}
