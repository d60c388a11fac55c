"""`--cache http://...`, against nginx and against small faulty servers, all on loopback."""

import ctypes
import http.server
import os
import re
import shutil
import socket
import subprocess
import threading
import unittest

from trees import BuildCase, wait_until

for variable in list(os.environ):
    if variable.lower().endswith("_proxy") or variable == "KILN_CACHE_TOKEN":
        del os.environ[variable]

NGINX = shutil.which("nginx", path=f"{os.environ['PATH']}:/usr/sbin")
TOKEN = "s3cret-t0ken"

CONFIG = """
daemon off; master_process off; pid nginx.pid; error_log error.log;
events {}
http {
    access_log access.log;
    client_body_temp_path temp; proxy_temp_path temp; fastcgi_temp_path temp;
    uwsgi_temp_path temp; scgi_temp_path temp;
    server {
        listen 127.0.0.1:%d %s;
        root store;
        dav_methods PUT;
        create_full_put_path on;
        client_max_body_size 0;
        location /private/ { if ($http_authorization != "Bearer %s") { return 401; } }
        location /small/ { client_max_body_size 2k; }
    }
}
"""


def add_checksum(data):
    """Appends the 128-bit XXH3 hash, as an entry ends with."""

    class Digest(ctypes.Structure):
        _fields_ = [("low", ctypes.c_uint64), ("high", ctypes.c_uint64)]

    function = ctypes.CDLL("libxxhash.so.0").XXH3_128bits
    function.restype = Digest
    return data + bytes(function(data, ctypes.c_size_t(len(data))))


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as held:
        return held.getsockname()[1]


class CacheCase(BuildCase):
    def setUp(self):
        super().setUp()
        self.tree()
        self.expected = self.clean_build()

    def fresh_build(self, url, *args, **options):
        """Builds with an empty local cache, and returns the report with its cache warnings."""
        shutil.rmtree(self.folder / "out", ignore_errors=True)
        report = self.build("--cache", url, *args, **options)
        self.assert_same(self.contents(), self.expected)
        self.assertNotIn(TOKEN, str(report))
        return {**report, "codes": [entry["code"] for entry in report["diagnostics"]]}


@unittest.skipUnless(NGINX, "nginx is not installed")
class Nginx(CacheCase):
    def start_nginx(self, listen=""):
        port, home = free_port(), self.folder / "nginx"
        self.write("nginx/nginx.conf", CONFIG % (port, listen, TOKEN))
        server = subprocess.Popen([NGINX, "-p", home, "-c", "nginx.conf", "-e", "error.log"])
        self.addCleanup(server.wait)
        self.addCleanup(server.terminate)
        wait_until(lambda: (home / "nginx.pid").exists() or server.poll() is not None, "nginx")
        self.assertIsNone(server.poll())
        return f"127.0.0.1:{port}"

    def stored(self):
        return sorted(self.folder.glob("nginx/store/**/ac/*"))

    def test_a_second_checkout_cooks_nothing(self):
        url = f"http://{self.start_nginx()}/team/"
        self.assertEqual(self.fresh_build(url, "--cache-read-only")["codes"], [])
        self.assertEqual(self.stored(), [])
        self.assertEqual(self.fresh_build(url)["cooked"], 10)
        self.assertEqual({len(path.name) for path in self.stored()}, {64})
        stamps = [path.stat().st_ino for path in self.stored()]
        shutil.copytree(self.folder / "src", self.folder / "second")
        report = self.fresh_build(url, source="second")
        self.assertEqual((report["cooked"], report["cached"], report["codes"]), (0, 10, []))
        self.assertIn("second/plants/bush.", report["stderr"])
        self.assertEqual(stamps, [path.stat().st_ino for path in self.stored()])

    def test_two_versions_of_a_texture_both_stay(self):
        url = f"http://{self.start_nginx()}"
        self.fresh_build(url)
        shutil.copytree(self.folder / "src", self.folder / "branch")
        self.noise("branch/textures/hull.png", 8, 32)
        self.assertEqual(self.build("--cache", url, source="branch", out="b1")["cooked"], 4)
        self.assertEqual(self.build("--cache", url, source="branch", out="b2")["cooked"], 0)
        self.assertEqual(self.fresh_build(url)["cooked"], 0)

    def test_a_cache_folder_stands_in_front_and_fills_the_server(self):
        url = f"http://{self.start_nginx()}"
        self.build("--cache", "local", out="first")
        self.assertEqual(self.fresh_build(url, env={"KILN_CACHE": "local"})["cached"], 10)
        self.assertEqual(self.fresh_build(url)["cached"], 10)

    def test_the_token_is_sent_and_no_secret_is_printed(self):
        address = self.start_nginx()
        for count in "cooked", "cached":
            report = self.fresh_build(f"http://{address}/private", env={"KILN_CACHE_TOKEN": TOKEN})
            self.assertEqual((report[count], report["codes"]), (10, []))
        report = self.fresh_build(f"http://{address}/private", env={"KILN_CACHE_TOKEN": TOKEN * 2})
        self.assertEqual(report["codes"], ["cache-unavailable"])
        report = self.fresh_build(f"http://me:{TOKEN}@{address}/private")
        self.assertIn(f"http://{address}/private: warning: ", report["stderr"])

    def test_a_refused_blob_stops_no_other(self):
        url = f"http://{self.start_nginx()}/small"
        self.assertEqual(self.fresh_build(url)["codes"], ["cache-not-writable"])
        self.assertIn(self.fresh_build(url)["cached"], range(1, 10))

    def test_damaged_objects_are_cooked_and_replaced(self):
        url = f"http://{self.start_nginx()}"
        self.fresh_build(url)
        for kind in "01":
            paths = [path for path in self.stored() if path.name.endswith(kind)]
            another = paths[0].read_bytes()
            for damage in [lambda data: data[:-1], lambda data: data * 2, lambda data: another]:
                for path in paths:
                    path.write_bytes(damage(path.read_bytes()))
                self.assertEqual(self.fresh_build(url)["codes"], ["cache-damaged"])
                self.assertEqual(self.fresh_build(url)["cached"], 10)

    def test_an_entry_with_a_valid_checksum_may_name_no_other_file(self):
        url = f"http://{self.start_nginx()}"
        self.fresh_build(url)
        variant = re.compile(rb"textures/hull.png.[0-9a-f]{16}")
        entries = {path: path.read_bytes() for path in self.stored() if path.name.endswith("0")}
        path, entry = next(item for item in entries.items() if variant.search(item[1]))
        self.assertEqual(add_checksum(entry[:-16]), entry)
        for name in [b"../outside", b"ui/icon.tga", b".kiln-build/x.0123456789abcdef"]:
            path.write_bytes(add_checksum(variant.sub(name, entry[:-16])))
            self.assertEqual(self.fresh_build(url)["codes"], ["cache-damaged"])
        self.assertFalse((self.folder / "outside.kiln").exists())

    def test_https_checks_the_certificate(self):
        command = (
            "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 "
            "-subj /CN=test -addext subjectAltName=IP:127.0.0.1 -keyout key.pem -out cert.pem"
        )
        subprocess.run(command.split(), cwd=self.folder, check=True, capture_output=True)
        keys = "ssl_certificate ../cert.pem; ssl_certificate_key ../key.pem"
        address = self.start_nginx(f"ssl; {keys}")
        self.assertEqual(self.fresh_build(f"https://{address}")["codes"], ["cache-unavailable"])
        env = {"SSL_CERT_FILE": str(self.folder / "cert.pem")}
        for count in "cooked", "cached":
            self.assertEqual(self.fresh_build(f"https://{address}", env=env)[count], 10)


