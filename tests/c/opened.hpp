#pragma once

#include <doctest/doctest.h>
#include <tendon/tendon.h>

#include <cstring>
#include <memory>
#include <tendon/tendon.hpp>

#include "support/files.hpp"

namespace tendon::test {

template <class Handle>
using Owner = std::unique_ptr<Handle, void (*)(Handle*)>;

template <class Handle>
Owner<Handle> own(Handle* handle, void (*destroy)(Handle*)) {
  REQUIRE(handle != nullptr);
  return {handle, destroy};
}

/// A golden blob, opened through both APIs, with a pose and a scratch in each.
struct Opened {
  explicit Opened(const std::string& name) : bytes{read_bytes(name)} {}

  [[nodiscard]] Owner<TendonPose> new_pose() const {
    return own(tendon_pose_create(c_asset.get()), tendon_pose_destroy);
  }
  [[nodiscard]] const TendonClip* c_clip(std::size_t index) const {
    return tendon_clip(c_asset.get(), index);
  }

  /// Whether the two poses have the same bits.
  [[nodiscard]] bool agree() const {
    bool same = true;
    for (JointId joint = 0; joint < pose.skeleton().joint_count(); ++joint)
      same &= same_bits(tendon_pose_local(c_pose.get(), joint), pose.local(joint));
    for (ChannelId channel = 0; channel < pose.channels().size(); ++channel)
      same &= tendon_pose_channel(c_pose.get(), channel) == pose.channels()[channel];
    return same;
  }

  template <class A, class B>
  static bool same_bits(const A& a, const B& b) {
    using Bytes = std::array<std::byte, sizeof a>;
    return std::bit_cast<Bytes>(a) == std::bit_cast<Bytes>(b);
  }

  std::string bytes;
  Asset asset = *Asset::open(std::as_bytes(std::span{bytes}));
  Pose pose{asset.skeleton()};
  Scratch scratch{asset.skeleton()};
  Owner<TendonAsset> c_asset =
      own(tendon_open(bytes.data(), bytes.size(), nullptr, nullptr), tendon_close);
  Owner<TendonPose> c_pose = new_pose();
  Owner<TendonScratch> c_scratch =
      own(tendon_scratch_create(c_asset.get(), nullptr), tendon_scratch_destroy);
};

/// Keeps expected errors off standard error.
struct Quiet {
  Quiet() { tendon_take_error(); }
  Quiet(const Quiet&) = delete;
  Quiet& operator=(const Quiet&) = delete;
  ~Quiet() { tendon_set_misuse_handler(earlier); }

  /// The last error, or "".
  static std::string error() {
    const char* message = tendon_take_error();
    return message != nullptr ? message : "";
  }

  TendonMisuseHandler earlier = tendon_set_misuse_handler([](const char*) {});
};

}  // namespace tendon::test
