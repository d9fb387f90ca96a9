"""A question's Markdown and short formulas as plain HTML, for pages that must open offline and without MathJax."""

import functools
import re
import unicodedata

from markupsafe import Markup, escape

_SIGNS = {
    **{"le": "≤", "leq": "≤", "ge": "≥", "geq": "≥", "ne": "≠", "approx": "≈", "pm": "±", "to": "→"},
    **{"cdot": "·", "times": "×", "infty": "∞", "dots": "…", "ldots": "…", "sum": "Σ", "prod": "Π"},
    **{"int": "∫", "sqrt": "√", "partial": "∂", "ell": "ℓ", "mid": "|", "lambda": "λ", "Lambda": "Λ"},
    **dict.fromkeys(("left", "right", "text", "mathrm", "operatorname", "!"), ""),
    **dict.fromkeys((",", ";", " ", "quad"), " "),
    **{"{": "&#123;", "}": "&#125;", "_": "&#95;"},
}
_ACCENTS = {"bar": "\u0304", "overline": "\u0304", "hat": "\u0302", "tilde": "\u0303"}
_ARGUMENT = r"\s*(\{[^{}]*\}|&#?\w+;|[^\s{}])"


@functools.lru_cache(maxsize=4096)
def as_html(markdown: str) -> Markup:
    """`code`, *emphasis* and $formulas$ are set as such. Anything else stays text."""

    def piece(found: re.Match[str]) -> str:
        code, formula, strong, emphasis = found.groups()
        if formula:
            return f"<var>{_formula(formula)}</var>"
        return f"<code>{code}</code>" if code else f"<b>{strong}</b>" if strong else f"<i>{emphasis}</i>"

    pattern = r"`([^`]+)`|\$+([^$]+)\$+|\*\*([^*$`]+)\*\*|\*(\w[^*$`]*)\*"
    return Markup(re.sub(pattern, piece, str(escape(markdown))))


def _formula(tex: str) -> str:
    tex = re.sub(r"\\([A-Za-z]+|.)", _command, tex)
    while True:  # from the innermost braces outwards
        before = tex
        tex = re.sub(rf"\\frac{_ARGUMENT}{_ARGUMENT}", lambda m: f"{_grouped(m[1])}/{_grouped(m[2])}", tex)
        tex = re.sub(
            rf"\\({'|'.join(_ACCENTS)}){_ARGUMENT}", lambda m: m[2].strip("{}") + _ACCENTS[m[1]], tex
        )
        tex = re.sub(rf"√{_ARGUMENT}", lambda m: f"&radic;{_grouped(m[1])}", tex)
        tex = re.sub(rf"_{_ARGUMENT}", lambda m: f"<sub>{m[1].strip('{}')}</sub>", tex)
        tex = re.sub(rf"\^{_ARGUMENT}", lambda m: f"<sup>{m[1].strip('{}')}</sup>", tex)
        if tex == before:
            tex = re.sub(r"\{([^{}]*)\}", r"\1", tex, count=1)
        if tex == before:
            return tex


def _grouped(argument: str) -> str:
    inner = argument.strip("{}")
    return inner if len(inner) == 1 or inner.isdigit() else f"({inner})"


def _command(found: re.Match[str]) -> str:
    name = found[1]
    if name in _ACCENTS or name.endswith("frac"):
        return f"\\{name if name in _ACCENTS else 'frac'} "
    try:
        size = "CAPITAL" if name[0].isupper() else "SMALL"
        return unicodedata.lookup(f"GREEK {size} LETTER {name.removeprefix('var')}")
    except KeyError:
        return _SIGNS.get(name, name)
