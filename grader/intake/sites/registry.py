"""The list of course sites, and the function that tries each of them on a download."""

from grader.intake.listing import DownloadPath
from grader.intake.sites import blackboard, brightspace, canvas, gradescope, moodle, plain
from grader.intake.sites.common import SiteListing

SITES = (
    gradescope.list_submissions,
    moodle.list_submissions,
    blackboard.list_submissions,
    brightspace.list_submissions,
    canvas.list_submissions,  # Keep this last: its pattern is the easiest to match by accident.
)


def recognise_site(children: list[DownloadPath]) -> SiteListing:
    """Return the listing of the first site that recognises at least half of the children.

    Staff's own files do not count. If no site does, the listing has no entries.
    """
    for list_submissions in SITES:
        listing = list_submissions(children)
        matched = len(children) - len(listing.unmatched)
        unmatched = sum(not plain.is_staff_file(child) for child in listing.unmatched)
        if listing.entries and matched >= unmatched:
            return listing
    return SiteListing([], children)
