"""A PDF as poppler reads it."""

import html
import re
import shutil
import subprocess

import pytest

_DIRECTION_MARKS = dict.fromkeys(range(0x202A, 0x202F))


def _read(pdf, option):
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext is not on PATH; install poppler-utils")
    done = subprocess.run(["pdftotext", option, "-", "-"], input=pdf, capture_output=True, check=True)
    return done.stdout.decode().translate(_DIRECTION_MARKS)


def pages_of(pdf):
    """Each page's text, on one line."""
    return [" ".join(page.split()) for page in _read(pdf, "-layout").split("\f")[:-1]]


def words_of(pdf):
    """Each word with its left, top, right and bottom, in points."""
    found = re.findall(r'<word xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">(.*?)</word>', _read(pdf, "-bbox"))
    return [(html.unescape(word), *map(float, edges)) for *edges, word in found]
