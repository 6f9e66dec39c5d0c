data {
  int I;
  array[I] int n, N;
  vector[I] x1, x2;
}
transformed data {
  matrix[I, 4] X = append_col(append_col(rep_vector(1, I), x1), append_col(x2, x1 .* x2));
}
parameters {
  vector[4] alpha;
  real<lower=0> tau;
  vector[I] b;
}
transformed parameters {
  real sigma = inv_sqrt(tau);
}
model {
  alpha ~ normal(0, 1000);
  tau ~ gamma(0.001, 0.001);
  b ~ normal(0, sigma);
  n ~ binomial_logit_glm(N, X, b, alpha);
}
