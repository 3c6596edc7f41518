"""Overrides as users type them, made fit for Hydra's grammar."""

import os
import re

from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.override_parser.types import Quote, QuotedString
from hydra.errors import HydraException

from deep_kernel_hedging.errors import InputError

# Keys whose values are text even where they look like numbers: Hydra reads the `nan` of debug=nan as a float.
TEXT_KEY = re.compile(
    r"debug|experiment|model|loss|data|maturity|payoff|features|v0|tracking\.experiment"
    r"|data\.((implied_)?(file|ticker)|column|symbol|date_format|decimal|date_column|sheet)"
)


def tidy(override: str) -> str:
    """Quote names such as `^GSPC` or `prices (1).csv`, and let `trainer.*` take keys that the YAML lacks."""
    key, equals, value = override.partition("=")
    if not equals and not key.startswith("~"):
        raise InputError(f"{override!r} is not an override. Write key=value, such as model=deep.")
    if key.startswith("trainer."):
        return f"++{override}"
    if not TEXT_KEY.fullmatch(key) or value.startswith(("'", '"', "${", "glob(", "choice(")):
        return override
    if value == "," or key.endswith("date_format") or (key.endswith("file") and os.path.exists(value)):  # noqa: PTH110
        return f"{key}={_text(value)}"  # one value, whatever commas it holds
    if value.startswith("[") and value.endswith("]"):
        return f"{key}=[{','.join(_text(one.strip()) for one in value[1:-1].split(','))}]"
    return f"{key}={','.join(map(_text, value.split(',')))}"


def _text(value: str) -> str:
    if value == "null" or value.startswith(("'", '"')):
        return value
    try:
        parsed = OverridesParser.create().parse_override(f"key={value}")
        if "${" not in value and not parsed.is_sweep_override() and parsed.value() == value:
            return value
    except HydraException:
        pass
    return QuotedString(value.replace("${", "\\${"), Quote.single).with_quotes()
