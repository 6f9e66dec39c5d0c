"""Loads the files in each folder that is given, and prints what TestLoadsInCmdStansTools compares."""
import sys

import cmdstanpy

for folder in sys.argv[1:]:
    fit = cmdstanpy.from_csv(folder)
    x = fit.stan_variable("x")
    print(len(x), fit.method_variables()["divergent__"].sum(), x[:, 1].mean())
