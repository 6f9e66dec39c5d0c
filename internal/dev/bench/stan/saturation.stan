data {
  int N;
  vector[N] time;
  vector[N] y;
}
parameters {
  real limit;
  real gap;
  real<lower=0, upper=1> rate;
  real<lower=0> sigma;
}
model {
  limit ~ normal(0, 1000);
  gap ~ normal(0, 1000);
  rate ~ beta(5, 2);
  sigma ~ cauchy(0, 2.5);
  y ~ normal(limit - gap * exp(log(rate) * time), sigma);
}
