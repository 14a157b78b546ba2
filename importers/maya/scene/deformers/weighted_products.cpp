#include "maya/scene/deformers/weighted_products.hpp"

#include <algorithm>

namespace tendon::importers::ma {
namespace {

// Each soft cluster on a point doubles its products. Only the heaviest are kept, and twice as many
// as a blob holds, so that the compiler still chooses among them and says what that costs.
constexpr std::size_t kMostProductsOnPoint = 16;

struct Candidate {
  std::uint32_t product = 0;
  std::uint32_t factor = 0;
  float weight = 0;
};

// Takes the weights of one point off the front of a list.
std::span<const Influence> take_point(std::span<const Influence>& list, std::uint32_t point) {
  std::size_t count = 0;
  while (count < list.size() && list[count].vertex == point) ++count;
  const std::span<const Influence> taken = list.first(count);
  list = list.subspan(count);
  return taken;
}

}  // namespace

WeightedProducts::WeightedProducts(std::size_t points) : weights_(points) {
  for (std::uint32_t point = 0; point < points; ++point) weights_[point] = {point, 0, 1};
}

bool WeightedProducts::multiply(std::span<const Influence> factors, std::size_t most) {
  const std::size_t known = products_.size();
  std::vector<Influence> result;
  result.reserve(std::max(weights_.size(), factors.size()));
  std::vector<Candidate> candidates;
  for (std::span<const Influence> rest = weights_; !rest.empty() && size() <= most;) {
    const std::uint32_t point = rest.front().vertex;
    const std::span<const Influence> before = take_point(rest, point);
    while (!factors.empty() && factors.front().vertex < point) factors = factors.subspan(1);
    const std::span<const Influence> by = take_point(factors, point);
    if (by.empty()) result.insert(result.end(), before.begin(), before.end());
    candidates.clear();
    for (const Influence& factor : by) {
      for (const Influence& old : before) {
        const float weight = old.weight * factor.weight;
        if (weight > 0) candidates.push_back({old.binding, factor.binding, weight});
      }
    }
    const std::size_t kept = std::max({kMostProductsOnPoint, before.size(), by.size()});
    if (candidates.size() > kept) {
      std::ranges::stable_sort(candidates, std::greater{}, &Candidate::weight);
      candidates.resize(kept);
    }
    for (const auto& [product, factor, weight] : candidates) {
      result.push_back({point, extend(product, factor), weight});
    }
  }
  if (size() <= most) {
    weights_ = std::move(result);
    return true;
  }
  for (; products_.size() > known; products_.pop_back()) numbers_.erase(products_.back());
  return false;
}

std::vector<std::uint32_t> WeightedProducts::factors_of(std::uint32_t product) const {
  std::vector<std::uint32_t> factors;
  for (; product != 0; product = products_[product].first) {
    factors.push_back(products_[product].second);
  }
  std::ranges::reverse(factors);
  return factors;
}

std::uint32_t WeightedProducts::extend(std::uint32_t product, std::uint32_t factor) {
  if (factor == kNoFactor) return product;
  const auto [entry, fresh] = numbers_.try_emplace({product, factor}, products_.size());
  if (fresh) products_.push_back(entry->first);
  return entry->second;
}

}  // namespace tendon::importers::ma
