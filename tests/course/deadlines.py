"""Hypothesis strategies for deadlines, extensions and penalties near a change of the clocks."""

from datetime import UTC, datetime, timedelta

from hypothesis import strategies as st

CLOCK_CHANGES = [
    ("Europe/Berlin", datetime(2026, 3, 29, 1, tzinfo=UTC)),
    ("Europe/Berlin", datetime(2026, 10, 25, 1, tzinfo=UTC)),
    ("America/Los_Angeles", datetime(2026, 3, 8, 10, tzinfo=UTC)),
    ("America/Los_Angeles", datetime(2026, 11, 1, 9, tzinfo=UTC)),
    ("America/Santiago", datetime(2026, 9, 6, 4, tzinfo=UTC)),  # at midnight
    ("Australia/Lord_Howe", datetime(2026, 4, 4, 15, tzinfo=UTC)),  # by half an hour
    ("Asia/Kathmandu", datetime(2026, 6, 1, tzinfo=UTC)),  # these clocks do not change
]

penalties = st.fixed_dictionaries(
    {
        "percent_per_day": st.sampled_from([None, 10, 40]),
        "flat_percent": st.sampled_from([25, 0]),
        "max_percent": st.sampled_from([100, 35]),
        "percent_of": st.sampled_from(["score", "maximum"]),
        "grace_minutes": st.sampled_from([0, 20]),
    }
)


def times_near(change):
    """Generate times within 90 minutes of the change, or of that hour on a nearby day."""
    return st.builds(
        lambda days, quarters: change + timedelta(days=days, minutes=15 * quarters),
        st.integers(-2, 2),
        st.integers(-6, 6),
    )


def extensions_near(change):
    """Generate extensions in each form that staff may write."""
    times = times_near(change)
    return st.one_of(
        times.map(datetime.isoformat),
        times.map("{:%Y-%m-%d %H:%M}".format),
        times.map("{:%Y-%m-%d}".format),
        st.sampled_from(["0", "0.25 hours", "1 hour", "36 hours", "1 day", "2 days", "waived"]),
    )
