# Learned under the quadratic loss on simulated paths; otherwise each path's Black-Scholes price.
{}
