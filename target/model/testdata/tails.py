"""Writes tails.txt with mpmath, at 90 digits: python tails.py > tails.txt"""
from mpmath import mp, mpf, atan2, betainc, erfc, exp, expm1, gammainc, log, log1p, loggamma, pi, sqrt

mp.dps = 90
LARGE = 500  # the shape from which mpmath's hypergeometric series give out


def fraction(term):
    """1/(1 + term(1)/(1 + term(2)/(1 + ...)))"""
    f, c, d, m = mpf(1), mpf(1), mpf(0), 1
    while True:
        t = term(m)
        c, d, m = 1 + t / c, 1 / (1 + t * d), m + 1
        f *= c * d
        if abs(c * d - 1) < mpf(10) ** -70 and m > 3:
            return 1 / f


def lbeta(a, b): return loggamma(a) + loggamma(b) - loggamma(a + b)
def lchoose(n, k): return loggamma(n + 1) - loggamma(k + 1) - loggamma(n - k + 1)


def beta(a, b, x, y):
    if x > (a + 1) / (a + b + 2):
        return beta(b, a, y, x)[::-1]
    if max(a, b) < LARGE:
        p = betainc(a, b, 0, x, regularized=True)
    else:
        p = exp(a * log(x) + b * log(y) - lbeta(a, b)) / a * fraction(
            lambda j: x * (-(a + j // 2) * (a + b + j // 2) if j % 2 else j // 2 * (b - j // 2)) / ((a + j - 1) * (a + j)))
    return p, 1 - p


def gamma(a, x):
    if a >= LARGE:
        return beta(a, mpf(10) ** 45, x / (x + mpf(10) ** 45), 1 / (1 + x / mpf(10) ** 45))
    p = gammainc(a, 0, x, regularized=True) if x < a else None
    q = gammainc(a, x, regularized=True) if p is None else 1 - p
    return (1 - q if p is None else p), q


def normal(z): return erfc(-z / sqrt(2)) / 2, erfc(z / sqrt(2)) / 2
def mirror(z, p): return (p, 1 - p) if z < 0 else (1 - p, p)
def student(nu, z): return mirror(z, beta(nu / 2, mpf(0.5), nu / (nu + z * z), z * z / (nu + z * z))[0] / 2 if z else mpf(0.5))
def hazard(h): return -expm1(-h), exp(-h)
def logistic(x): return 1 / (1 + exp(-x))
def lbetabinomial(k, n, a, b): return lchoose(n, k) + lbeta(k + a, n - k + b) - lbeta(a, b)


def betabinomial(k, n, a, b):
    p, sums = exp(lbetabinomial(0, n, a, b)), [0, 0]
    for j in range(int(n) + 1):
        sums[j > k] += p
        p *= (n - j) * (j + a) / ((j + 1) * (n - j - 1 + b)) if j < n else 0
    return sums


def ordinal(k, eta, *c):
    k = int(k)
    if k == 0:
        return log(logistic(c[0] - eta))
    return log(logistic(c[k] - eta) * logistic(eta - c[k - 1]) - logistic(c[k - 1] - eta) * logistic(eta - c[k]))


def around(mean, sd, lo=0, hi=1e300, whole=False):
    xs = [mean + z * sd for z in (-60, -7, -1, 0.02, 1.5, 9, 300)]
    return sorted({float(round(x)) if whole else float('%.12g' % x) for x in xs if lo < x < hi - 1 * whole})


# name: log density, both tails, the arguments that have no derivative, and (arguments, values)
FAMILIES = {
    'Normal': (lambda x, m, s: -((x - m) / s) ** 2 / 2 - log(s * sqrt(2 * pi)), lambda x, m, s: normal((x - m) / s), 0,
               [((1, 2), [-1e5, -80, -3, 1, 2, 20, 74, 1e4])]),
    'LogNormal': (lambda x, m, s: -((log(x) - m) / s) ** 2 / 2 - log(x * s * sqrt(2 * pi)), lambda x, m, s: normal((log(x) - m) / s), 0,
                  [((1, 0.5), [1e-200, 0.01, 3, 1e4, 1e100])]),
    'Cauchy': (lambda x, m, s: -log(pi * s * (1 + ((x - m) / s) ** 2)), lambda x, m, s: (atan2(s, m - x) / pi, atan2(s, x - m) / pi), 0,
               [((1, 2), [-1e100, -50, 1, 2, 1e12])]),
    'Laplace': (lambda x, m, s: -abs(x - m) / s - log(2 * s), lambda x, m, s: mirror(x - m, exp(-abs(x - m) / s) / 2), 0,
                [((1, 2), [-1e4, -3, 1.5, 100, 1e6])]),
    'StudentT': (lambda x, n, m, s: -lbeta(n / 2, 0.5) - log(s * sqrt(n)) - (n + 1) / 2 * log1p(((x - m) / s) ** 2 / n), lambda x, n, m, s: student(n, (x - m) / s), 0,
                 [((n, 1, 2), [-1e60, -200, -3, 1, 1.000001, 4.4, 30]) for n in (0.01, 1, 4.5, 60, 3e4, 1e11)]),
    'Exponential': (lambda x, r: log(r) - r * x, lambda x, r: hazard(r * x), 0, [((0.3,), [1e-300, 1e-9, 2, 200, 1e7])]),
    'Weibull': (lambda x, k, s: log(k / s) + (k - 1) * log(x / s) - (x / s) ** k, lambda x, k, s: hazard((x / s) ** k), 0,
                [((k, 3), [1e-100, 0.01, 2.9, 5, 400]) for k in (0.05, 1, 1.7, 25)]),
    'Gamma': (lambda x, a, r: a * log(r * x) - r * x - loggamma(a) - log(x), lambda x, a, r: gamma(a, r * x), 0,
              [((a, 2), [1e-250, 1e-3, 0.45, 0.9, 1e5] + around(a / 2, a ** 0.5 / 2)) for a in (1e-12, 1e-5, 0.3, 1, 2, 7.5, 150, 990, 1100, 1e8)]),
    'InverseGamma': (lambda x, a, s: a * log(s / x) - s / x - loggamma(a) - log(x), lambda x, a, s: gamma(a, s / x)[::-1], 0,
                     [((a, 2), [1e-6, 0.04, 1, 30, 1e200]) for a in (0.001, 3, 50)]),
    'Beta': (lambda x, a, b: (a - 1) * log(x) + (b - 1) * log1p(-x) - lbeta(a, b), lambda x, a, b: beta(a, b, x, 1 - x), 0,
             [((a, b), [1e-200, 0.2, 0.6, 1 - 1e-13] + around(a / (a + b), (a * b / (a + b + 1)) ** 0.5 / (a + b), 0, 1))
              for a, b in ((1e-10, 2), (1e-4, 3e-4), (0.5, 0.5), (1, 1), (2, 3), (30.5, 0.2), (0.7, 1e12), (3, 1e10), (900, 950), (1e7, 900), (1200, 1e9), (4e7, 1e7))]),
    'Uniform': (lambda x, a, b: -log(b - a), lambda x, a, b: ((x - a) / (b - a), (b - x) / (b - a)), 0, [((-1, 3), [-1 + 1e-14, 2, 3 - 1e-12])]),
    'Bernoulli': (lambda k, p: log1p(-p), lambda k, p: (1 - p, p), 0, [((p,), [0]) for p in (1e-30, 0.3)]),
    'Binomial': (lambda k, n, p: lchoose(n, k) + k * log(p) + (n - k) * log1p(-p), lambda k, n, p: beta(k + 1, n - k, p, 1 - p)[::-1], 1,
                 [((n, p), [0, 3, n - 1] + around(n * p, (n * p * (1 - p)) ** 0.5, 0, n, True)) for n, p in ((10, 0.3), (40, 1e-20), (900, 0.99), (1e8, 0.25), (1e12, 3e-12))]),
    'Poisson': (lambda k, r: k * log(r) - r - loggamma(k + 1), lambda k, r: gamma(k + 1, r)[::-1], 0,
                [((r,), [0, 1, 400] + around(r, r ** 0.5, whole=True)) for r in (1e-40, 0.5, 12, 800, 1e9)]),
    'NegativeBinomial': (lambda k, m, f: lchoose(k + f - 1, k) + k * log(m / (m + f)) - f * log1p(m / f), lambda k, m, f: beta(f, k + 1, f / (m + f), m / (m + f)), 0,
                         [((m, f), [0, 1, 1e5] + around(m, (m + m * m / f) ** 0.5, whole=True)) for m, f in ((3, 2), (1e-25, 4), (5, 1e-9), (20, 1e12), (1e7, 0.6), (1e6, 1e5))]),
    'BetaBinomial': (lbetabinomial, betabinomial, 1,
                     [((n, a, b), [0, 1, n // 3, n - 1]) for n, a, b in ((12, 2, 3.5), (12, 1e-9, 0.2), (50, 3e11, 1e12), (3000, 900, 0.5), (3000, 4, 5000), (20000, 2.5, 7), (20000, 1e9, 2e9))]),
    'OrderedLogistic': (ordinal, lambda k, eta, *c: (logistic(c[int(k)] - eta), logistic(eta - c[int(k)])), 0,
                        [((eta, -1, 0.5, 0.5001), [0, 1, 2]) for eta in (-900, -40, 0.3, 40, 900)]),
}

print('# Made by tails.py. A row has the family, its arguments, and after the colon: x, the log density, log P(X <= x),')
print('# log P(X > x), and the derivative of the lesser of those two by each argument but the trials.')
for name, (density, tails, fixed, cases) in FAMILIES.items():
    for args, xs in cases:
        for x in dict.fromkeys(xs):
            a, x = [mpf(v) for v in args], mpf(x)
            both = tails(x, *a)
            side = int(both[1] < both[0])
            logs = [log(both[side])] * 2
            logs[1 - side] = log1p(-both[side]) if both[side] > 1e-320 else 0
            slopes = []
            for j in range(fixed, len(a)):
                h = abs(a[j]) * mpf(10) ** -22
                up, down = (log(tails(x, *a[:j], a[j] + step, *a[j + 1:])[side]) for step in (h, -h))
                slopes.append((up - down) / (2 * h))
            print(name, *('%r' % v for v in args), ':', repr(float(x)), *('%.13g' % v for v in [density(x, *a)] + logs + slopes))
