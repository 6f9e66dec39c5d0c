data {
  int N;
  vector[N] y;
}
parameters {
  simplex[2] theta1;
  simplex[2] theta2;
  positive_ordered[2] mu;
}
model {
  vector[2] from1 = log(theta1);
  vector[2] from2 = log(theta2);
  vector[N] emit1 = -0.5 * square(y - mu[1]);
  vector[N] emit2 = -0.5 * square(y - mu[2]);
  real in1 = emit1[1];
  real in2 = emit2[1];
  for (t in 2:N) {
    real to1 = log_sum_exp(in1 + from1[1], in2 + from2[1]);
    real to2 = log_sum_exp(in1 + from1[2], in2 + from2[2]);
    in1 = to1 + emit1[t];
    in2 = to2 + emit2[t];
  }
  mu[1] ~ normal(3, 1);
  mu[2] ~ normal(10, 1);
  target += log_sum_exp(in1, in2);
}
