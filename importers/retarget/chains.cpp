#include "retarget/chains.hpp"

#include <algorithm>

namespace tendon::importers::retargeting {
namespace {

// For each joint, how far along the chain it is, from 0 to 1. A lone joint is in the middle.
std::vector<double> shares_along(const ModelPose& pose, const Chain& chain) {
  std::vector<double> shares{0};
  for (std::size_t i = 1; i < chain.size(); ++i)
    shares.push_back(shares.back() + pose.distance(chain[i - 1], chain[i]));
  const double length = shares.back();
  for (double& share : shares) share = length > 0 ? share / length : 0.5;
  return shares;
}

}  // namespace

std::vector<ChainLink> link_chains(const ModelPose& source_pose, const Chain& source,
                                   const ModelPose& target_pose, const Chain& target) {
  std::vector<ChainLink> links;
  if (source.empty() || target.empty()) return links;
  const std::vector<double> theirs = shares_along(source_pose, source);
  const std::vector<double> own = shares_along(target_pose, target);
  for (std::size_t i = 0; i < target.size(); ++i) {
    if (source.size() == target.size()) {
      links.push_back({target[i], source[i], source[i]});
      continue;
    }
    const std::size_t after = std::ranges::upper_bound(theirs, own[i]) - theirs.begin();
    const std::size_t from = std::max<std::size_t>(after, 1) - 1;
    const std::size_t to = std::min(after, source.size() - 1);
    const double span = theirs[to] - theirs[from];
    links.push_back(
        {target[i], source[from], source[to], span > 0 ? (own[i] - theirs[from]) / span : 0});
  }
  return links;
}

}  // namespace tendon::importers::retargeting
