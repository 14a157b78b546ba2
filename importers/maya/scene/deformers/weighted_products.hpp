#pragma once

// The weights that a stack of deformers comes to.

#include <map>

#include "tendon/importers/scene.hpp"

namespace tendon::importers::ma {

/// For each point, a weighted sum of products. A product is a list of factors, and a factor is any
/// number that the caller chooses. Each point starts with just the empty product.
class WeightedProducts {
 public:
  static constexpr std::uint32_t kNoFactor = ~0U;

  explicit WeightedProducts(std::size_t points);

  /// Multiplies the sum of each point that `factors` names by the sum of its factors there. Their
  /// `binding` is a factor or `kNoFactor`, and they are in the order of the points. A weight of
  /// zero leaves a point without any product. Returns false, and changes no weight, if that would
  /// make more than `most` products in all.
  bool multiply(std::span<const Influence> factors, std::size_t most);

  /// The product of one factor.
  std::uint32_t product_of(std::uint32_t factor) { return extend(0, factor); }

  [[nodiscard]] std::size_t size() const { return products_.size(); }
  /// The first is the one that was applied first.
  [[nodiscard]] std::vector<std::uint32_t> factors_of(std::uint32_t product) const;
  /// Their `binding` is a product.
  [[nodiscard]] std::vector<Influence> take_weights() { return std::move(weights_); }

 private:
  using Product = std::pair<std::uint32_t, std::uint32_t>;  // An earlier product, and a factor.

  std::uint32_t extend(std::uint32_t product, std::uint32_t factor);

  std::vector<Product> products_{{0, kNoFactor}};
  std::map<Product, std::uint32_t> numbers_;
  std::vector<Influence> weights_;  // In the order of the points.
};

}  // namespace tendon::importers::ma
