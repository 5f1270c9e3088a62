# base: model
# fails: Scheduler.ready


class Scheduler(Scheduler):
    def ready(self):
        jobs = self.unfinished
        return [job for job in jobs if not jobs[job] or any(n not in jobs for n in jobs[job])]
