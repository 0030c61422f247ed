"""SciPy's parts are most of a process's memory, and take a second to load. So each is loaded on first use."""

import re
import subprocess
import sys

SUPERVISOR = "import devices.config, devices.drivers.driver, devices.drivers.hapticmaster, devices.drivers.rosbridge"
SERVER = "from rehab.database import start_django; start_django(); import rehab.asgi, rehab.urls"
LIST = "import sys, scipy; print(*(name for name in scipy.submodules if f'scipy.{name}' in sys.modules))"


def parts_after(imports):
    return set(subprocess.check_output([sys.executable, "-c", f"{imports}; {LIST}"], text=True).split())


def test_a_supervisor_and_a_server_start_without_them():
    assert parts_after(f"{SUPERVISOR}; {SERVER}") == set()


def test_the_control_loop_loads_all_that_it_could_use_before_any_session(pytestconfig):
    files = [path for folder in ("analytics", "devices") for path in (pytestconfig.rootpath / folder).rglob("*.py")]
    used = {name for path in files for name in re.findall(r"scipy\.(\w+)\.\w+\(", path.read_text(encoding="utf-8"))}
    assert {"signal", "special"} <= used <= parts_after("import devices.bridge")
