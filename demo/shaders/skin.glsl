// Tendon's compute shader, as it is installed.
#include "tendon.glsl"
#include "tendon_skin.glsl"
