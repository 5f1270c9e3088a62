# base: model
# fails: Scheduler.not_ready


class Scheduler(Scheduler):
    def finish(self, job):
        self.unfinished.pop(job, None)
