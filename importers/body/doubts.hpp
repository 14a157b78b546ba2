#pragma once

// The analysis in words.

#include "body/figure.hpp"
#include "tendon/importers/report.hpp"

namespace tendon::importers::retargeting {

/// As a description spells it.
std::string_view name_of(FigureKind kind);

/// Such as "the skin", to follow "from".
std::string_view name_of(Evidence evidence);

/// Such as "-z", or three numbers for a direction that is along no axis.
std::string name_of_direction(const glm::dvec3& direction);

/// For each answer that rests on weak evidence, a note that says what was assumed and which key
/// corrects it. `whose` names the figure. `where` says where in a description its "figure" goes.
void note_doubts(const Figure& figure, std::string_view whose, std::string_view where,
                 const Place& place, Report& report);

/// Adds the note unless the report has it from any place. A folder of captures would otherwise have
/// it said of every file.
void note_once(Report& report, const Place& place, const std::string& text);

}  // namespace tendon::importers::retargeting
