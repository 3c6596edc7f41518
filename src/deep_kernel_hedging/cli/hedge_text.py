"""The sentences and tables of `dkh hedge`."""

from textwrap import fill

import pandas as pd

from deep_kernel_hedging.live.contract import Contract
from deep_kernel_hedging.text_table import text_table

WIDTH = 100


def daily_table(frame: pd.DataFrame) -> str:
    columns = {"date": [f"{date:%Y-%m-%d}" for date in frame.index]}
    return _table(columns, frame.dropna(axis="columns"), frame.iloc[0, 0])


def conclusion(frame: pd.DataFrame, assets: list[str]) -> str:
    """For the option that a hedger was trained for."""
    if "expiry" in frame.attrs:
        expiry, payoff, profit = (frame.attrs[name] for name in ("expiry", "payoff", "profit"))
        return f"At expiry on {expiry} the option paid {payoff:.6g}, and the hedge had earned {profit:.6g}."
    first, last = frame.iloc[0], frame.iloc[-1]
    holdings = " and ".join(
        f"{last[f'position{asset}'] * first.iloc[0] / first[f'close{asset}']:z.4f} units"
        + asset.replace("_", " of asset ")
        for asset in assets
    )
    return (
        f"From the close of {frame.index[-1]:%Y-%m-%d}, hold {holdings} for each option sold "
        f"on a notional of {first.iloc[0]:.8g}. Trading days to expiry: {frame.attrs['days_left']}."
    )


def contract_answer(contract: Contract, frame: pd.DataFrame, record: str) -> str:
    notes, last, close = frame.attrs, frame.iloc[-1], frame["close"].iloc[0]
    deal = (
        f"You {'bought' if contract.quantity > 0 else 'sold'} {abs(contract.quantity):,.10g} of {contract} "
        f"on {frame.index[0]:%Y-%m-%d}."
    )
    if "expiry" in notes:
        opening = f"Hold nothing now: the option expired on {notes['expiry']}."
        paid, earned = (_money(notes[name], close) for name in ("payoff", "profit"))
        deal += f" Each paid {paid[1:]}, and the hedge earned {earned}."
    else:
        opening = _holding(last, frame.index[-1], new=len(frame) == 1)
        deal += f" Trading days to expiry: {notes['days_left']}."
    if contract.premium is not None:
        made = _money(notes.get("total_profit", last["total_profit"]), close)
        when = "in all" if "expiry" in notes else "so far"
        deal += f" With the premium, the profit of the option and its hedge together is {made} {when}."
    return "\n\n".join(
        [opening, fill(deal, WIDTH), *[fill(record, WIDTH)] * bool(record), daily_table(frame)]
    )


def book_answer(table: pd.DataFrame, daily: pd.DataFrame, close: float, record: str) -> str:
    net = table.iloc[:, 4:].sum()
    terms = {
        "type": [*table["type"], "net"],
        "strike": aligned("strike", [*(f"{one:.10g}" for one in table["strike"]), ""]),
        "expiry": [*(f"{one:%Y-%m-%d}" for one in table["expiry"]), ""],
        "quantity": aligned("quantity", [*(f"{one:+.10g}" for one in table["quantity"]), ""]),
    }
    lines = [_holding(net, daily.index[-1], new=len(daily) == 1)]
    if len(daily) > 1 and (table["trade"] == table["position"])[table["position"] != 0].any():
        lines.append("Options without an earlier start open now, so their whole position is in the trade.")
    if "total_profit" in table:
        priced = "options" if table["total_profit"].notna().all() else "open options that have a premium"
        made = _money(net["total_profit"], close)
        lines.append(f"The profit of the {priced} and their hedges together is {made} so far.")
    figures = pd.DataFrame([*table.iloc[:, 4:].to_numpy(), net.to_numpy()], columns=net.index)
    return "\n\n".join([*lines, *[fill(record, WIDTH)] * bool(record), _table(terms, figures, close)])


def _holding(row: pd.Series, date: pd.Timestamp, new: bool) -> str:
    position, trade = row["position"], row["trade"]
    short = " (a short position)" if round(position, 4) < 0 else ""
    when = "to open the hedge" if new else "since the last close"
    return (
        f"Hold {position:z.4f} units{short} from the close of {date:%Y-%m-%d}: "
        f"{'sell' if trade < 0 else 'buy'} {abs(trade):.4f} {when}. The delta is {row['bs_delta']:z.4f}."
    )


def _money(amount: float, close: float) -> str:
    """With the decimals that show a hundredth of a percent of the close."""
    return f"{amount:+z.{max(2, 4 - int(f'{close:e}'.partition('e')[2]))}f}"


def _table(columns: dict[str, list[str]], figures: pd.DataFrame, close: float) -> str:
    for name, values in figures.items():
        if name.endswith("profit"):
            cells = ["" if pd.isna(value) else _money(value, close) for value in values]
        elif name.startswith("close"):
            places = max(len(f"{value:.8g}".partition(".")[2]) for value in values)
            cells = [f"{value:.{min(places, 12)}f}" for value in values]
        else:
            cells = [format(value, "+z.4f" if name.startswith("trade") else "z.4f") for value in values]
        columns = columns | {name: aligned(name, cells)}
    return text_table(list(columns), list(zip(*columns.values(), strict=True)))


def aligned(name: str, cells: list[str]) -> list[str]:
    width = max(map(len, [name, *cells]))
    return [cell.rjust(width) for cell in cells]
