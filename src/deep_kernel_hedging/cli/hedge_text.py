"""The answer of `dkh hedge` as text, CSV or JSON."""

import json
from textwrap import fill
from typing import Any

import pandas as pd

from deep_kernel_hedging.history.periods import WARM_UP
from deep_kernel_hedging.live.answer import FIGURES, Answer
from deep_kernel_hedging.live.book import IMPLIED, TERMS
from deep_kernel_hedging.text_table import text_table

WIDTH = 100
FORMATS = {"strike": ".10g", "quantity": "+.10g", "price": ".8g", "trade": "+z.4f"}


def as_csv(answer: Answer) -> str:
    """With all digits. Programs read these columns, so they stay as they are."""
    table = answer.table
    if answer.form != "quotes":
        table = table.drop(columns=table.filter(regex="^(trade|profit|implied)").columns)
    return table.to_csv(index=table.index.name == "date", date_format="%Y-%m-%d", lineterminator="\n")


def as_json(answer: Answer, warnings: list[str]) -> str:
    """One object, in which what is not known is null."""
    now = {name: _plain(value) for name, value in (dict.fromkeys(FIGURES) | answer.now).items()}
    options = [
        {name: _plain(value) for name, value in row.items()} for row in answer.options.to_dict("records")
    ]
    words = {"assumptions": answer.assumptions or None, "record": answer.record or None, "warnings": warnings}
    return json.dumps(now | words | {"options": options}, indent=1)


def _plain(value: Any) -> Any:
    if isinstance(value, pd.Timestamp):
        return f"{value:%Y-%m-%d}"
    return None if pd.isna(value) else float(value) + 0.0 if isinstance(value, float) else value


def as_text(answer: Answer) -> str:
    """Sentences and a table, for a person."""
    if answer.form in ("own", "quotes"):
        table, *lines = _own(answer) if answer.form == "own" else _quotes(answer)
        return "\n\n".join(filter(None, [table, *lines, fill(answer.assumptions, WIDTH)]))
    opening, *lines, table = _option(answer) if answer.form == "option" else _book(answer)
    paragraphs = [fill(one, WIDTH) for one in (*lines, answer.assumptions, answer.record) if one]
    return "\n\n".join([opening, *paragraphs, table])


def named(answer: Answer) -> str:
    """The one option that the answer is about."""
    return "the {strike:.10g} {type} of {expiry:%Y-%m-%d}".format(**answer.options.iloc[0])


def _option(answer: Answer) -> list[str]:
    frame, now, option = answer.table, answer.now, answer.options.iloc[0]
    notes, close = frame.attrs, frame["close"].iloc[0]
    deal = (
        f"You {'bought' if option.quantity > 0 else 'sold'} {abs(option.quantity):,.10g} of {named(answer)} "
        f"on {frame.index[0]:%Y-%m-%d}"
    )
    deal += (
        "."
        if pd.isna(option.sale_volatility)
        else f", at an implied volatility of {option.sale_volatility:.1%}."
    )
    if "expiry" in notes:
        opening = f"Hold nothing now: the option expired on {notes['expiry']}."
        opening += f" {_trade(now).capitalize()} to close the hedge." * bool(now["trade"])
        paid, earned = (_money(notes[name], close) for name in ("payoff", "profit"))
        deal += f" Each paid {paid[1:]}, and the hedge earned {earned}."
    else:
        opening = _holding(answer)
        deal += f" Trading days to expiry: {notes['days_left']}."
    if "total_profit" in frame:
        made, when = _money(now["total_profit"], close), "in all" if "expiry" in notes else "so far"
        deal += f" With the premium, the profit of the option and its hedge together is {made} {when}."
    return [opening, _volatilities(now) * ("expiry" not in notes), deal, _daily_table(frame)]


def _book(answer: Answer) -> list[str]:
    table, now, lines = answer.table, answer.now, []
    opened = (table["trade"] == table["position"]) & (table["position"] != 0)
    if now["held"] is None and len(answer.daily) > 1 and opened.any():
        lines.append("Options without an earlier start open now, so their whole position is in the trade.")
    if pd.notna(now["total_profit"]):
        priced = "options" if table["total_profit"].notna().all() else "open options that have a premium"
        made = _money(now["total_profit"], now["close"])
        lines.append(f"The profit of the {priced} and their hedges together is {made} so far.")
    shares = (
        [] if now["held"] is None else [{"type": "shares", "quantity": now["held"], "trade": -now["held"]}]
    )
    net = {"type": "net"} | {name: now[name] for name in table if name not in (*TERMS, IMPLIED[0])}
    rows = pd.concat([table, pd.DataFrame([*shares, net])])
    return [_holding(answer), _volatilities(now), " ".join(lines), _table(rows, now["close"])]


