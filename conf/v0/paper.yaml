# As auto, but a formula always starts from the Black-Scholes price, also beside a hedger that learns its v0.
{}
