import logging
import os
import ssl
import subprocess
import traceback

import pytest
from proxy import Fault

import stoker


def test_a_token_file_is_read_for_each_request(tmp_path):
    file = tmp_path / "token"
    file.write_text("expired\n")
    client = stoker.Client(token_file=file)
    with pytest.raises(stoker.Unauthorized):
        client.list()

    file.write_text(os.environ["STOKER_TOKEN"] + "\n")

    assert client.list(search="no-such-name") == []


def test_the_address_may_end_with_the_apis_path():
    assert stoker.Client(os.environ["STOKER_SERVER"] + "/api/v1/").list(search="no-such-name") == []


def test_a_namespace_without_rights_is_forbidden(client):
    with pytest.raises(stoker.Forbidden):
        client.list(namespace="default")


@pytest.mark.parametrize(
    "arguments",
    [
        {"token": "hunter2"},
        {"token": lambda: "Bearer hunter2"},
        {"token": "hunter2\nX: y"},
        {"token_file": "hunter2"},
        {"server": "https://me:hunter2@127.0.0.1"},
    ],
)
def test_no_error_shows_the_token(arguments):
    with pytest.raises(stoker.Refused) as refused:
        stoker.Client(**arguments).list()

    assert "hunter2" not in repr(refused.value) + "".join(traceback.format_exception(refused.value))


def test_the_value_of_a_placeholder_is_not_logged(client, caplog):
    caplog.set_level(logging.INFO, "httpx")

    client.dry_run(main="local:///job.py", args=["--password", "${WORD}"], variables={"WORD": "hunter2"})
    client.list(search="other-requests")

    assert "other-requests" in caplog.text
    assert "hunter2" not in caplog.text


def test_no_repr_shows_the_token(client):
    assert os.environ["STOKER_TOKEN"] not in f"{client!r} {vars(client)} {stoker.AsyncClient()!r}"


@pytest.mark.parametrize("name", ["a?force=true", "a#b", "../a", "b/..", "b/a/stop", "a b", ""])
def test_a_name_never_leads_to_another_route(proxied, proxy, name):
    with pytest.raises(stoker.Refused):
        proxied.status(name)

    for request in proxy.requests:
        path, query = request.split()[1].split("?")
        assert (len(path.split("/")), query) == (6, "removed=false")


def test_an_answer_of_another_server_is_called_so(proxied, proxy):
    proxy.refuse("GET", 302, f"Location: {proxy.url}/login")

    with pytest.raises(stoker.Refused, match="is not Stoker's"):
        proxied.list()
    assert len(proxy.requests) == 1


def test_a_warning_header_is_logged_once(proxied, proxy, caplog):
    for _ in range(2):
        proxy.faults.append(Fault("GET", edit=lambda head: head.replace("?", "?sinse=1h&", 1)))
        proxied.list(limit=1)

    assert caplog.text.count("did you mean since?") == 1


def test_https_needs_the_authority(proxy, tmp_path, monkeypatch):
    pem = tmp_path / "server.pem"
    subprocess.run(
        ["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes", "-subj", "/CN=t"]
        + ["-addext", "subjectAltName=IP:127.0.0.1", "-keyout", tmp_path / "server.key", "-out", pem],
        check=True,
    )
    proxy.tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    proxy.tls.load_cert_chain(pem, tmp_path / "server.key")
    address = proxy.url.replace("http:", "https:")
    with pytest.raises(stoker.Unavailable, match="is not trusted.*STOKER_CA"):
        stoker.Client(address).list()

    monkeypatch.setenv("STOKER_CA", str(pem))

    assert stoker.Client(address).list(search="no-such-name") == []
