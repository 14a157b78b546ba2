#pragma once

#include "cli/commands.hpp"

namespace tendon::cli {

/// The blob that `info` or `pose` looks at, with the bytes behind it.
class OpenedBlob {
 public:
  OpenedBlob(const BlobArguments& arguments, Session& session);
  OpenedBlob(const OpenedBlob&) = delete;
  OpenedBlob& operator=(const OpenedBlob&) = delete;

  [[nodiscard]] const Asset& asset() const { return asset_; }
  /// In the source's order, which is the one that people know. Empty without a skeleton.
  [[nodiscard]] std::span<const JointId> joints() const { return joints_; }
  [[nodiscard]] std::size_t channel_count() const;

 private:
  importers::File skeleton_file_;
  importers::File file_;
  Asset asset_;
  std::vector<JointId> joints_;
};

}  // namespace tendon::cli
