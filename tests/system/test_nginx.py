"""docs/nginx.conf in a real nginx, with only its ports, names and files replaced."""

import re
import shutil
import ssl
from urllib.parse import unquote

import pytest
import requests
from websockets.sync.client import connect

from benchmarks.processes import Process, eventually, free_port, listening
from tests.support import ROOT, missing

TEMPORARY = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")


@pytest.fixture
def proxied(new_site, on_sqlite, certificate):
    if not (nginx := shutil.which("nginx") or shutil.which("/usr/sbin/nginx")):
        missing("nginx")
    plain, secure = free_port(), free_port()
    site = new_site(PARLEY_URL=f"https://localhost:{secure}", PARLEY_TRUSTED_PROXIES="127.0.0.1")
    example = (ROOT / "docs" / "nginx.conf").read_text()
    for theirs, ours in {
        "listen 80": f"listen 127.0.0.1:{plain}",
        "listen 443": f"listen 127.0.0.1:{secure}",
        ":8000": f":{site.port}",
        "parley.example.org": "localhost",
        "/etc/ssl/certs/parley.pem": certificate.server,
        "/etc/ssl/private/parley.key": certificate.server,
        "/var/log/nginx": site.folder,
    }.items():
        example = example.replace(theirs, str(ours))
    folders = "".join(f"{kind}_temp_path {kind};" for kind in TEMPORARY)
    (site.folder / "nginx.conf").write_text(
        "daemon off; master_process off; pid nginx.pid; error_log stderr; events {}"
        f"http {{ access_log off; {folders}\n{example} }}"
    )
    site.table = on_sqlite.seat_table(site)
    site.serve()
    command = [nginx, "-p", site.folder, "-c", "nginx.conf", "-e", "stderr"]
    site.processes.append(Process(command, site.folder / "nginx.log"))
    eventually(lambda: listening(secure))
    site.public, site.plain = site.environment["PARLEY_URL"], f"http://localhost:{plain}"
    return site


def browser(site, certificate, session_id=None):
    session = requests.Session()
    session.trust_env, session.verify = False, str(certificate.authority)
    session.get(f"{site.public}/login/")
    session.headers.update({"Origin": site.public, "X-CSRFToken": session.cookies["csrftoken"]})
    if session_id:
        session.cookies["sessionid"] = session_id
    return session


def test_a_link_works_through_it_and_stays_out_of_its_logs(proxied, certificate):
    visitor, link = browser(proxied, certificate), proxied.first_link()
    moved = visitor.get(proxied.plain + link, allow_redirects=False)
    assert moved.headers["Location"] == f"https://localhost{link}"
    account = {"name": "Host", "email": "host@example.org", "password": "flour and water"}
    assert "Log out" in visitor.post(proxied.public + link, account).text
    log = (proxied.folder / "parley.log").read_text()
    assert "POST /join/ 302" in log
    proxied.web.stop()
    assert visitor.get(proxied.public + link).status_code == 502
    assert visitor.get(proxied.public, headers={"Referer": link}).status_code == 502
    logs = [proxied.folder / name for name in ("parley.log", "parley-error.log", "nginx.log")]
    assert not any(link in log.read_text() for log in logs if log.exists())


def test_the_largest_upload_reaches_parley(proxied, certificate):
    host = browser(proxied, certificate, proxied.table.host.session)

    def upload(megabytes):
        size = megabytes * 2**20 // 200
        files = [("files", (f"bid-{n}.xlsx", bytes(size))) for n in range(200)]
        return host.post(f"{proxied.public}/new/upload/", files=files)

    largest, too_large = upload(40), upload(45)
    assert largest.status_code in (200, 422) and "bid-0.xlsx" in largest.text
    assert too_large.status_code == 413 and re.search("limit of 40 MB", too_large.text)


def test_news_is_pushed_through_it(proxied, certificate):
    table = proxied.table
    player, room = browser(proxied, certificate, table.players[0].session), table.players[0].room
    stamp = unquote(re.search(r"stamp=([^&\"]+)", player.get(proxied.public + room).text)[1])
    trusting = ssl.create_default_context(cafile=certificate.authority)
    address = proxied.public.replace("https", "wss") + "/live/"
    with connect(address, ssl=trusting, proxy=None) as socket:
        socket.send(stamp)
        assert socket.recv(30) == "quiet"
        assert player.post(f"{proxied.public}{room}comment/", {"text": "Hello"}).ok
        assert "news" in (socket.recv(30) for _ in range(3))
