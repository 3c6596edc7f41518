"""What providers call their columns and their months, in the languages of the larger markets."""

import re
import unicodedata
from functools import lru_cache


def words(label: object) -> list[str]:
    """Split a label into lower-case words without accents: `PX_LAST`, `adjClose`, `<Clôture>`."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", str(label)[:200]).replace("%", " pct ")
    letters = unicodedata.normalize("NFKD", text.casefold().replace("ı", "i"))
    bare = unicodedata.normalize("NFC", re.sub("[\u0300-\u036f]", "", letters))
    return re.findall(r"[^\W\d_]+|\d+", bare)


def _terms(text: str) -> frozenset[str]:
    return frozenset("".join(words(term)) for term in text.split())


CURRENCIES = _terms(
    "usd eur gbp gbx jpy chf cad aud nzd cny cnh rmb hkd sgd twd krw inr idr myr thb php vnd pkr sek nok "
    "dkk isk pln czk huf ron bgn rub uah try ils aed sar qar kwd egp zar ngn kes brl mxn ars clp cop pen "
    "usdt btc us au nz hk nt mx cn jp ca kr zł kč ft lei tl fr sfr rs rp rm r p руб р грн 円 元 원 euro"
)
DATE = _terms(
    "date dates datum data fecha dato päivä päivämäärä tarih tanggal ngày дата ημερομηνία تاريخ التاريخ "
    "תאריך 日期 交易日期 日付 年月日 날짜 일자 tradedate tradingdate tradingday businessdate pricedate "
    "observationdate handelstag séance dlycaldt datadate"
)
TIME = _terms("time timestamp datetime day dt ds t period index unix epoch zeit tag jour dia 时间 時間 日時")
CLOSE = _terms(
    "close closing schluss schlusskurs schlusspreis clôture fermeture cierre chiusura fechamento fecho "
    "slot slotkoers slutkurs stängning stängningskurs sluttkurs lukkekurs päätöskurssi päätös zamknięcie "
    "zamknięcia závěr záró záróár kapanış penutupan закрытие закрытия κλείσιμο إغلاق 收盘 收盘价 收盤 "
    "收盤價 終値 종가 đóngcửa closeprice closingprice closelast clspric"
)
LAST = _terms(
    "last lastprice ltp settle settlement letzter zuletzt dernier último ultima laatste senaste siste "
    "ostatnio şimdi terakhir"
)
PRICE = _terms(
    "shareprice stockprice spotprice unitprice "
    "price prices prc px nav kurs preis cours prix precio preço cotação prezzo koers kurssi cena fiyat "
    "harga цена курс 价格 单位净值 基準価額"
)
ADJUSTED = _terms(
    "adj adjusted adjclose adjustedclose closeadj bereinigt bereinigter ajusté ajustée ajustado "
    "aggiustata 調整後終値 調整後 复权"
)
NOT_CLOSE = _terms(
    "open opening high low bid ask prev previous prior vortag veille anterior average avg mean vwap "
    "eröffnung erster hoch tief ouverture apertura abertura máximo mínimo"
)
NOT_PRICE = _terms(
    "volume vol volumen volym turnover umsatz qty quantity shares trades size change chg pct percent "
    "return returns ret diff log dividend dividends split splits openint year month week weekday id "
    "unnamed 成交量 出来高 거래량 объем"
)
SYMBOL = _terms(
    "symbol symbols ticker tickers tic isin ric secid permno code instrument security stock asset kürzel "
    "symbole símbolo тикер 代码 股票代码 銘柄コード 종목코드"
)

_MONTHS = (
    "january february march april may june july august september october november december",
    "januar februar märz april mai juni juli august september oktober november dezember",
    "jänner feber mrz april mai juni juli august september oktober november desember",
    "janvier février mars avril mai juin juillet août septembre octobre novembre décembre",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
    "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre",
    "janeiro fevereiro março abril maio junho julho agosto setembro outubro novembro dezembro",
    "januari februari maart april mei juni juli augustus september oktober november december",
    "januari februari mrt april maj juni juli augusti september oktober november december",
    "januari februari marts april maj juni juli agustus september oktober november desember",
    "stycznia lutego marca kwietnia maja czerwca lipca sierpnia września października listopada grudnia",
    "ocak şubat mart nisan mayıs haziran temmuz ağustos eylül ekim kasım aralık",
    "января февраля марта апреля мая июня июля августа сентября октября ноября декабря",
)
MONTHS = {"".join(words(name)): n for year in _MONTHS for n, name in enumerate(year.split(), 1)}
_WEEKDAYS = _terms(
    "monday tuesday wednesday thursday friday saturday sunday montag dienstag mittwoch donnerstag freitag "
    "samstag sonntag lundi mardi mercredi jeudi vendredi samedi dimanche lunes martes miércoles jueves "
    "viernes sábado domingo lunedì martedì mercoledì giovedì venerdì maandag dinsdag woensdag donderdag "
    "vrijdag"
)
_DATE_FILLERS = _terms("st nd rd th er of de г 年 月 日 년 월 일 火 水 木 金 土")
# A table copied from Yahoo's page carries its explanations in the header.
_TOOLTIP = re.compile(r"(?<=Close)\s*(Adjusted c|C)lose price adjusted for.*", re.DOTALL)
_QUALIFIERS = _terms("daily no of in net traded stock simple number trading market cap")
KNOWN = CURRENCIES.union(DATE, TIME, CLOSE, LAST, PRICE, ADJUSTED, NOT_CLOSE, NOT_PRICE, SYMBOL, MONTHS)


@lru_cache(maxsize=1024)
def month(word: str) -> int | None:
    """The month that a name or an abbreviation stands for, if all the languages agree."""
    found = {number for name, number in MONTHS.items() if len(word) >= 3 and name.startswith(word)}
    return found.pop() if len(found) == 1 else None


def decorates_date(word: str) -> bool:
    return word in _DATE_FILLERS or (len(word) >= 2 and any(day.startswith(word) for day in _WEEKDAYS))


def mentions(label: object, terms: frozenset[str]) -> bool:
    parts = words(label)
    return not terms.isdisjoint([*parts, "".join(parts)])


def date_rank(label: object) -> int | None:
    """How surely a label heads the dates: 0 is surest, None is not at all."""
    if len(words(label)) > 5:
        return None
    whole = "".join(words(label))
    tests = (whole in DATE, whole in TIME, mentions(label, DATE), mentions(label, TIME))
    return tests.index(True) if any(tests) else None


def price_rank(label: object) -> int | None:
    """How surely a label heads the closes: 0 is surest, None is not at all."""
    label = _TOOLTIP.sub("", str(label))
    if mentions(label, NOT_CLOSE | NOT_PRICE | DATE | {"time", "timestamp"}):
        return None
    if mentions(label, ADJUSTED):
        return 3 if is_adjusted_close(label) else None
    core = [word for word in words(label) if word not in CURRENCIES and word != "in" and not word.isdigit()]
    whole = "".join(core)
    tests = (
        whole in CLOSE or (mentions(label, CLOSE) and set(core) <= CLOSE | LAST | PRICE),
        mentions(label, CLOSE),
        mentions(label, LAST),
        whole in PRICE,
    )
    return tests.index(True) if any(tests) else None


def is_auxiliary(label: object) -> bool:
    """Whether a label is plainly no price: "Daily return" is none, "S&P 500 Total Return" may be one."""
    terms = NOT_PRICE | TIME - {"index"}
    return mentions(label, terms) and set(words(label)) <= terms | _QUALIFIERS | CURRENCIES


def is_adjusted_close(label: object) -> bool:
    label = _TOOLTIP.sub("", str(label))
    alone = "".join(words(label)) in ADJUSTED or "adjusted" in words(label)
    rival = mentions(label, NOT_CLOSE | NOT_PRICE)
    return mentions(label, ADJUSTED) and not rival and (alone or mentions(label, CLOSE | LAST | PRICE))
