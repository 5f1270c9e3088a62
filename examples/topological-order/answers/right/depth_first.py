# base: model


def topological_order(plan):
    done = {}
    for start in sorted(plan, reverse=True):
        path = {start: iter(plan[start])}
        while path:
            job = next(reversed(path))
            need = next(path[job], None)
            if need is None:
                done[job] = path.pop(job)
            elif need in path:
                raise ValueError("a circle")
            elif need not in done:
                path[need] = iter(plan[need])
    return list(done)
