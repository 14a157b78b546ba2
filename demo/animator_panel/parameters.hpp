#pragma once

#include "animator/session.hpp"

namespace demo {

/// A slider for each number, a checkbox for each switch and a button for each trigger.
void show_parameters(Session& session);

}  // namespace demo
