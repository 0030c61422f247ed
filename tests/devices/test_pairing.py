import asyncio
import os
import ssl
import subprocess
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qs

import pytest
from click.testing import CliRunner

from analytics.errors import InputError
from devices import pairing
from devices.config import load_config
from rehab.commands.bridge import bridge
from rehab.processes import free_port

REPLIES = {
    "GOOD": (200, "application/json", b'{"name": "Ward 3", "token": "s3cret"}'),
    "USED": (403, "application/json", b'{"error": "that code has expired"}'),
    "PAGE": (200, "text/html", b"<h1>Welcome</h1>"),
    "TORN": (200, "application/json", b'{"name": '),
    "LIST": (200, "application/json", b"[]"),
    "EVIL": (200, "application/json", b'{"name": "x", "token": "a\\nb"}'),
}


class Pairing(BaseHTTPRequestHandler):
    def do_POST(self):
        [code] = parse_qs(self.rfile.read(int(self.headers["Content-Length"])).decode())["code"]
        status, kind, body = REPLIES[code if self.path == pairing.PAIR_ROUTE else "PAGE"]
        self.send_response(status)
        self.send_header("Content-Type", kind)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@pytest.fixture(scope="module")
def url():
    with HTTPServer(("127.0.0.1", 0), Pairing) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


@pytest.mark.parametrize("config_first", [True, False])
def test_pairing_leaves_a_rig_that_can_run_and_says_its_pin(url, tmp_path, config_first):
    option, command = ["--config", str(tmp_path / "ward.toml")], ["pair", f"{url}/", "GOOD"]
    result = CliRunner().invoke(bridge, option + command if config_first else command + option)
    config = load_config(tmp_path / "ward.toml")
    assert (config.paired_server().url, config.server.token, result.stderr) == (url, "s3cret", "")
    assert all(words in result.stdout for words in ("Paired as Ward 3", config.screen.pin, "rehab bridge check"))
    assert "s3cret" not in result.stdout + (tmp_path / "ward.toml").read_text()
    assert os.name != "posix" or (tmp_path / "ward.pairing.toml").stat().st_mode & 0o077 == 0


def test_pairing_keeps_the_rigs_settings_and_its_own_pin(url, tmp_path):
    text = '[screen]\npin = "2580"\n[robot]\ndriver = "none"\n[amplifier]\ndriver = "trigno"\n'
    (config := tmp_path / "rig.toml").write_text(text)
    assert "PIN:  2580" in CliRunner().invoke(bridge, ["pair", url, "GOOD", "--config", str(config)]).stdout
    assert config.read_text() == text


@pytest.mark.parametrize(
    ("code", "cause"),
    [("USED", "refused: that code has expired")]
    + [(code, "does not answer as a rehab server") for code in ("PAGE", "TORN", "LIST", "EVIL")],
)
def test_a_failed_pairing_says_why_and_keeps_the_old_token(url, tmp_path, code, cause):
    asyncio.run(pairing.pair(tmp_path / "rig.toml", url, "GOOD"))
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    with pytest.raises(InputError, match=cause):
        asyncio.run(pairing.pair(tmp_path / "rig.toml", url, code))
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_a_bad_address_or_folder_is_named(url, tmp_path):
    for config, address, cause in [
        ("rig.toml", "127.0.0.1", "must start with https://"),
        ("rig.toml", f"http://127.0.0.1:{free_port('127.0.0.1')}", "cannot be reached"),
        ("missing/rig.toml", url, "cannot be written"),
    ]:
        with pytest.raises(InputError, match=cause):
            asyncio.run(pairing.pair(tmp_path / config, address, "GOOD"))


def test_only_plain_http_off_loopback_earns_a_warning(url, tmp_path, monkeypatch):
    addresses = ["http://rehab.example", "https://rehab.example", "http://localhost:8000", "http://[::1]"]
    assert [pairing.is_unprotected(address) for address in addresses] == [True, False, False, False]
    monkeypatch.setattr(pairing, "is_unprotected", lambda url: True)
    result = CliRunner().invoke(bridge, ["pair", url, "GOOD", "--config", str(tmp_path / "rig.toml")])
    assert "warning: plain http" in result.stderr


def test_a_certificate_that_is_not_trusted_is_named_as_the_cause(tmp_path):
    request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=localhost -keyout key -out own"
    subprocess.run(["openssl", *request.split()], cwd=tmp_path, check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(tmp_path / "own", tmp_path / "key")

    async def scenario():
        async with await asyncio.start_server(lambda *_: None, "127.0.0.1", 0, ssl=context) as server:
            await pairing.pair(tmp_path / "rig.toml", f"https://127.0.0.1:{server.sockets[0].getsockname()[1]}", "GOOD")

    with pytest.raises(InputError, match=r"does not trust the certificate .*self.signed"):
        asyncio.run(scenario())
