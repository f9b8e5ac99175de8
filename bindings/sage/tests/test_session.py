"""The session survives interrupts, budgets, forks and threads."""

import os
import random
import resource
import signal
import subprocess
import sys
import threading
import time
import unittest
from pathlib import Path

import zsnf
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from environment import ZZ, matrix, parallel


def dense(size, bits):
    draw = random.Random(1)
    return [[draw.getrandbits(bits) for _ in range(size)] for _ in range(size)]


def endless(**options):
    """Entries explode under this strategy. The time limit only keeps a failing test from hanging."""
    options.setdefault("time_limit", 60)
    zsnf.rank(dense(100, 30), strategy="integer:pivot=max,remainder=first", **options)


class Session(unittest.TestCase):
    def tearDown(self):
        cancel_alarm()
        # Sage's own function runs inside `sig_on`, and would trip over a signal left pending.
        self.assertEqual(matrix(ZZ, [[2, 4], [6, 6]]).elementary_divisors(), [2, 6])
        self.assertEqual(zsnf.elementary_divisors([[2, 4], [6, 6]]), [2, 6])

    def test_alarm(self):
        alarm(0.3)
        self.assertRaises(AlarmInterrupt, endless)

    def test_ctrl_c_from_a_thread_that_needs_the_gil(self):
        threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
        self.assertRaises(KeyboardInterrupt, endless)

    def test_budgets(self):
        self.assertRaisesRegex(TimeoutError, "time limit of 0.1 s", endless, time_limit=0.1)
        self.assertRaisesRegex(MemoryError, "budget of 1.0 MiB", endless, memory_limit=2**20)

    @unittest.skipUnless(sys.platform == "linux", "reads /proc")
    def test_an_address_space_limit_is_an_exception(self):
        before = resource.getrlimit(resource.RLIMIT_AS)
        mapped = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (mapped + 2**25, before[1]))
        try:
            self.assertRaisesRegex(MemoryError, "address-space limit", endless)
        finally:
            resource.setrlimit(resource.RLIMIT_AS, before)

    def test_a_run_on_another_thread_leaves_signals_to_the_main_one(self):
        stopped = []
        worker = threading.Thread(target=lambda: stopped.append(self.assertRaises(TimeoutError, endless, time_limit=1)))
        worker.start()
        alarm(0.2)
        self.assertRaises(AlarmInterrupt, time.sleep, 60)
        worker.join()
        self.assertEqual(len(stopped), 1)

    def test_forks_after_threads(self):
        A = matrix(ZZ, dense(260, 2))
        expected = zsnf.elementary_divisors(A, threads=2)
        scaled = parallel(ncpus=2, timeout=120)(lambda k: zsnf.elementary_divisors(k * A, threads=2))
        answers = {arguments[0]: answer for (arguments, _), answer in scaled([1, 2])}
        self.assertEqual(answers, {k: [k * d for d in expected] for k in (1, 2)})

    @unittest.skipUnless(sys.platform == "linux", "reads ELF symbols")
    def test_the_private_gmp_is_invisible(self):
        symbols = subprocess.check_output(["nm", "--dynamic", zsnf._library.__file__], text=True)
        self.assertIn("PyInit__library", symbols)
        self.assertNotRegex(symbols, "gmp| zsnf_")
