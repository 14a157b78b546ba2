// Writes the seeds that the project can make for itself into the current folder.

#include "support/figures.hpp"
#include "support/samples.hpp"
#include "support/wanderer.hpp"
#include "tendon/importers/export.hpp"
#include "text/file.hpp"

using namespace tendon;
using importers::write_file;

namespace {

void write_blob(const std::string& path, const importers::Scene& scene,
                const importers::CompileOptions& options = {}) {
  const test::Compiled figure{scene, options};
  write_file(path, {reinterpret_cast<const char*>(figure.blob.data()), figure.blob.size()});
}

}  // namespace

int main() {
  write_blob("everything.tendon", test::everything());
  write_blob("leaf.tendon", test::leaf_and_stem(), {.vertex_map = true});
  write_blob("wanderer.tendon", test::wanderer(), {.tolerance = 3e-3});
  importers::Scene small = test::random_figure(3);
  test::add_random_mesh(small, 6);
  write_blob("figure.tendon", small);
  small.clips[0].motion.frames = {0, 0.03};
  importers::Report report;
  write_file("figure.anim", export_anim(small, small.clips[0], report));
  write_file("figure.glb", export_glb(small, report));
  write_file("arm.md5mesh", test::kArmMesh);
  write_file("arm.md5anim", test::kArmAnim);
  write_file("leg.bvh", test::kLegBvh);
  write_file("knee.mov", "0 1 0 0\n0.5 1 0 45\n# The last frame.\n1 1 -2 90\n");
}
