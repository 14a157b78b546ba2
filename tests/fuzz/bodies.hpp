#pragma once

// A person and an animal for the targets to start from, and what they do with any figure.

#include "fuzz/use.hpp"

namespace tendon::test {

/// Both have a skin and one short clip, "walk".
const importers::Scene& walking_biped();
const importers::Scene& walking_animal();

/// If the scene has about as many joints as a body, analyses it and puts it to one use: as the
/// source or the target of retargeting, for contacts and IK, mirrored, or for motion matching.
/// Each must give an `ImportError` or a blob that plays.
void use_as_figure(importers::Scene scene, Variant& variant);

}  // namespace tendon::test
