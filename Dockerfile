# The image of both the web service and its workers. BASE is Debian with Python 3.11 or later.
ARG BASE=python:3.11-slim

# A stage of its own, so that the slow layers below are made again only if this list changes.
FROM ${BASE} AS requirements
COPY pyproject.toml /
RUN python3 -c "import tomllib; file = tomllib.load(open('/pyproject.toml', 'rb')); \
project = file['project']; print(*file['build-system']['requires'], *project['dependencies'], \
*project['optional-dependencies']['server'], sep='\n')" >/requirements.txt

FROM ${BASE}
ENV PIP_NO_CACHE_DIR=1 PIP_ROOT_USER_ACTION=ignore
RUN apt-get update && apt-get install --yes --no-install-recommends git \
    && rm -rf /var/lib/apt/lists/* && useradd --uid 10001 grader
# The official images come without bytecode, and a read-only container could never store any.
RUN python3 -c "import compileall, os; compileall.compile_dir(os.path.dirname(os.__file__), quiet=2)"
COPY --from=requirements /requirements.txt /source/
COPY constraints.txt /source/
# Packages that assignments allow students to import, such as "numpy bitarray".
ARG PACKAGES=""
RUN python3 -m pip install -r /source/requirements.txt -c /source/constraints.txt $PACKAGES

WORKDIR /tmp
ENV HOME=/tmp PYTHONUNBUFFERED=1
CMD ["grader", "serve", "--host", "0.0.0.0"]

COPY . /source
RUN python3 -m pip install --no-deps --no-build-isolation /source && rm -r /source
USER grader
