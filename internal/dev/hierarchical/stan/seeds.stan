data {
  int I;
  array[I] int n, N;
  vector[I] x1, x2;
}
parameters {
  vector[4] alpha;
  real<lower=0> tau;
  vector<multiplier=inv_sqrt(tau)>[I] b;
}
transformed parameters {
  real sigma = inv_sqrt(tau);
}
model {
  alpha ~ normal(0, 1000);
  tau ~ gamma(0.001, 0.001);
  b ~ normal(0, sigma);
  n ~ binomial_logit(N, alpha[1] + alpha[2] * x1 + alpha[3] * x2 + alpha[4] * x1 .* x2 + b);
}
