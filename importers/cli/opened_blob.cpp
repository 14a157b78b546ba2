#include "cli/opened_blob.hpp"

#include <algorithm>
#include <numeric>

#include "load/blob.hpp"

namespace tendon::cli {

OpenedBlob::OpenedBlob(const BlobArguments& arguments, Session& session)
    : file_{read_file(arguments.path, session.report)} {
  Skeleton skeleton;
  if (!arguments.skeleton_path.empty()) {
    skeleton_file_ = read_file(arguments.skeleton_path, session.report);
    skeleton = open_blob(skeleton_file_).skeleton();
  }
  asset_ = open_blob(file_, skeleton);
  skeleton = asset_.skeleton();
  joints_.resize(skeleton ? skeleton.joint_count() : 0);
  std::iota(joints_.begin(), joints_.end(), 0);
  std::ranges::sort(joints_, {}, [&](JointId joint) { return skeleton.source_index(joint); });
}

std::size_t OpenedBlob::channel_count() const {
  return asset_.skeleton() ? asset_.skeleton().channel_count() : 0;
}

}  // namespace tendon::cli
