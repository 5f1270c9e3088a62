# Lets the workers grade assignments in C or Java, which need the Docker sandbox.
#
# WARNING: anyone who can use the Docker socket has root access to the host. With this file, that
# includes the workers, every member of staff (because assignments are code), and anyone who steals
# a staff token. Students' code does not get the socket. Use this file only on a machine that is
# used for nothing else.
#
#     echo "GRADER_DOCKER_GID=$(stat -c %g /var/run/docker.sock)" >>.env
#     docker compose -f compose.yaml -f compose.compiled.yaml up --detach

services:
  worker:
    command: [grader, worker, --sandbox, auto, --alive-file, /tmp/alive]
    environment:
      GRADER_BASE_IMAGE: ${GRADER_BASE_IMAGE:-}
    volumes:
      - /var/run/docker.sock:/var/run/docker.sock
    group_add:
      - ${GRADER_DOCKER_GID:?Set GRADER_DOCKER_GID to the group of the Docker socket}
