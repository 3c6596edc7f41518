"""From one path's outputs to its hedging error, and back to their gradients. In float64, as with autograd."""

from deep_kernel_hedging.fused.compiler import inner, summing
from deep_kernel_hedging.fused.policies import band_backward, band_forward, direct_backward, direct_forward
from deep_kernel_hedging.fused.records import D_HELD, HELD, Array, Book, Rules, Scratch


@inner
def path_error(book: Book, rules: Rules, weights: Array, path: int, start: int, scratch: Scratch) -> float:
    """`start` is the path's first date in the batch."""
    _, steps, n_instruments = book.gains.shape
    error = book.owed[path]
    for k in range(book.basis.shape[1]):
        error -= book.basis[path, k] * weights[rules.v0_weights + k]
    for one in range(n_instruments):
        if rules.sharpness:
            band_forward(rules, book.delta[path], scratch.outputs, start, one, scratch.walk)
        else:
            direct_forward(rules, scratch.outputs[one, start : start + steps], scratch.walk[HELD, one])
        error -= _profit(rules, book.gains[path], book.prices[path], one, scratch.walk[HELD, one])
    return error


@inner
def path_gradient(book: Book, rules: Rules, slope: float, path: int, start: int, scratch: Scratch) -> None:
    """After `path_error`, pass the loss's `slope` in the error on to v0's weights and to the outputs."""
    _, steps, n_instruments = book.gains.shape
    for k in range(book.basis.shape[1]):
        scratch.gradient[rules.v0_weights + k] -= slope * book.basis[path, k]
    for one in range(n_instruments):
        d_held = scratch.walk[D_HELD, one]
        _d_profit(rules, book.gains[path], book.prices[path], one, scratch.walk[HELD, one], -slope, d_held)
        if rules.sharpness:
            band_backward(scratch.walk, one, scratch.d_outputs, start)
        else:
            dates = slice(start, start + steps)
            direct_backward(rules, scratch.outputs[one, dates], d_held, scratch.d_outputs[one, dates])


@summing
def _profit(rules: Rules, gains: Array, prices: Array, one: int, held: Array) -> float:
    profit = 0.0
    for step in range(len(gains)):
        profit += held[step + 1] * gains[step, one]
    if rules.cost or rules.impact:
        for step in range(len(gains)):
            traded = held[step + 1] - held[step]
            profit -= abs(prices[step, one]) * (rules.cost * abs(traded) + rules.impact * traded * traded)
    return profit


@inner
def _d_profit(
    rules: Rules, gains: Array, prices: Array, one: int, held: Array, slope: float, d_held: Array
) -> None:
    for step in range(len(gains)):
        d_held[step + 1] = slope * gains[step, one]
    if rules.cost or rules.impact:
        for step in range(len(gains)):
            traded = held[step + 1] - held[step]
            sign = (traded > 0) - (traded < 0)
            marginal = slope * abs(prices[step, one]) * (rules.cost * sign + 2 * rules.impact * traded)
            d_held[step + 1] -= marginal
            d_held[step] += marginal
