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
  vector[I] b_z;
}
transformed parameters {
  real sigma = inv_sqrt(tau);
  vector[I] b = sigma * b_z;
}
model {
  alpha ~ normal(0, 1000);
  tau ~ gamma(0.001, 0.001);
  b_z ~ std_normal();
  n ~ binomial_logit_glm(N, X, b, alpha);
}
