data {
  int N;
  row_vector[N] u, v;
  array[2] vector[2] alpha;
}
transformed data {
  matrix[3, N] terms = append_row(rep_row_vector(1, N), append_row(-u, -v));
}
parameters {
  simplex[2] theta1, theta2;
  positive_ordered[2] phi, lambda;
}
model {
  // The log densities of both exponentials, for each state and time.
  matrix[2, N] emissions = append_col(log(phi .* lambda), append_col(phi, lambda)) * terms;
  theta1 ~ dirichlet(alpha[1]);
  theta2 ~ dirichlet(alpha[2]);
  phi ~ normal([0, 3], 1);
  lambda ~ normal([0, 3], 1);
  target += hmm_marginal(emissions, append_row(theta1', theta2'), [0.5, 0.5]');
}
