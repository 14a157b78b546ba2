#pragma once

#include <doctest/doctest.h>

#include <string>
#include <string_view>
#include <vector>

#include "support/files.hpp"
#include "tendon/importers/import.hpp"

namespace tendon::test {

/// A glTF file in the making. Accessors are numbered in the order in which they are added; the
/// rest of the JSON is given as members of the top-level object.
class Model {
 public:
  /// Adds a buffer view. `more` holds further members, each with a comma before it.
  template <class Number>
  Model& view(const std::vector<Number>& numbers, std::string_view more = {}) {
    return bytes({reinterpret_cast<const char*>(numbers.data()), numbers.size() * sizeof(Number)},
                 more);
  }
  Model& bytes(std::string_view content, std::string_view more = {});
  Model& accessor(std::string_view members);
  /// Adds a buffer view and an accessor for all of it.
  Model& floats(std::string_view type, const std::vector<float>& numbers);
  /// The same, for four unsigned bytes to an element.
  Model& joints(const std::vector<std::uint8_t>& numbers);
  /// Three accessors: the corners (0,0,0), (1,0,0) and (0,1,0), all with joint 0 at full weight.
  Model& triangle();

  [[nodiscard]] std::string json(std::string_view members, std::string_view uri = "data.bin") const;
  [[nodiscard]] std::string glb(std::string_view members) const;
  [[nodiscard]] const std::string& buffer() const { return buffer_; }

  /// Imports it as "model.glb".
  importers::Scene import(std::string_view members);
  /// The message of the error that importing must give.
  std::string error(std::string_view members);
  [[nodiscard]] bool warned(std::string_view part) const;
  [[nodiscard]] const importers::Report& report() const { return report_; }

  importers::ImportOptions options{};

 private:
  std::string buffer_;
  std::string views_;
  std::string accessors_;
  int view_count_ = 0;
  importers::Report report_;
};

/// The "meshes" member for `Model::triangle`, if that was added first.
inline const std::string kTriangleMesh =
    R"("meshes": [{"primitives": [{"attributes": {"POSITION": 0, "JOINTS_0": 1, "WEIGHTS_0": 2}}]}],)";

importers::Scene import_path(const std::string& path, importers::Report& report);
std::string import_error(const std::string& path);
bool warned(const importers::Report& report, std::string_view part);

/// In model space, at rest if `clip` is -1.
glm::dmat4 joint_matrix(const importers::Scene& scene, std::string_view name, int clip = -1,
                        double seconds = 0);
/// Skinned, without morph targets.
std::vector<glm::dvec3> vertices(const importers::Scene& scene, int mesh, int clip = -1,
                                 double seconds = 0);
double channel_value(const importers::Scene& scene, std::string_view name, double seconds);

bool is_near(const glm::dvec3& a, const glm::dvec3& b, double limit = 1e-5);

}  // namespace tendon::test
