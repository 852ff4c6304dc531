"""An engine that does its worst within the rules."""

import random
import threading

from parityforge.workers.engine import Engine, Reply, do_job
from parityforge.workers.runner import Runner


class Unruly(Engine):
    """Answers in any order, twice, or with the loss of the worker."""

    def __init__(self, seed, interrupt=0.0):
        self.random = random.Random(seed)
        self.interrupt = interrupt
        self.jobs, self.echoes, self.most = [], [], 0

    def capacity(self):
        return 7

    def submit(self, job):
        self.jobs.append(job)
        self.most = max(self.most, len(self.jobs))

    def collect(self, timeout):
        if self.random.random() < self.interrupt:
            raise KeyboardInterrupt
        if not self.jobs:
            return []
        job = self.jobs.pop(self.random.randrange(len(self.jobs)))
        self.echoes.append(reply := do_job(job, threading.Event()))
        first = Reply(job.ticket, "lost") if self.random.random() < 0.15 else reply
        return [first, self.random.choice(self.echoes)]

    def abandon(self):
        self.jobs.clear()


def runner_on(engine, catalog):
    runner = Runner(catalog, "inline", None, None, None)
    runner.engine = engine
    return runner
