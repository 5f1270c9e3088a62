"""The route to which GitHub and GitLab deliver pushes."""

from starlette.concurrency import run_in_threadpool

from grader.service.forges.pushes import receive_push
from grader.service.tables import utc_now
from grader.service.web.access import Context, anonymous_router

router = anonymous_router()


@router.post("/hooks/{id}")
async def receive_webhook(context: Context, id: str) -> dict[str, str]:
    body = await context.request.body()
    outcome = await run_in_threadpool(
        receive_push,
        context.database,
        context.settings,
        repository_id=id,
        headers=context.request.headers,
        body=body,
        received_at=utc_now(),
    )
    return {"detail": outcome}
