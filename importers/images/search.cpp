#include "images/search.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "text/disk.hpp"
#include "text/paths.hpp"
#include "text/unicode.hpp"

namespace tendon::importers {
namespace {

namespace fs = std::filesystem;

// In order of preference.
constexpr std::array<std::string_view, 11> kExtensions{
    ".png", ".tga", ".jpg", ".jpeg", ".bmp", ".psd", ".gif", ".iff", ".webp", ".tif", ".tiff"};

// What projects call the folder of images that lies beside that of their models.
constexpr std::array<std::string_view, 10> kUsualFolders{
    "textures", "texture",      "tex",  "materials", "material",
    "images",   "sourceimages", "maps", "skins",     "img"};

// The name as it is, and with each extension.
std::vector<std::string> names_for(std::string_view named) {
  const fs::path path = to_path(named);
  std::vector<std::string> names;
  const auto add = [&](const std::string& name) {
    if (std::ranges::count(names, name) == 0) names.push_back(name);
  };
  if (is_image_name(to_text(path))) add(std::string{named});
  // The dot in "skin.001" starts no extension; that in "skin.tga" does, if "skin.png" replaced it.
  for (const fs::path& stem : {path, fs::path{path}.replace_extension()}) {
    for (const std::string_view extension : kExtensions) add(to_text(stem).append(extension));
  }
  if (path.has_extension()) add(std::string{named});
  return names;
}

fs::path folder_of(const std::string& file) {
  const fs::path parent = to_path(file).parent_path();
  return parent.empty() ? "." : parent;
}

// Lower is better: the more of the named folders a path ends in, then a folder that is named after
// the model, as FBX's own "hero.fbm" is, and then the nearer.
std::array<std::ptrdiff_t, 3> rank(const fs::path& below, std::string_view named,
                                   const std::string& model) {
  const std::vector<std::string> parts = path_parts(lower_case(to_text(below)));
  const std::vector<std::string> wanted = path_parts(lower_case(named));
  const auto unshared =
      std::mismatch(parts.rbegin(), parts.rend(), wanted.rbegin(), wanted.rend()).first;
  const bool is_models = std::any_of(parts.begin(), parts.end() - 1, [&](const std::string& part) {
    return File{part}.stem() == lower_case(File{model}.stem());
  });
  return {parts.rbegin() - unshared, is_models ? 0 : 1, std::ssize(parts)};
}

std::optional<FoundImage> find_below(const fs::path& folder, std::span<const std::string> names,
                                     const std::string& model) {
  FolderListing listing{folder, FolderListing::Reach::kNearby};
  for (const std::string& name : names) {
    const std::vector<std::string> parts = path_parts(name);
    if (parts.empty()) continue;
    std::vector<std::pair<std::array<std::ptrdiff_t, 3>, std::string>> ranked;
    for (const std::string& path : listing.find(parts.back())) {
      if (!is_file_inside(to_path(path), folder)) continue;
      ranked.emplace_back(rank(to_path(path).lexically_relative(folder), name, model), path);
    }
    if (ranked.empty()) continue;
    std::ranges::sort(ranked);
    const bool is_tie = ranked.size() > 1 && ranked[0].first == ranked[1].first;
    return FoundImage{ranked[0].second, is_tie ? ranked[1].second : ""};
  }
  return std::nullopt;
}

// Where the name leads, and the sisters of the model's folder and of its parent that have a usual
// name or one from the path. Other sisters may have nothing to do with the model.
std::vector<fs::path> folders_outside(std::string_view named, const fs::path& own) {
  std::string slashed{named};
  std::ranges::replace(slashed, '\\', '/');
  std::vector<fs::path> folders;
  if (slashed.starts_with("../"))
    folders.push_back((own / to_path(slashed)).parent_path().lexically_normal());
  std::vector<std::string> names{kUsualFolders.begin(), kUsualFolders.end()};
  const std::vector<std::string> parts = path_parts(named);
  if (parts.size() > 1) names.insert(names.begin(), parts[parts.size() - 2]);
  for (const char* up : {"..", "../.."}) {
    FolderListing listing{(own / up).lexically_normal(), FolderListing::Reach::kOwnFiles};
    for (const std::string& name : names) {
      for (const std::string& path : listing.find(name))
        folders.push_back(to_path(path).lexically_normal());
    }
  }
  return folders;
}

}  // namespace

bool is_image_name(const std::string& name) {
  return std::ranges::count(kExtensions, File{name}.extension()) > 0;
}

std::string explain_rival(const FoundImage& image) {
  return fmt::format(
      "took the texture \"{}\", though \"{}\" fits as well; to choose, pass its folder to "
      "--search-path",
      image.path, image.rival);
}

std::optional<FoundImage> find_texture(std::string_view named, const std::string& referrer,
                                       const ImportOptions& options) {
  const std::vector<std::string> names = names_for(named);
  if (auto path = find_named_file(names, referrer, options)) return FoundImage{*std::move(path)};
  return find_below(folder_of(referrer), names, referrer);
}

std::optional<std::string> explain_texture_outside(std::string_view named,
                                                   const std::string& referrer) {
  const std::vector<std::string> names = names_for(named);
  for (const fs::path& folder : folders_outside(named, folder_of(referrer))) {
    const std::optional<FoundImage> found = find_below(folder, names, referrer);
    if (!found) continue;
    return fmt::format(
        "\"{}\" is outside the model's folder; to read it, pass --search-path \"{}\"", found->path,
        to_text(to_path(found->path).parent_path()));
  }
  return std::nullopt;
}

}  // namespace tendon::importers
