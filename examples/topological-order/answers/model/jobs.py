"""Putting jobs in order."""


def topological_order(plan):
    waiting = {job: len(needs) for job, needs in plan.items()}
    needed_by = {job: [] for job in plan}
    for job, needs in plan.items():
        for need in needs:
            needed_by[need].append(job)
    order = [job for job in plan if waiting[job] == 0]
    for job in order:
        for other in needed_by[job]:
            waiting[other] -= 1
            if waiting[other] == 0:
                order.append(other)
    if len(order) != len(plan):
        raise ValueError("some jobs need each other")
    return order


class Scheduler:
    def __init__(self, plan):
        self.unfinished = dict(plan)

    def ready(self):
        jobs = self.unfinished
        return [job for job in jobs if jobs.keys().isdisjoint(jobs[job])]

    def finish(self, job):
        if job not in self.ready():
            raise ValueError(f"{job} is not ready")
        del self.unfinished[job]

    def __len__(self):
        return len(self.unfinished)
