"""Students' ids become folder names, so they must be safe and distinct on Windows, macOS and Linux."""

import re
import unicodedata
from collections.abc import Iterable, Mapping

from reliability_lessons._errors import InputError

LONGEST = 60  # characters; at four bytes each they still fit a file name
_DEVICE = re.compile(r"(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[0-9¹²³]) *(\..*)?", re.IGNORECASE)


def folded(name: str) -> str:
    """The form in which a file system that ignores case compares names."""
    return unicodedata.normalize("NFC", name.upper().casefold())


def fault(name: str) -> str | None:
    """Why this cannot name a file or a folder everywhere, or None."""
    if not name:
        return "it is empty"
    if len(name) > LONGEST:
        return f"it is longer than {LONGEST} characters"
    for character in name:
        if character in '<>:"/\\|?*' or not character.isprintable():
            return f"it holds the character {character!r}"
    if name != name.strip(". "):
        return "it starts or ends with a dot or a space"
    return "Windows reserves that name for a device" if _DEVICE.fullmatch(name) else None


def check_ids(ids: Iterable[str], places: Mapping[str, str]) -> None:
    """Refuse ids that are unsafe or would share a folder. ``places`` says where each one was read."""
    seen: dict[str, str] = {}
    for student in ids:
        where = f" ({places[student]})" if student in places else ""
        if reason := fault(student):
            raise InputError(
                f"The id {student!r:.80}{where} cannot name a folder: {reason}. "
                "Change it, using letters, digits, '-' and '_'."
            )
        other = seen.setdefault(folded(student), student)
        if other != student:
            raise InputError(
                f"The ids {other!r} and {student!r}{where} would share one folder on Windows and macOS. "
                "Spell them alike if they are one student, or else change one."
            )
