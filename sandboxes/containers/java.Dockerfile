# The `java` image, before python.Dockerfile adds the warden. BASE is of the Debian family.
ARG BASE=python:3.11-slim
FROM ${BASE}
LABEL huffman-grader=image
USER root

# Slim images lack the manual's folder, which the JDK's package expects.
RUN mkdir -p /usr/share/man/man1 \
    && apt-get update \
    && apt-get install --yes --no-install-recommends default-jdk-headless \
    && rm -rf /var/lib/apt/lists/*

# A JVM sizes its heap and threads by the whole machine, so tell it what it really has.
# JAVA_TOOL_OPTIONS would do the same, but announces itself in the student's output.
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
