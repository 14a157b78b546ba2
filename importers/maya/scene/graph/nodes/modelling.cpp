// The settings of the modelling nodes that history/ replays. They are read through the graph
// because rigs drive some of them, such as a smoothing node's divisions.

#include "maya/scene/graph/schema.hpp"

namespace tendon::importers::ma {
namespace {

Attribute size_setting(const Name& name, double initial) {
  return number(name, Kind::kLength).initially(initial);
}

Attributes primitive_attributes(int uv_mode) {
  return {triple({"ax", "axis"}).initially({0, 1, 0}), number({"hbl", "heightBaseline"}),
          whole({"cuv", "createUVs"}).initially(uv_mode)};
}

Attributes grid_attributes(int cells) {
  return {size_setting({"w", "width"}, 1), size_setting({"h", "height"}, 1),
          whole({"sw", "subdivisionsWidth"}).initially(cells),
          whole({"sh", "subdivisionsHeight"}).initially(cells)};
}

Attributes lathe_attributes(int bands) {
  return {size_setting({"r", "radius"}, 1), whole({"sa", "subdivisionsAxis"}).initially(20),
          whole({"sh", "subdivisionsHeight"}).initially(bands)};
}

void add_primitives(Catalog& catalog) {
  catalog.add({"polyCube"}, primitive_attributes(3) + grid_attributes(1) +
                                Attributes{size_setting({"d", "depth"}, 1),
                                           whole({"sd", "subdivisionsDepth"}).initially(1)});
  catalog.add({"polyPlane"}, primitive_attributes(1) + grid_attributes(10));
  const Attributes capped =
      primitive_attributes(2) + lathe_attributes(1) +
      Attributes{size_setting({"h", "height"}, 2), whole({"rcp", "roundCap"})};
  catalog.add({"polyCylinder"}, capped + Attributes{whole({"sc", "subdivisionsCaps"})});
  catalog.add({"polyCone"}, capped + Attributes{whole({"sc", "subdivisionsCap"})});
  catalog.add({"polySphere"}, primitive_attributes(2) + lathe_attributes(20));
  catalog.add({"polyTorus"}, primitive_attributes(1) + lathe_attributes(20) +
                                 Attributes{size_setting({"sr", "sectionRadius"}, 0.5),
                                            number({"tw", "twist"}, Kind::kAngle)});
}

}  // namespace

void add_modelling_nodes(Catalog& catalog) {
  add_primitives(catalog);
  catalog.add({"polySmoothFace"},
              {whole({"mth", "method"}), whole({"dv", "divisions"}).initially(1),
               whole({"sl", "subdivisionLevels"}).initially(1)});
  catalog.add({"polyUnite"}, {matrix({"im", "inputMat"})});
  catalog.add(
      {"polyMirror"},
      {matrix({"ix", "inputMatrix"}), whole({"ws", "worldSpace"}),
       triple({"p", "pivot"}, Kind::kLength), whole({"d", "direction"}), whole({"a", "axis"}),
       whole({"ad", "axisDirection"}).initially(1),
       number({"ro", "mirrorPlaneRotate"}, Kind::kAngle).split({"r?", "mirrorPlaneRotate?"}),
       whole({"mm", "mergeMode"}).initially(1), whole({"mtt", "mergeThresholdType"}),
       size_setting({"mt", "mergeThreshold"}, 0.001), whole({"cm", "cutMesh"}),
       whole({"fnf", "firstNewFace"}).initially(-1)});
}

}  // namespace tendon::importers::ma
