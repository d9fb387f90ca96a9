"""The answers recorded in a notebook's outputs. The notebook is data from a stranger: none of it is run."""

import json
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from reliability_lessons._errors import InputError
from reliability_lessons.coursework import answering, expressions
from reliability_lessons.coursework.uploads import printable

_CODE = re.compile(rb"RL-[0-9a-f]{16}")


@dataclass(frozen=True)
class Recording:
    """The answers in one notebook to one variant, by exercise and part. ``time`` is that of the latest."""

    answers: dict[tuple[str, str], Any]
    time: float


def codes_in(content: bytes) -> list[str]:
    """The variant codes anywhere in a file, which tell whose it is even if it is damaged or was never run."""
    return [code.decode() for code in dict.fromkeys(_CODE.findall(content))]


def recordings(content: bytes) -> dict[str, Recording]:
    """By variant code. Each part has its latest answer that is not blank, wherever the cells now stand."""
    try:
        # A comment that an editor saved in another code page must not cost the student their answers.
        cells = json.loads(content.decode(json.detect_encoding(content), errors="replace"))["cells"]
        if not isinstance(cells, list):
            raise TypeError
    except (ValueError, TypeError, KeyError, RecursionError):
        raise InputError(
            "It is damaged, or is not a Jupyter notebook." if content.strip() else "It is empty."
        ) from None
    answers: dict[str, dict[tuple[str, str], Any]] = {}
    times: dict[str, float] = {}
    for record in sorted(_records(cells), key=lambda record: record["time"]):
        found = answers.setdefault(record["variant"], {})
        for part, answer in record["answers"].items():
            if answer is None:
                found.setdefault((record["exercise"], part), None)
            else:
                found[record["exercise"], part], times[record["variant"]] = answer, record["time"]
    return {code: Recording(found, times.get(code, -math.inf)) for code, found in answers.items()}


def _records(cells: list[Any]) -> Iterator[dict[str, Any]]:
    for cell in cells:
        outputs = cell.get("outputs") if isinstance(cell, dict) else None
        for output in outputs if isinstance(outputs, list) else ():
            data = output.get("data") if isinstance(output, dict) else None
            match data.get(answering.MEDIA_TYPE) if isinstance(data, dict) else None:
                case None:
                    pass
                case {"version": int(version)} if version > answering.VERSION:
                    raise InputError(
                        "Its answers were recorded in a newer format. Upgrade reliability-lessons."
                    )
                case {
                    "variant": str(),
                    "exercise": str(),
                    "time": int() | float(),
                    "answers": dict(),
                } as record:
                    yield record
                case _:
                    raise InputError("It has a damaged record of answers.")


def tamed(answer: Any) -> Any:
    """A stored answer as None, a number, a short text or ``{"malformed": why}``, whatever the file held."""
    match answer:
        case None | float() | bool():
            return answer
        case int():
            return float(answer) if abs(answer) < 1e300 else math.inf
        case str() if len(answer) <= expressions.LONGEST:
            return printable(answer)
        case str():
            return {"malformed": f"It has {len(answer)} characters, and the limit is {expressions.LONGEST}."}
        case {"malformed": str(why)}:
            return {"malformed": printable(why[:300])}
    return {"malformed": "What the notebook holds is neither a number nor a text."}
