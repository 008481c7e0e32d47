"""deploy/nginx.conf, on loopback with two copies."""

import os
import random
import shutil
import subprocess
import sys

import pytest
from playwright.sync_api import expect

from engine.project import FORMAT_VERSION, SAMPLES, encode_link, set_value
from tests.browser.driving import ROOT, Server, free_port, wait_for

NGINX = shutil.which("nginx", path=os.pathsep.join([os.environ["PATH"], "/usr/sbin"]))


@pytest.fixture
def hosted(browser, tmp_path):
    if not NGINX:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("nginx is not installed")
    command, port = (sys.executable, "-m", "engine"), free_port()
    env = {"EARTHWORK_STORE": f"sqlite:///{tmp_path}/unused.db"}
    with Server(command, "/earthwork", env=env) as one, Server(command, "/earthwork", env=env) as two:
        site = (ROOT / "deploy" / "nginx.conf").read_text(encoding="utf-8")
        for old, new in (
            (":8501;", f":{one.port};"),
            (":8502;", f":{two.port};"),
            ("listen 80;", f"listen 127.0.0.1:{port};"),
            ("/var/log/nginx", str(tmp_path)),
        ):
            site = site.replace(old, new)
        folders = "".join(
            f"{name}_temp_path {tmp_path}/{name};" for name in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
        )
        (tmp_path / "nginx.conf").write_text(
            f"daemon off; master_process off; pid nginx.pid; events {{}} http {{ access_log off; {folders}\n{site} }}"
        )
        nginx = subprocess.Popen([NGINX, "-p", tmp_path, "-e", "error.log", "-c", "nginx.conf"])
        try:
            wait_for(f"http://127.0.0.1:{port}/earthwork/_stcore/health", nginx)
            yield (
                f"http://127.0.0.1:{port}/earthwork",
                {str(copy.port): copy for copy in (one, two)},
                tmp_path / "earthwork.log",
            )
        finally:
            nginx.terminate()
            nginx.wait()


def test_two_copies_under_a_sub_path(hosted, visitor):
    url, copies, log = hosted
    chance = random.Random(1)
    tests = [
        {"name": f"{chance.random()}", "wet_density": chance.uniform(1900, 2100), "water_content": 0.13}
        for _ in range(700)
    ]
    long_link = encode_link(set_value(SAMPLES["Road embankment"](), "fieldwork.tests", tests))
    assert len(long_link) > 12_000
    visitor().open(f"{url}/field/?p={long_link}").shows(Tests="700")  # redirected, with the whole link in a header
    log.write_text("")
    sender = visitor().open(f"{url}?p={long_link}")
    sender.shows(Tests="700")
    sender.go("Borrow").enter("Fill volume", "1600").click("Report")
    assert sender.download("XLSX workbook").path().read_bytes().startswith(b"PK")
    sender.page.keyboard.press("Escape")
    link = sender.settle().link()
    assert link.startswith(f"{url}/borrow?p={FORMAT_VERSION}.")
    assert long_link[:40] not in log.read_text()
    (port,) = {
        line.rpartition(":")[2] for line in log.read_text().splitlines() if "127.0.0.1:" in line.partition("]")[2]
    }

    sender.box("Swell").fill("50")  # typed, and not yet sent
    copies[port].kill()
    sender.shows(Loose_volume="2,658 m³")  # 1600 × 0.95 × 1865 / 1600 × 1.5
    expect(sender.box("Fill volume")).to_have_value("1600")
    sender.settle().go("Field tests").shows(Tests="700")
    visitor().open(link).shows(Bank_volume="1,772 m³", Loose_volume="2,215 m³")
    assert "p=" not in log.with_name("earthwork-error.log").read_text()
    assert not log.with_name("unused.db").exists()  # nobody shared with the team
