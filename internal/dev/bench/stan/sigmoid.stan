data {
  int N;
  vector[N] time;
  vector[N] y;
}
parameters {
  real<lower=0> height;
  real<lower=0> middle;
  real<lower=0> width;
  real<lower=0> sigma;
}
model {
  height ~ lognormal(5, 2);
  middle ~ lognormal(6, 1);
  width ~ lognormal(6, 1);
  sigma ~ cauchy(0, 2.5);
  y ~ normal(height * inv_logit((time - middle) / width), sigma);
}
