"""SciPy is most of a bridge's memory, and takes a second to load."""

import subprocess
import sys

SCRIPT = """
import sys
import devices.config, devices.drivers.driver, devices.drivers.hapticmaster, devices.drivers.rosbridge
print("scipy.signal" in sys.modules)
import devices.bridge
print("scipy.signal" in sys.modules)
"""


def test_what_a_supervisor_needs_loads_no_scipy_and_the_loop_loads_it_before_any_session():
    assert subprocess.check_output([sys.executable, "-c", SCRIPT], text=True).split() == ["False", "True"]
