#!/usr/bin/env bash
# get-godot.sh FOLDER: unpacks Debian unstable's Godot and its libraries there, and writes
# FOLDER/godot, which starts it. Nothing is installed, and apt's own lists are left alone.
set -euo pipefail

work=$1
packages=(godot libgl1 libegl1 libgles2 libglx-mesa0 libegl-mesa0 libgl1-mesa-dri mesa-vulkan-drivers)

# shellcheck disable=SC2016
mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
if [[ -z $mirror ]]; then
  echo "godot: apt knows no Debian mirror; run apt-get update, or set GODOT to the program" >&2
  exit 1
fi

rm -rf "$work"
mkdir -p "$work"/apt/{lists,archives}/partial "$work/system"
echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror sid main" >"$work/apt/sources.list"
touch "$work/apt/status"
private_apt() {
  apt-get -qq -o Dir::Etc::SourceList="$work/apt/sources.list" -o Dir::Etc::SourceParts=/dev/null \
    -o Dir::State::Lists="$work/apt/lists" -o Dir::State::status="$work/apt/status" \
    -o Dir::Cache="$work/apt" -o APT::Sandbox::User="$(id -un)" "$@"
}
private_apt update
private_apt install --download-only --yes --no-install-recommends "${packages[@]}"
for archive in "$work"/apt/archives/*.deb; do dpkg -x "$archive" "$work/system"; done
rm -rf "$work/apt"

libraries=$(dirname "$work"/system/usr/lib/*/libc.so.6)
cat >"$work/godot" <<END
#!/bin/sh
export LIBGL_DRIVERS_PATH='$libraries/dri'
export VK_DRIVER_FILES='$(echo "$work"/system/usr/share/vulkan/icd.d/lvp_icd*.json)'
exec '$(echo "$libraries"/ld-linux*)' --library-path '$libraries:$libraries/pulseaudio' \\
  '$work/system/usr/bin/godot' "\$@"
END
chmod +x "$work/godot"
