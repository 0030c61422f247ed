"""A study's data in formats that other software reads. docs/exports.md describes them."""

from analytics.writers.delimited import write_csv
from sessions.exports.bids.session import write_bids_session
from sessions.exports.bids.study import write_bids_study
from sessions.exports.disclosure import Disclosure
from sessions.exports.selection import sessions_to_export
from sessions.exports.session_bdf import write_bdf
from sessions.exports.tables import write_tables

__all__ = [
    "Disclosure",
    "sessions_to_export",
    "write_bdf",
    "write_bids_session",
    "write_bids_study",
    "write_csv",
    "write_tables",
]
