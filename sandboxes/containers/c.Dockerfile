# The `c` image, before python.Dockerfile adds the warden. BASE is of the Debian family.
ARG BASE=python:3.11-slim
FROM ${BASE}
LABEL huffman-grader=image
USER root

RUN apt-get update \
    && apt-get install --yes --no-install-recommends gcc libc6-dev make \
    && rm -rf /var/lib/apt/lists/*
