# Adds a C compiler to BASE, which must be based on Debian. python.Dockerfile is built on top.
ARG BASE=python:3.11-slim
FROM ${BASE}
LABEL huffman-grader=image
USER root

RUN apt-get update \
    && apt-get install --yes --no-install-recommends gcc libc6-dev make \
    && rm -rf /var/lib/apt/lists/*
