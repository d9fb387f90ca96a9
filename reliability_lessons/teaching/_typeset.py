"""LaTeX for a written formula, with every term in the place where its author put it."""

import ast
import re
from enum import IntEnum
from typing import NamedTuple

import sympy as sp
from sympy.printing.latex import translate

from reliability_lessons.teaching._written import name_of

LONGEST_EXPONENT = 32  # characters; a longer one is set as exp[...], where it can be read


class Hold(IntEnum):
    """How tightly a piece holds together. A piece that is too loose for its place gets brackets."""

    SUM = 1
    OPEN = 2  # would swallow a factor after it, as ln x and a sum sign do
    PRODUCT = 3
    ATOM = 4


class Piece(NamedTuple):
    latex: str
    hold: Hold = Hold.ATOM

    def within(self, hold: Hold) -> str:
        return self.latex if self.hold >= hold else rf"\left({self.latex}\right)"


_FRAMES = {
    "sqrt": r"\sqrt{{{}}}",
    "binomial": r"\binom{{{}}}{{{}}}",
    "Abs": r"\left|{}\right|",
    "ceiling": r"\left\lceil {}\right\rceil",
    "floor": r"\left\lfloor {}\right\rfloor",
    "chi2": r"\chi^2_{{{}}}({})",
}
_NAMES = {"oo": r"\infty", "Min": r"\min", "Max": r"\max", "Phi_inverse": r"\Phi^{-1}", "phi": r"\varphi"}


def latex(node: ast.expr) -> str:
    return _piece(node, small=False).latex


def computed(expression: object) -> str:
    """What sympy has computed, in its own order, but with ln and with names set as in a written formula."""
    symbols = expression.atoms(sp.Symbol) if isinstance(expression, sp.Basic) else ()
    names = {symbol: _name(symbol.name) for symbol in symbols if symbol.name.isidentifier()}
    upright = {symbol: name for symbol, name in names.items() if r"\mathrm" in name}
    return sp.latex(expression, ln_notation=True, symbol_names=upright)


def _name(name: str) -> str:
    """``lambda_1``, ``MTTF``, ``t_job`` and ``thetahat`` as they are printed."""

    def word(letters: str) -> str:
        known = translate(letters)
        return rf"\mathrm{{{letters}}}" if known == letters and letters.isalpha() and letters[1:] else known

    head, *low = name.split("_")
    return _NAMES.get(name) or word(head) + (f"_{{{','.join(map(word, low))}}}" if low else "")


def _number(value: float) -> Piece:
    digits, _, power = repr(value).partition("e")
    if not power:
        return Piece(digits)
    return Piece((rf"{digits}\times " if digits != "1" else "") + f"10^{{{int(power)}}}", Hold.PRODUCT)


def _piece(node: ast.expr, small: bool) -> Piece:
    """``small`` is true in exponents and limits, where a fraction is written with a slash."""
    match node:
        case ast.Constant(value=int() | float() as value):
            return _number(value)
        case ast.Name():
            return Piece(_name(name_of(node)))
        case ast.Subscript(value=ast.Name() as base, slice=index):
            return Piece(f"{_name(name_of(base))}_{{{_piece(index, True).latex}}}")
        case ast.Call(func=ast.Name() as called, args=arguments):
            return _call(name_of(called), arguments, small)
        case _ if (rest := _without_minus(node)) is not None:
            return Piece(f"-{_piece(rest, small).within(Hold.OPEN)}", Hold.SUM)
        case ast.BinOp():
            return _operation(node, small)
    raise ValueError(f"{ast.unparse(node)!r} cannot be typeset.")


def _without_minus(node: ast.expr) -> ast.expr | None:
    """Python reads -a*b/c as ((-a)*b)/c, but the minus belongs in front of the whole."""
    match node:
        case ast.UnaryOp(op=ast.USub(), operand=operand):
            return operand
        case ast.BinOp(op=ast.Mult() | ast.Div()) if (rest := _without_minus(node.left)) is not None:
            return ast.BinOp(rest, node.op, node.right)
    return None


