#!/usr/bin/env bash
# For `make image` on a Debian machine that has no container engine and cannot pull images.
#
# Makes a stand-in for python:3.11-slim in buildah's store, downloads the wheels that the build
# needs, and prints the command that uses both. It needs root, buildah and debootstrap.
set -euo pipefail
cd "$(dirname "$0")/../.."
folder=$(mktemp --directory)
export BUILDAH_ISOLATION=chroot STORAGE_DRIVER=vfs

debootstrap --variant=minbase --include=python3,python3-venv,python3-pip,python-is-python3 \
    bookworm "$folder/base"
rm "$folder/base/usr/lib/python3.11/EXTERNALLY-MANAGED"
base=$(buildah from scratch)
buildah add "$base" "$folder/base" /
buildah config --env PIP_NO_INDEX=1 --env PIP_FIND_LINKS=/wheels \
    --env PATH=/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin "$base"
buildah commit --rm --format docker "$base" docker.io/library/python:3.11-slim
rm -r "$folder/base"

python3 -m pip download --dest "$folder/wheels" --requirement requirements.txt \
    --constraint requirements-dev.txt redis distributed pyarrow hatchling async-timeout

echo "BUILDAH_ISOLATION=chroot STORAGE_DRIVER=vfs make image" \
    "ARGS='--engine buildah -- --pull-never --volume $folder/wheels:/wheels:ro'"
