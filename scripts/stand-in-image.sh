#!/bin/sh
# Builds a stand-in for the official Python image, for a Docker engine that cannot reach a registry,
# and prints its name. The first run needs root, debootstrap and a Debian host. Later runs only
# print the name.
#
#     export GRADER_BASE_IMAGE="$(scripts/stand-in-image.sh)"
set -eu

image=huffman-grader-stand-in:1

image_exists() { docker image inspect "$image" >/dev/null 2>&1; }

build_image() {
    suite=$(. /etc/os-release && echo "$VERSION_CODENAME")
    mirror=$(apt-get indextargets --no-release-info --format '$(RELEASE) $(REPO_URI)' |
        awk -v suite="$suite" '$1 == suite { print $2; exit }')
    : "${mirror:?apt has no source for $suite}"
    root=$(mktemp -d)
    trap 'rm -rf --one-file-system "$root"' EXIT
    chmod 755 "$root"
    debootstrap --variant=minbase --include=python3,python3-pip,python-is-python3,ca-certificates \
        "$suite" "$root" "$mirror"
    # Let pip install into the system's Python, as it can in the official image.
    rm -f "$root"/usr/lib/python3*/EXTERNALLY-MANAGED
    # Builds use this machine's network, so they must trust the same certificate authorities.
    cp /etc/ssl/certs/ca-certificates.crt "$root/etc/ssl/certs/"
    rm -rf "$root"/var/cache/apt/archives/*.deb "$root"/var/lib/apt/lists/* \
        "$root"/usr/share/doc/* "$root"/usr/share/locale/*
    tar -C "$root" -c . | docker import \
        --change 'ENV PATH=/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin' \
        --change 'ENV LANG=C.UTF-8' --change 'CMD ["python3"]' - "$image"
}

if ! image_exists; then
    docker version >/dev/null
    exec 9>"${TMPDIR:-/tmp}/huffman-grader-stand-in.lock"
    flock 9
    image_exists || build_image >&2
fi
echo "$image"
