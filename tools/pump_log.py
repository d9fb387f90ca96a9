"""Make the synthetic log of lesson 17: ``python -m tools.pump_log``. Its faults are put in on purpose."""

import datetime
import random
from pathlib import Path

PATH = Path(__file__).resolve().parents[1] / "notebooks/data/pump_log.csv"
SEED = 9
# Part: how many a pump has, and the true Weibull shape and scale in hours.
PARTS = {
    "Valve": (6, 3.0, 2300),
    "Piston": (3, 2.4, 3400),
    "Liner": (3, 3.0, 7500),
    "Oil pump": (2, 1.0, 900),
    "Sensor": (1, 0.55, 1700),
    "Bearing": (2, 1.2, 45000),
}
METERS = [6420, 5980, 6150, 5710, 6300, 5240, 6080, 6120]
OVERHAULS = {2: 3500, 5: 4100}  # pump: the hour at which all its valves and pistons were swapped
START, END = datetime.date(2023, 1, 9), datetime.date(2025, 6, 30)
REMARKS = {"Valve": "washed out", "Piston": "rubber torn", "Liner": "scored", "Oil pump": "нет давления"}


def _lives(rng: random.Random) -> list[tuple[datetime.date, int, str, float, str]]:
    events = []
    for pump, meter in enumerate(METERS, 1):
        for part, (fitted, shape, scale) in PARTS.items():
            for _ in range(fitted):
                clock = 0.0
                while clock < meter:
                    overhaul = OVERHAULS.get(pump, 0) if part in ("Valve", "Piston") else 0
                    stop, state = (overhaul, "swapped") if clock < overhaul else (meter, "running")
                    end = clock + max(round(2 * rng.weibullvariate(scale, shape)) / 2, 0.5)
                    end, state = (end, "failed") if end < stop else (stop, state)
                    events.append((START + (END - START) * (end / meter), pump, part, end - clock, state))
                    clock = end
    return sorted(events, key=lambda event: event[:2])


def content(seed: int = SEED) -> bytes:
    rng, rows, total, slipped = random.Random(seed), list[str](), 0.0, False
    for day, pump, part, hours, state in _lives(rng):
        remark = {"failed": REMARKS.get(part, ""), "swapped": "overhaul"}.get(state, "")
        remark = remark if state == "swapped" or rng.random() < 0.3 else ""
        if pump in (7, 8):  # the second crew has its own words
            part = {"Piston": "Swab"}.get(part, part)
            state = {"failed": "отказ", "running": "в работе"}[state]
        elif rng.random() < 0.15 and len(rows) > 60:
            part, state = rng.choice([part.lower(), part.upper(), f"{part} "]), state.capitalize()
        if (part, state) == ("Valve", "failed") and day.year == 2024 and not slipped:
            hours, slipped = 10 * hours, True
        total += hours
        rows.append(f"{day:%d.%m.%Y};P-{pump};{part};{_number(hours)};{state};{remark}")
    head = [
        "Mud pumps P-1 to P-8: parts log;;;;;",
        "SYNTHETIC DATA, made by simulation for lesson 17;;;;;",
        ";;;;;",
        "Date;Pump;Part;Run life, h;Status;Remarks",
    ]
    return "\r\n".join([*head, *rows, ";;;;;", f"Total;;;{_number(total)};;", ""]).encode("cp1251")


def _number(hours: float) -> str:
    return f"{hours:,.1f}".replace(",", "\xa0").replace(".", ",")


if __name__ == "__main__":
    PATH.write_bytes(content())
