/* With b(t) as the answer to a unit of rate, `by_load` is its integral and `rate_by_rate` its
 * slope. Each case below avoids the differences that would cancel in it. */
#include "material/modal/oscillator.h"

#include "base/maths.h"

enum { TERMS = 24 };

static kn_response in_a_moment(double lambda, double mu, double t) {
    kn_response r = {0};
    double before = 0, term = 1; /* of b, over t */
    for (int n = 1; n < TERMS; n++) {
        r.by_rate += t * term;
        r.by_load += t * t * term / (n + 1);
        double next = -(2 * mu * t * n * term + lambda * t * t * before) / (n * (n + 1));
        before = term;
        term = next;
    }
    return r;
}

/* `even` and `odd` are cos(omega t) and sin(omega t) / omega, whatever omega is. */
static kn_response decaying(double lambda, double mu, double t, double even, double odd) {
    double decay = kn_decay(mu * t);
    return (kn_response){.by_rate = decay * odd,
                         .by_load = (1 - decay * (even + mu * odd)) / lambda};
}

static kn_response near_critical(double lambda, double mu, double t) {
    double z = (mu * mu - lambda) * t * t, even = 1, odd = 1;
    for (int n = 16; n > 0; n -= 2) {
        even = 1 + even * z / (n * (n - 1));
        odd = 1 + odd * z / (n * (n + 1));
    }
    return decaying(lambda, mu, t, even, odd * t);
}

static kn_response underdamped(double lambda, double mu, double t) {
    double omega = kn_sqrt(lambda - mu * mu);
    kn_circle c = kn_cos_sin(omega * t);
    return decaying(lambda, mu, t, c.cos, c.sin / omega);
}

/* The integral of e^(-rate t). */
static double decayed_time(double rate, double t) {
    double x = rate * t;
    return x < 1e-4 ? t * (1 - x / 2 + x * x / 6) : (1 - kn_decay(x)) / rate;
}

static kn_response overdamped(double lambda, double mu, double t) {
    double fast = mu + kn_sqrt(mu * mu - lambda), slow = lambda / fast;
    return (kn_response){.by_rate = (kn_decay(slow * t) - kn_decay(fast * t)) / (fast - slow),
                         .by_load =
                             (decayed_time(slow, t) - decayed_time(fast, t)) / (fast - slow)};
}

kn_response kn_oscillate(double lambda, double mu, double seconds) {
    double z = (mu * mu - lambda) * seconds * seconds;
    kn_response r = (mu * seconds < 1 && lambda * seconds * seconds < 1 ? in_a_moment
                     : z < -0.25                                        ? underdamped
                     : z < 0.25                                         ? near_critical
                                : overdamped)(lambda, mu, seconds);
    r.by_place = 1 - lambda * r.by_load;
    r.rate_by_rate = r.by_place - 2 * mu * r.by_rate;
    return r;
}