class FaultyServers(CacheCase):
    def serve(self, respond):
        """Starts a server that calls `respond` with the handler of each request."""

        class Handler(http.server.BaseHTTPRequestHandler):
            def do_GET(self):
                try:
                    respond(self)
                except OSError:
                    pass  # Kiln has hung up

            def do_PUT(self):
                self.rfile.read(int(self.headers["Content-Length"]))
                self.reply(201)

            def reply(self, status, body=b"", **headers):
                self.send_response(status)
                for name, value in headers.items():
                    self.send_header(name, value)
                self.end_headers()
                self.wfile.write(body)

            def log_message(self, *args):
                pass

        class Server(http.server.ThreadingHTTPServer):
            request_queue_size = 64

        server = Server(("127.0.0.1", 0), Handler)
        self.ended = threading.Event()
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        self.addCleanup(server.server_close)
        self.addCleanup(server.shutdown)
        self.addCleanup(self.ended.set)
        return f"http://127.0.0.1:{server.server_port}"

    def assert_costs_a_warning(self, url, code, *args):
        report = self.fresh_build(url, *args)
        self.assertEqual((report["cooked"], report["codes"]), (10, [code]))

    def test_absent(self):
        with socket.socket() as bound:
            bound.bind(("127.0.0.1", 0))
            url = f"http://127.0.0.1:{bound.getsockname()[1]}"
            self.assert_costs_a_warning(url, "cache-unavailable")

    def test_silent_or_trickling(self):
        def trickle(handler):
            handler.reply(200)
            while not self.ended.wait(0.02):
                handler.wfile.write(b"x")

        for respond in [lambda handler: self.ended.wait(), trickle]:
            url = self.serve(respond)
            self.assert_costs_a_warning(url, "cache-unavailable", "--cache-timeout", 0.2)

    def test_errors_and_redirects(self):
        asked = []
        other = self.serve(asked.append)
        for status in 500, 302:
            url = self.serve(lambda handler: handler.reply(status, b"no", Location=other))
            self.assert_costs_a_warning(url, "cache-unavailable")
        self.assertEqual(asked, [])

    def test_junk_or_an_endless_body(self):
        def endless(handler):
            handler.reply(200)
            while True:
                handler.wfile.write(bytes(1 << 20))

        for respond in [lambda handler: handler.reply(200, b"<html>Sign in</html>"), endless]:
            self.assert_costs_a_warning(self.serve(respond), "cache-damaged")

    def test_requests_are_parallel_with_one_worker(self):
        together = threading.Barrier(10, timeout=60)

        def respond(handler):
            together.wait()
            handler.reply(404)

        report = self.fresh_build(self.serve(respond), "-j1", "--cache-timeout", 100)
        self.assertEqual(report["codes"], [])
