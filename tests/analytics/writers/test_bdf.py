"""What is written as BDF+ is what is read."""

from datetime import UTC, date, datetime

import edfio
import numpy as np
import pytest

from analytics.readers import read_recording
from analytics.recording import Channel
from analytics.writers.bdf import Annotation, Header, Layout, write_bdf_file
from tests.signals import band_noise

NOISE = band_noise(2.5, 100)


@pytest.fixture
def write(tmp_path):
    def write(channels, annotations=(), header=None):
        layout = Layout.of(len(channels[0].samples), channels[0].rate_hz)
        write_bdf_file(tmp_path / "t.bdf", channels, layout, annotations, header or Header())
        return tmp_path / "t.bdf"

    return write


@pytest.mark.parametrize("rate_hz", [1000, 2048, 1925.926, 2148.148, 1259.259, 1111.111, 1000.2, 999.87654, 99_999.5])
def test_any_rate_is_kept_in_records_that_follow_one_another_exactly(write, rate_hz):
    path = write([Channel("biceps", band_noise(7, 100, rate_hz), rate_hz)])
    assert read_recording(path).emg[0].rate_hz == pytest.approx(rate_hz, rel=5e-7)
    assert (edfio.read_bdf(path).reserved, edfio.read_bdf(path).is_continuous) == ("BDF+C", True)


@pytest.mark.parametrize(
    ("unit", "size", "written", "factor"),
    [
        ("V", 1e-4, "uV", 1e6),
        ("millivolts", 1, "uV", 1e3),
        ("µV", 300, "uV", 1),
        ("мкВ", 300, "uV", 1),
        ("V", 2000, "mV", 1e3),
        (None, 1e-4, "", 1),
        (None, 0.01, "", 1),
        ("counts", 1e9, "1e3 coun", 1e-3),
    ],
)
def test_voltages_become_microvolts_and_any_size_fits_the_limits(write, unit, size, written, factor):
    [signal] = edfio.read_bdf(write([Channel("biceps", size * NOISE, 1000, unit)])).signals
    assert signal.physical_dimension == written
    assert signal.data[: len(NOISE)] / (size * factor) == pytest.approx(NOISE, abs=1e-5)


def test_labels_are_short_ascii_distinct_and_still_taken_for_emg(write):
    names = [
        "Triceps brachii long",
        "Triceps brachii lateral",
        "Deltoïde",
        "Бицепс",
        "BDF Annotations",
        "ecr_mV",
        "x_m",
    ]
    channels = [*(Channel(name, NOISE, 1000, "mV") for name in names), Channel("x_m", NOISE[::10], 100, "m", emg=False)]
    path = write(channels)
    *emg, motion = read_recording(path).channels
    assert [c.name for c in emg] == [
        "Triceps brachii",
        "Triceps brachi 2",
        "Deltoide",
        "EMG 4",
        "EMG 5",
        "ecr",
        "x_m 2",
    ]
    assert ({(c.emg, c.unit) for c in emg}, motion.name, motion.emg) == ({(True, "uV")}, "x_m", False)
    assert "label EMG 4 = Бицепс" in [note.text for note in edfio.read_bdf(path).annotations]


def test_gaps_and_padding_are_held_and_annotated(write):
    samples = np.arange(2500.0)
    samples[:2], samples[1000:1250] = np.nan, np.inf
    bdf = edfio.read_bdf(write([Channel("biceps", samples, 1000), Channel("triceps", np.full(2500, np.nan), 1000)]))
    assert bdf.signals[0].data[[0, 1100, 1250, 2999]].tolist() == [2, 999, 1250, 2499]
    assert bdf.annotations == (
        (0, 0.002, "BAD_missing biceps"),
        (0, 2.5, "BAD_missing triceps"),
        (1, 0.25, "BAD_missing biceps"),
        (2.5, 0.5, "BAD_padding"),
    )


def test_a_crowd_of_annotations_is_kept_whole_without_swelling_every_record(write):
    channels = [Channel("biceps", band_noise(100, 100), 1000)]
    bare = write(channels).stat().st_size
    notes = [Annotation(onset_s, None, f"é\x14\n{n:03}") for onset_s in (0, 50.5, 100) for n in range(100)]
    path = write(channels, notes)
    assert edfio.read_bdf(path).annotations == tuple((n.onset_s, None, f"é  {n.text[-3:]}") for n in notes)
    assert path.stat().st_size < bare + 10_000


def test_a_long_name_in_any_script_fits_the_header(write):
    header = Header("P 1", "F", "Zoë 王 " + "Long " * 30, date(1951, 3, 17), datetime(2020, 2, 3, 4, 5, 6, 7, UTC))
    bdf = edfio.read_bdf(write([Channel("biceps", NOISE, 1000)], header=header))
    assert bdf.local_patient_identification.startswith("P_1 F 17-MAR-1951 Zoe_Long_")
    assert (str(bdf.startdate), str(bdf.starttime)) == ("2020-02-03", "04:05:06")
