"""Progress, Ctrl-C and imports, in real terminals, kernels and processes."""

import io
import os
import pty
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import unittest
from contextlib import redirect_stderr, suppress

from jupyter_client import KernelManager
from zsnf import plain

# Entries explode under this strategy.
ENDLESS = """
import random
from zsnf import plain

def endless(**options):
    draw = random.Random(1)
    A = [[draw.getrandbits(30) for _ in range(100)] for _ in range(100)]
    plain.cokernel(A, strategy="integer:pivot=max,remainder=first", **{"time_limit": 120} | options)
"""
INTERRUPTED = f"""{ENDLESS}
import signal
signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    endless(progress=True)
except KeyboardInterrupt:
    print(plain.cokernel([[2, 4], [6, 6]]))
"""
REPORT = r"zsnf: [a-z][^,]*, \d+\.\d s"


def endless(**options):
    names = {}
    exec(ENDLESS, names)  # noqa: S102
    names["endless"](**options)


class Progress(unittest.TestCase):
    def test_a_function_is_told_and_may_stop_the_run(self):
        seen = []

        def watch(progress):
            seen.append(progress)
            if len(seen) == 2:
                raise LookupError

        self.assertRaises(LookupError, endless, progress=watch)
        worker = threading.Thread(target=self.assertRaises, args=[LookupError, endless], kwargs={"progress": watch})
        self.assertLess(seen[0].seconds, seen[1].seconds)
        seen.clear()
        worker.start()
        worker.join()
        self.assertRegex(str(seen[1]), REPORT)
        self.assertRaisesRegex(TypeError, "progress", plain.rank, [[1]], progress="yes")

    def test_in_a_terminal_with_ctrl_c(self):
        screen, terminal = pty.openpty()
        with subprocess.Popen([sys.executable, "-c", INTERRUPTED], stdout=subprocess.PIPE, stderr=terminal) as process:
            os.close(terminal)
            shown = os.read(screen, 4096)
            process.send_signal(signal.SIGINT)
            self.assertEqual(process.stdout.read(), b"C2 x C6\n")
        with suppress(OSError):
            while more := os.read(screen, 4096):
                shown += more
        os.close(screen)
        # One line, written over and at last erased.
        self.assertRegex(shown.decode(), rf"\A(\r{REPORT} *\r)+\r +\r\Z")

    def test_ctrl_c_just_as_the_first_line_shows(self):
        class Screen(io.StringIO):
            interrupted = False

            def isatty(self):
                return True

            def flush(self):
                if not self.interrupted:
                    self.interrupted = True
                    raise KeyboardInterrupt

        with redirect_stderr(Screen()) as screen:
            self.assertRaises(KeyboardInterrupt, endless, progress=True)
        self.assertRegex(screen.getvalue(), rf"\A\r{REPORT}\r\r +\r\Z")

    def test_python_may_exit_while_a_thread_is_watched(self):
        script = f"""{ENDLESS}
import threading, time

class SlowExit:
    def __del__(self, sleep=time.sleep):
        sleep(0.3)

reported, time.slow_exit = threading.Event(), SlowExit()
threading.Thread(target=endless, kwargs={{"progress": lambda _: reported.set()}}, daemon=True).start()
reported.wait()
time.sleep(0.01)
"""
        self.assertEqual(subprocess.run([sys.executable, "-c", script], check=False).returncode, 0)

    def test_in_a_log(self):
        with subprocess.Popen(
            [sys.executable, "-c", INTERRUPTED], stdout=subprocess.PIPE, stderr=subprocess.PIPE
        ) as run:
            line = run.stderr.readline()
            run.send_signal(signal.SIGINT)
            self.assertEqual(run.communicate()[0], b"C2 x C6\n")
        self.assertRegex(line.decode(), rf"\A{REPORT}\n")

    def test_in_a_notebook_with_its_stop_button(self):
        folder = tempfile.mkdtemp()
        self.addCleanup(shutil.rmtree, folder)
        kernel = KernelManager(transport="ipc", ip=f"{folder}/socket", connection_file=f"{folder}/kernel.json")
        kernel.start_kernel(stderr=subprocess.DEVNULL)
        self.addCleanup(kernel.shutdown_kernel, now=True)
        client = kernel.client()
        client.start_channels()
        self.addCleanup(client.stop_channels)
        client.wait_for_ready(timeout=120)
        outputs = []

        def note(message):
            if message["msg_type"] in ("display_data", "update_display_data", "stream"):
                outputs.append(message["content"])
                if len(outputs) == 2:
                    kernel.interrupt_kernel()

        client.execute_interactive(INTERRUPTED, output_hook=note, timeout=180)
        self.assertRegex(outputs[0]["data"]["text/html"], f"<progress.*{REPORT}")
        displays = [output for output in outputs if "data" in output]
        self.assertEqual(len({output["transient"]["display_id"] for output in displays}), 1)
        self.assertEqual(displays[-1]["data"], {"text/plain": ""})
        self.assertEqual("".join(output.get("text", "") for output in outputs), "C2 x C6\n")


class Imports(unittest.TestCase):
    def test_with_no_other_package(self):
        # With -S, Python sees its standard library and PYTHONPATH alone.
        script = """
import zsnf
from zsnf import *
assert cokernel is zsnf.cokernel is zsnf.plain.cokernel and not hasattr(zsnf, "nothing")
assert abelian_invariants([[(1, 12)]]) == (3, 4)
for attempt in (lambda: zsnf.dask, lambda: abelian_invariants([[(1, (2**521 - 1) * (2**607 - 1))]])):
    try:
        attempt()
    except (ModuleNotFoundError, ArithmeticError) as error:
        print(error)
"""
        advice = subprocess.check_output([sys.executable, "-S", "-c", script], text=True)
        self.assertRegex(advice, r"pip install 'zsnf\[dask\]'\n.*prime_powers=False")
