# base: model
# fails: topological_order.valid
# mistake: backwards

forwards = topological_order


def topological_order(plan):
    return forwards(plan)[::-1]
