# SPDX-License-Identifier: GPL-2.0
"""The runner starts further jobs on an idle host, and none on a busy one."""

import itertools
import unittest
from concurrent.futures import Future
from unittest import mock

from rig.runner import jobs


class Room(unittest.TestCase):
    def waits_for_a_job_to_end(self, running, idle):
        """The usual number of jobs is 2, and the most is 3. One job ends after ten looks."""
        started, looks = [Future() for _ in range(running)], itertools.count()

        def idle_seconds():
            if (look := next(looks)) >= 10:
                next(job for job in started if not job.done()).set_result([])
            return look if idle else 0

        with mock.patch.multiple(jobs, idle_seconds=idle_seconds, WATCH_SECONDS=0.001):
            jobs.await_room(started, workers=2, most=3)
        return any(job.done() for job in started)

    def test_a_busy_host_runs_the_usual_number(self):
        self.assertFalse(self.waits_for_a_job_to_end(1, idle=False))
        self.assertTrue(self.waits_for_a_job_to_end(2, idle=False))

    def test_an_idle_host_runs_further_jobs_up_to_the_limit(self):
        self.assertFalse(self.waits_for_a_job_to_end(2, idle=True))
        self.assertTrue(self.waits_for_a_job_to_end(3, idle=True))
