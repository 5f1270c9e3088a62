# Adds a JDK to BASE, which must be based on Debian. python.Dockerfile is built on top.
ARG BASE=python:3.11-slim
FROM ${BASE}
LABEL huffman-grader=image
USER root

# Slim images have no folder for manual pages, but the JDK's package expects one.
RUN mkdir -p /usr/share/man/man1 \
    && apt-get update \
    && apt-get install --yes --no-install-recommends default-jdk-headless \
    && rm -rf /var/lib/apt/lists/*

# A JVM sizes its heap and threads for the whole machine, so these wrappers tell it the real limits.
# JAVA_TOOL_OPTIONS would do the same, but it adds a notice to the student's output.
RUN for tool in java javac; do \
        [ $tool = javac ] && flag=-J- || flag=-; \
        { \
            printf '#!/bin/sh\nexec /usr/bin/%s' $tool; \
            printf " $flag%s" 'XX:MaxRAM=${SANDBOX_MEMORY_MB:-512}m' XX:MaxRAMPercentage=60 \
                XX:ActiveProcessorCount=1 XX:+UseSerialGC XX:-UsePerfData \
                'Djava.io.tmpdir="${TMPDIR:-/tmp}"'; \
            printf ' "$@"\n'; \
        } > /usr/local/bin/$tool && chmod 755 /usr/local/bin/$tool; \
    done
