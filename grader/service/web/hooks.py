"""Where GitHub and GitLab deliver pushes."""

from starlette.concurrency import run_in_threadpool

from grader.service.forges.pushes import receive_push
from grader.service.tables import now
from grader.service.web.guard import Call, open_router

router = open_router()


@router.post("/hooks/{id}")
async def push(call: Call, id: str) -> dict[str, str]:
    headers, body = call.request.headers, await call.request.body()
    delivery = call.database, call.settings, id, headers, body, now()
    return {"detail": await run_in_threadpool(receive_push, *delivery)}
