#!/bin/sh
# Builds the images of compose.yaml from Debian's packages, for a Docker engine that cannot reach a
# registry, and prints the variables that select them. Later runs rebuild only the grader's layer.
#
#     export $(scripts/compose-stand-ins.sh)
#     docker compose up --detach --no-build
set -eu
cd "$(dirname "$0")/.."

base=$(scripts/stand-in-image.sh)

# Builds an image, and removes the one that it replaces.
build_image() {
    tag=$1
    context=$2
    old_id=$(docker image ls --quiet "$tag")
    docker build --network host --force-rm --build-arg "BASE=$base" --tag "$tag" "$context" >&2
    if [ -n "$old_id" ] && [ "$old_id" != "$(docker image ls --quiet "$tag")" ]; then
        docker image rm "$old_id" >&2 || true # A container may still use it.
    fi
}

build_image huffman-grader-stand-in-database scripts/stand-in-database
build_image huffman-grader-stand-in-service .
echo "GRADER_BASE_IMAGE=$base"
echo GRADER_DATABASE_IMAGE=huffman-grader-stand-in-database
echo GRADER_IMAGE=huffman-grader-stand-in-service
