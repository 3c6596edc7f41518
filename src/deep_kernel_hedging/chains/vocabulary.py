"""What vendors and exchanges call the columns of option quotes."""

import re

from deep_kernel_hedging.history.vocabulary import CLOSE, LAST, PRICE, SYMBOL
from deep_kernel_hedging.tables.vocabulary import CURRENCIES, DATE, Vocabulary, terms_of, words


def _ranked(text: str, *others: frozenset[str]) -> dict[str, int]:
    """Names that are written earlier are surer."""
    groups = [*map(terms_of, text.split()), *others]
    return {name: rank for rank, group in reversed(list(enumerate(groups))) for name in group}


# Cboe's quotes of 15:45 come first: those of the close are taken after the underlying has stopped trading.
ROLES = {
    "date": _ranked(
        "quotedate datadate date tradedate asofdate asof snapshotdate snapdate valuationdate traddt bizdt "
        "quotedatetime quotetime quotereadtime quoteunixtime snapshottime datetime timestamp time day dt",
        DATE,
    ),
    "expiry": _ranked(
        "expiry expiration expirydate expirationdate exdate expdate expiredate expirdate expirydt xprydt "
        "maturity maturitydate expires expire exp exercisedate expireunix verfall verfallstag verfalltag "
        "fälligkeit échéance vencimiento vencimento scadenza 到期日 行权日 満期日 만기일"
    ),
    "type": _ranked(
        "cpflag optiontype callput putcall callorput putorcall cp pc right optionright optiontyp opttype "
        "optntp contracttype type typ tipo kind side flag 期权类型 认购认沽 类型"
    ),
    "strike": _ranked(
        "strike strikeprice strikepr strkpric strikepx exerciseprice k basispreis ausübungspreis "
        "prixdexercice ejercicio exercício 行权价 行权价格 執行價 履約價 権利行使価格 행사가"
    ),
    "bid": _ranked("bid1545 bestbid bid bidprice bidpx pxbid bideod closebid bidclose geld geldkurs 买价"),
    "ask": _ranked(
        "ask1545 bestoffer bestask ask offer askprice offerprice askpx pxask askeod closeask askclose brief "
        "briefkurs 卖价"
    ),
    "price": _ranked(
        "mid midprice midpoint mark markprice optionprice optionclose close closeprice settle settlement "
        "settlementprice settleprice settlepr lastsale lasttradeprice pxlast premium",
        CLOSE,
        LAST | terms_of("sttlmpric abrechnungspreis 结算价"),
        PRICE,
    ),
    "underlying": _ranked(
        "activeunderlyingprice1545 activeunderlyingprice underlyingprice underlyinglast underlyingclose "
        "underlyinglastprice underlyingcloseprice underlyingmid underlyingvalue underlyingpx underlyingspot "
        "undrlygpric undprice undpx underlying spot spotprice spotpx spotclose stockprice stkpx stockclose "
        "stockpriceclose indexprice indexlevel indexclose indexvalue currentprice s basiswert basiswertkurs "
        "sousjacent subyacente sottostante 标的价格 标的收盘价"
    ),
    "underlying_bid": _ranked("underlyingbid1545 underlyingbid underlyingbideod"),
    "underlying_ask": _ranked("underlyingask1545 underlyingask underlyingaskeod"),
    "contract": _ranked(
        "optionid contractid contract contractsymbol optionsymbol occsymbol osisymbol occ osi optionroot "
        "contractname optionticker optioncode contractcode instrumentid fininstrmid 合约代码 合约编码"
    ),
    "symbol": _ranked(
        "underlyingsymbol underlyingticker actsymbol tckrsymb ticker underlying secid securityid symbol",
        SYMBOL - {"instrument", "code", "isin", "ric"},
    ),
    "root": _ranked("root rootsymbol amsettlement"),
    "volume": _ranked("volume tradevolume totalvolume contracts ttltradgvol volumen 成交量"),
    "traded": _ranked("lasttradedate lasttradetime lastdate"),
}
CALL = terms_of("c call calls ce ca co kauf kaufoption achat compra 认购 看涨 買權 コール 콜")
PUT = terms_of("p put puts pe pa po verkauf verkaufsoption vente venta venda 认沽 看跌 賣權 プット 풋")
NO_OPTION = terms_of("xx f fut future futures forward s stk stock share equity index underlying spot")
# The Options Clearing Corporation's symbol: root, expiry, call or put, and the strike in thousandths.
OCC = re.compile(r"(?:O:|\.)?([A-Z][A-Z0-9./]{0,5}?) *(\d\d[01]\d[0-3]\d)([CP])(\d{1,8})")

_UNITS = CURRENCIES - CALL - PUT
_KNOWN = CURRENCIES.union(CALL, PUT, *ROLES.values())
QUOTES = Vocabulary(_KNOWN, SYMBOL, frozenset(), lambda label: None)


def name_and_side(label: str) -> tuple[str, int]:
    """A label as the roles spell it, and 1 or −1 where it is of calls or puts alone, as `C_BID` is."""
    parts = [word for word in words(re.sub(r"\.\d$", "", label)) if word not in _UNITS]
    if any("".join(parts) in names for names in ROLES.values()):
        return "".join(parts), 0
    for side, names in ((1, CALL), (-1, PUT)):
        if parts and parts[0] in names:
            return "".join(parts[1:]) or "contract", side
        if parts and parts[-1] in names:
            return "".join(parts[:-1]), side
    return "".join(parts), 0


def side_of(text: str) -> int:
    """1 for a call, −1 for a put, and 0 for anything else."""
    parts = set(words(text))
    return (not CALL.isdisjoint(parts)) - (not PUT.isdisjoint(parts))
