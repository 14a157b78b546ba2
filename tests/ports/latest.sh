#!/usr/bin/env bash
# latest.sh PACKAGE...: builds everything on Debian unstable with warnings as errors, and runs the
# tests there. The system is a folder with those packages, and is kept until their list changes.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
work=$root/build/latest
system=$work/system

make_system() {
  local mirror check_age=true
  # shellcheck disable=SC2016
  mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
  if [[ -z $mirror ]]; then
    echo "latest: apt knows no Debian mirror; add one to its sources, and run apt-get update" >&2
    exit 1
  fi
  # The mirror may be a snapshot, so the age of its index matters only if it does to this machine.
  eval "$(apt-config shell check_age Acquire::Check-Valid-Until/b)"
  rm -rf "$work"
  mkdir -p "$system"
  # By way of tar, so that the files belong to the user, who need not be root.
  mmdebstrap --mode=unshare --variant=apt --include="$*" \
    --aptopt="Acquire::Check-Valid-Until \"$check_age\"" unstable - "$mirror" |
    tar -x -C "$system" --exclude='./dev/*'
  echo "$*" >"$work/packages"
}

# The mounts, processes and X displays are private, and end with the command.
in_system() {
  bwrap --unshare-all --die-with-parent --bind "$system" / --dev /dev --proc /proc --tmpfs /tmp \
    --ro-bind "$root" "$root" --bind "$work" "$work" --chdir "$root" \
    env -i PATH=/usr/bin HOME=/tmp TENDON_WARNINGS_AS_ERRORS=ON "$@"
}

[[ -f $work/packages && $(<"$work/packages") == "$*" ]] || make_system "$@"
in_system dpkg-query --show g++ cmake libimgui-dev libsdl2-dev
in_system cmake --preset release -B "$work/build" >/dev/null
in_system cmake --build "$work/build" --parallel "$(nproc)" -- -k 0
in_system ctest --test-dir "$work/build" --output-on-failure --no-tests=error --parallel "$(nproc)"
