data {
  int N;
  vector[N] y;
}
parameters {
  ordered[2] mu;
  vector<lower=0>[2] sigma;
  real<lower=0, upper=1> theta;
}
model {
  real weight1 = log(theta);
  real weight2 = log1m(theta);
  mu ~ normal(0, 2);
  sigma ~ normal(0, 2);
  theta ~ beta(5, 5);
  // Faster than log_mix, which takes the weights' logarithms for every n.
  for (n in 1:N)
    target += log_sum_exp(weight1 + normal_lpdf(y[n] | mu[1], sigma[1]),
                          weight2 + normal_lpdf(y[n] | mu[2], sigma[2]));
}
