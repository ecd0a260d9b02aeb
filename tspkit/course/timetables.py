"""Daily flights, for lesson 11's airline crews. A time is in hours from midnight: 14:30 is 14.5."""

from collections.abc import Mapping

Flights = Mapping[str, tuple[float, float]]  # By name: when the flight leaves, and when it lands.


def layover(lands: float, leaves: float, rest: float) -> float:
    """The hours from landing until a daily flight leaves, for a crew that must first rest.

    >>> layover(9, 14, rest=5), layover(9, 11, rest=5), layover(13, 7, rest=5)
    (5, 26, 18)
    """
    wait = (leaves - lands) % 24
    while wait < rest:
        wait += 24
    return wait


def clock(hours: float) -> str:
    """The time of day, on the 24-hour clock.

    >>> clock(7), clock(25.5)
    ('07:00', '01:30')
    """
    hour, minute = divmod(round(hours * 60), 60)
    return f"{hour % 24:02}:{minute:02}"
