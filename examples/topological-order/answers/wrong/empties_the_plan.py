# base: model
# fails: topological_order.arguments

careful = topological_order


def topological_order(plan):
    order = careful(plan)
    plan.clear()
    return order
