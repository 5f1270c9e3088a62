#!/bin/sh
# Builds the images of compose.yaml from Debian's packages, for an engine that cannot pull, and
# prints the settings that name them. Only the layer with our own code is made again on later runs.
#
#     export $(scripts/compose-stand-ins.sh)
#     docker compose up --detach --no-build
set -eu
cd "$(dirname "$0")/.."

base=$(scripts/stand-in-image.sh)

build() {
    old=$(docker image ls --quiet "$1")
    docker build --network host --force-rm --build-arg "BASE=$base" --tag "$1" "$2" >&2
    if [ -n "$old" ] && [ "$old" != "$(docker image ls --quiet "$1")" ]; then
        docker image rm "$old" >&2 || true # a container may still use it
    fi
}

build huffman-grader-stand-in-database scripts/stand-in-database
build huffman-grader-stand-in-service .
echo "GRADER_BASE_IMAGE=$base"
echo GRADER_DATABASE_IMAGE=huffman-grader-stand-in-database
echo GRADER_IMAGE=huffman-grader-stand-in-service