def _operation(node: ast.BinOp, small: bool) -> Piece:
    left, right = _piece(node.left, small), _piece(node.right, small)
    match node.op:
        case ast.Add() | ast.Sub():
            sign = "+" if isinstance(node.op, ast.Add) else "-"
            return Piece(f"{left.latex} {sign} {right.within(Hold.OPEN)}", Hold.SUM)
        case ast.Mult():
            first, second = left.within(Hold.PRODUCT), right.within(Hold.OPEN)
            # 2 next to 3 would read as 23, and 2 next to a fraction as a mixed number.
            clash = second.lstrip("{")[0].isdigit() or (first[-1].isdigit() and second.startswith(r"\frac"))
            words = r"\mathrm" in first + second  # Names of several letters need a gap between them.
            sign = r" \cdot " if clash else r"\," if words else " "
            return Piece(first + sign + second, Hold.OPEN if right.hold == Hold.OPEN else Hold.PRODUCT)
        case ast.Div() if small:
            power = isinstance(node.right, ast.BinOp) and isinstance(node.right.op, ast.Pow)
            below = right.latex if power else right.within(Hold.ATOM)
            return Piece(f"{left.within(Hold.PRODUCT)}/{below}", Hold.OPEN)
        case ast.Div():
            return Piece(rf"\frac{{{left.latex}}}{{{right.latex}}}", Hold.PRODUCT)
    # Without braces, a symbol's exponent stands above its subscript.
    named = isinstance(node.left, ast.Name | ast.Subscript) and "'" not in left.latex
    base = left.latex if named else f"{{{left.within(Hold.ATOM)}}}"
    return Piece(f"{base}^{{{_piece(node.right, True).latex}}}", Hold.PRODUCT)


def _call(name: str, arguments: list[ast.expr], small: bool) -> Piece:
    body = _piece(arguments[0], small)
    match name, arguments[1:]:
        case "exp", []:
            text = ast.unparse(arguments[0])
            if len(text) > LONGEST_EXPONENT or re.search(r"Integral|Sum", text):
                return Piece(rf"\exp\left[{body.latex}\right]", Hold.PRODUCT)
            return Piece(f"e^{{{_piece(arguments[0], True).latex}}}", Hold.PRODUCT)
        case "ln" | "log10", []:
            sign = r"\ln" if name == "ln" else r"\log_{10}"
            return Piece(
                f"{sign} {body.within(Hold.ATOM)}", Hold.OPEN if body.hold == Hold.ATOM else Hold.PRODUCT
            )
        case "factorial", []:
            return Piece(rf"{{{body.within(Hold.ATOM)}}}!\,", Hold.PRODUCT)
        case "Derivative", [variable, *order]:
            power = f"^{{{latex(order[0])}}}" if order else ""
            sign = rf"\frac{{d{power}}}{{d{latex(variable)}{power}}}"
            return Piece(f"{sign} {body.within(Hold.ATOM)}", Hold.OPEN)
        case "Limit", [variable, end]:
            return Piece(rf"\lim_{{{latex(variable)}\to {latex(end)}}} {body.within(Hold.OPEN)}", Hold.OPEN)
        case "Integral" | "Sum" | "Product" | "Between", [ast.Tuple(elts=[_, _, _] as limits)]:
            return _over(name, body, *(_piece(limit, True).latex for limit in limits))
    inner = [_piece(argument, small or name == "chi2").latex for argument in arguments]
    if name in _FRAMES:
        return Piece(_FRAMES[name].format(*inner), Hold.PRODUCT if name == "sqrt" else Hold.ATOM)
    listed = ", ".join(inner)
    return Piece(_name(name) + (rf"\!\left({listed}\right)" if r"\frac" in listed else f"({listed})"))


def _over(name: str, body: Piece, variable: str, low: str, high: str) -> Piece:
    if name == "Integral":
        return Piece(rf"\int_{{{low}}}^{{{high}}} {body.within(Hold.OPEN)}\,d{variable}", Hold.OPEN)
    if name == "Between":
        return Piece(rf"\Big[{body.latex}\Big]_{{{low}}}^{{{high}}}", Hold.PRODUCT)
    sign = r"\sum" if name == "Sum" else r"\prod"
    return Piece(f"{sign}_{{{variable}={low}}}^{{{high}}} {body.within(Hold.OPEN)}", Hold.OPEN)