def _own(answer: Answer) -> list[str]:
    frame, now = answer.table, answer.now
    if "expiry" in frame.attrs:
        words = "At expiry on {expiry} the option paid {payoff:.6g}, and the hedge had earned {profit:.6g}."
        return [_daily_table(frame), words.format(**frame.attrs)]
    first = frame.iloc[0]
    holdings = " and ".join(
        f"{now[f'position{asset}'] * first.iloc[0] / first[f'close{asset}']:z.4f} units"
        + asset.replace("_", " of asset ")
        for asset in (name.removeprefix("close") for name in frame.filter(like="close"))
    )
    return [
        _daily_table(frame),
        f"From the close of {frame.index[-1]:%Y-%m-%d}, hold {holdings} for each option sold "
        f"on a notional of {first.iloc[0]:.8g}. Trading days to expiry: {frame.attrs['days_left']}.",
    ]


def _quotes(answer: Answer) -> list[str]:
    frame, now = answer.table, answer.now
    others = ~frame["covered"] & (frame["expiry"] > frame["date"])
    table = frame[["expiry", "type", "strike", "price", "implied_volatility", "bs_delta", "position"]]
    words = (
        f"On {now['date']:%Y-%m-%d}, with the underlying at {now['close']:.8g}: hold `position` "
        "units of it against each option sold on one unit."
    )
    if others.any():
        choice = frame.attrs["choice"]
        words += f"\n* {others.sum():,} options get the delta: the hedger was trained on those with {choice}."
    return [_table(table.assign(**{"": others.map({True: "*", False: ""})}), now["close"]), words]


def _holding(answer: Answer) -> str:
    now = answer.now
    short = " (a short position)" if round(now["position"], 4) < 0 else ""
    when = "to open the hedge" if len(answer.daily) == 1 else "since the last close"
    when = when if now["held"] is None else f"from the {now['held']:,.10g} that you hold"
    return (
        f"Hold {now['position']:z.4f} units{short} from the close of {now['date']:%Y-%m-%d}: "
        f"{_trade(now)} {when}. The delta is {now['bs_delta']:z.4f}."
    )


def _trade(now: dict[str, Any]) -> str:
    return f"{'sell' if now['trade'] < 0 else 'buy'} {abs(now['trade']):.4f}"


def _volatilities(now: dict[str, Any]) -> str:
    if pd.isna(now["realised_volatility"]):
        return ""
    words = (
        f"That delta is at the volatility of the last {WARM_UP} returns, {now['realised_volatility']:.1%}."
    )
    if pd.notna(now["implied_delta"]):
        implied = "volatilities" if pd.isna(one := now["implied_volatility"]) else f"volatility, {one:.1%},"
        words += f" At the implied {implied} it is {now['implied_delta']:z.4f}."
    return words


def _money(amount: float, close: float) -> str:
    """With the decimals that show a hundredth of a percent of the close."""
    return f"{amount:+z.{max(2, 4 - int(f'{close:e}'.partition('e')[2]))}f}"


def _daily_table(frame: pd.DataFrame) -> str:
    shown = frame.dropna(axis="columns").drop(columns=IMPLIED[0], errors="ignore")
    return _table(shown.reset_index(), frame.iloc[0, 0])


def _table(frame: pd.DataFrame, close: float) -> str:
    """Figures are aligned on the right, and what is not known is left empty."""
    columns = []
    for name, values in frame.items():
        form = FORMATS.get(name.partition("_")[0], "z.4f")
        if name.startswith("close"):
            form = f".{min(max(len(f'{value:.8g}'.partition('.')[2]) for value in values), 12)}f"
        elif name.endswith("profit"):
            form = f"+z.{len(_money(0, close)) - 3}f"
        if pd.api.types.is_numeric_dtype(values):
            cells = ["" if pd.isna(value) else format(value, form) for value in values]
            width = max(map(len, [name, *cells]))
            columns.append([cell.rjust(width) for cell in cells])
        else:
            columns.append([_plain(value) or "" for value in values])
    return text_table(list(frame), list(zip(*columns, strict=True)))
