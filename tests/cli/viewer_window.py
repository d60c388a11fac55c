"""Drives kiln-view's real window under Xvfb. Its --report says where each control is."""

import contextlib
import json
import os
import subprocess
import time
from pathlib import Path

import numpy as np
from harness import PROGRAMS
from Xlib import XK, X
from Xlib.display import Display
from Xlib.ext.xtest import fake_input
from Xlib.protocol import event

TIMEOUT = 240  # seconds; only a failing test waits this long


@contextlib.contextmanager
def virtual_screen(size):
    """Starts a private X server, and yields its display name."""
    command = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset"]
    command += ["-screen", "0", f"{size}x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        try:
            yield ":" + server.stdout.readline().decode().strip()
        finally:
            server.terminate()


@contextlib.contextmanager
def open_viewer(screen, folder, *args):
    window = Window(screen, folder, *args)
    try:
        window.start()
        yield window
        window.quit()
    finally:
        window.process.kill()
        window.process.wait()
        window.x.close()


class Window:
    """A full-screen viewer. Each action returns once the viewer has handled it and is idle."""

    def __init__(self, screen, folder, *args):
        self.x = Display(screen)
        self.root = self.x.screen().root
        self.own = self.root.create_window(0, 0, 1, 1, 0, X.CopyFromParent)
        self.report_path = Path(folder) / ".reports" / "window.json"
        self.report_path.parent.mkdir(exist_ok=True)
        self.report_path.unlink(missing_ok=True)
        self.report, self.releases = {}, 0
        size = self.root.get_geometry()
        self.size = size.width, size.height
        command = [PROGRAMS / "kiln-view", *args, "--report", self.report_path]
        self.process = subprocess.Popen(
            [*command, "--size", "%dx%d" % self.size],
            cwd=folder,
            env={**os.environ, "DISPLAY": screen, "SDL_VIDEODRIVER": "x11"},
        )

    def start(self):
        self.wait_until_idle()
        # With no window manager, nothing else gives it the keyboard.
        shown = [w for w in self.root.query_tree().children if w.get_attributes().map_state]
        self.window = shown[-1]
        self.window.set_input_focus(X.RevertToParent, X.CurrentTime)
        self.flush_events()

    def quit(self):
        """Closes the window repeatedly, since a second request quits without saving."""
        deadline = time.monotonic() + TIMEOUT
        while self.process.poll() is None and time.monotonic() < deadline:
            self.close()
            time.sleep(0.05)
        self.wait_for_exit()

    def wait_for_exit(self):
        status = self.process.wait(TIMEOUT)
        assert status == 0, f"kiln-view ended with {status}"

    def wait(self, condition, what):
        deadline = time.monotonic() + TIMEOUT
        while True:
            with contextlib.suppress(FileNotFoundError):
                self.report = json.loads(self.report_path.read_text())
            if self.report and (result := condition()):
                return result
            assert self.process.poll() is None, f"kiln-view ended with {self.process.returncode}"
            assert time.monotonic() < deadline, f"{what} never came: {self.report}"
            time.sleep(0.02)

    def wait_until_idle(self, cooks=0):
        """Waits until all input is handled and at least `cooks` cooks have finished."""

        def is_idle():
            report = self.report
            has_all = report["releases"] >= self.releases and report["cooks"] >= cooks
            return has_all and not report["busy"]

        self.x.sync()
        self.wait(is_idle, "rest")

    @contextlib.contextmanager
    def cooking(self):
        """Wraps an action that should start a cook, and waits for that cook to finish."""
        cooks = self.report["cooks"]
        yield
        self.wait_until_idle(cooks + 1)

    @property
    def text(self):
        return "\n".join(self.report["texts"])

    @property
    def labels(self):
        return [control["label"] for control in self.report["controls"]]

    def area(self, label):
        """Returns the rectangle of the last (frontmost) control with this label."""
        found = [c["area"] for c in self.report["controls"] if c["label"] == label]
        assert found, f"{label} is not among {self.labels}"
        return found[-1]

    def point_at(self, label, across=0.5, down=0.5):
        x, y, width, height = self.area(label)
        fake_input(self.x, X.MotionNotify, x=int(x + across * width), y=int(y + down * height))

    def release(self, kind, code):
        fake_input(self.x, kind, code)
        self.releases += 1

    @contextlib.contextmanager
    def holding(self, *keys):
        codes = [self.x.keysym_to_keycode(XK.string_to_keysym(key) or ord(key)) for key in keys]
        for code in codes:
            # The server spaces them, or SDL would take a key that comes twice for auto-repeat.
            fake_input(self.x, X.KeyPress, code, time=5)
        yield
        for code in reversed(codes):
            self.release(X.KeyRelease, code)

    def stroke(self, label, start=(0.5, 0.5), end=(0.5, 0.5), button=1):
        """A click or a drag, with no waiting."""
        self.point_at(label, *start)
        fake_input(self.x, X.ButtonPress, button)
        self.point_at(label, *end)
        self.release(X.ButtonRelease, button)
        self.x.flush()

    def drag(self, label, start, end, button=1):
        self.stroke(label, start, end, button)
        self.wait_until_idle()

    def click(self, *labels, at=(0.5, 0.5)):
        for label in labels:
            self.drag(label, at, at)

    def wheel(self, label, notches):
        self.point_at(label)
        for _ in range(abs(notches)):
            for kind in (X.ButtonPress, X.ButtonRelease):
                fake_input(self.x, kind, 4 if notches > 0 else 5)
        self.flush_events()

    def flush_events(self):
        """Waits for events that the report does not count, by pressing an unused key."""
        self.press("Pause")

    def press(self, *keys):
        """Each is a key's name, or several joined by +."""
        for key in keys:
            with self.holding(*key.split("+")):
                pass
        self.wait_until_idle()

    def enter(self, label, text, at=(0.5, 0.5)):
        """Types over a number. The text must need no Shift."""
        with self.holding("Control_L"):
            self.click(label, at=at)
        self.press(*text, "Return")

    def atom(self, name):
        return self.x.intern_atom(name)

    def send(self, name, *values):
        data = (32, [*values, 0, 0, 0, 0][:5])
        message = event.ClientMessage(window=self.window, client_type=self.atom(name), data=data)
        self.window.send_event(message, onerror=lambda *_: True)
        self.x.flush()

    def next_event(self, kind):
        def take():
            while self.x.pending_events():
                if (taken := self.x.next_event()).type == kind:
                    return taken

        return self.wait(take, f"the X event {kind}")

    def close(self):
        self.send("WM_PROTOCOLS", self.atom("WM_DELETE_WINDOW"))

    def drop(self, path):
        """Drops a file on the window with the XDND protocol, as a file manager does."""
        uris = self.atom("text/uri-list")
        self.own.set_selection_owner(self.atom("XdndSelection"), X.CurrentTime)
        self.send("XdndEnter", self.own.id, 5 << 24, uris)
        self.send("XdndPosition", self.own.id, 0, 0, 0, self.atom("XdndActionCopy"))
        self.send("XdndDrop", self.own.id)
        asked = self.next_event(X.SelectionRequest)
        asked.requestor.change_property(asked.property, uris, 8, (path.as_uri() + "\r\n").encode())
        fields = ("time", "requestor", "selection", "target", "property")
        asked.requestor.send_event(event.SelectionNotify(**{f: getattr(asked, f) for f in fields}))
        self.x.flush()

    def clipboard(self):
        position = self.atom("PASTED")
        self.own.convert_selection(
            self.atom("CLIPBOARD"), self.atom("UTF8_STRING"), position, X.CurrentTime
        )
        self.next_event(X.SelectionNotify)
        return self.own.get_full_property(position, X.AnyPropertyType).value.decode()

    def pixels(self, label=None):
        x, y, width, height = self.area(label) if label else (0, 0, *self.size)
        data = self.root.get_image(x, y, width, height, X.ZPixmap, 0xFFFFFFFF).data
        return np.frombuffer(data, np.uint8).reshape(height, width, 4)[..., 2::-1].astype(int)
