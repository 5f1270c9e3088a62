# The image for both the web server and the workers. BASE must be Debian with Python 3.11 or later.
ARG BASE=python:3.11-slim

# This is a separate stage, so the slow layers below are rebuilt only when the dependencies change.
FROM ${BASE} AS requirements
COPY pyproject.toml /
RUN python3 -c "import tomllib; file = tomllib.load(open('/pyproject.toml', 'rb')); \
project = file['project']; print(*file['build-system']['requires'], *project['dependencies'], \
*project['optional-dependencies']['server'], sep='\n')" >/requirements.txt

FROM ${BASE}
ENV PIP_NO_CACHE_DIR=1 PIP_ROOT_USER_ACTION=ignore
RUN apt-get update && apt-get install --yes --no-install-recommends git \
    && rm -rf /var/lib/apt/lists/* && useradd --uid 10001 grader
# The official images have no bytecode, and a read-only container cannot cache any, so compile it now.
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
