#include "load/unity_metas.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "fbx/fbx.hpp"
#include "text/disk.hpp"
#include "text/name_list.hpp"
#include "text/paths.hpp"
#include "text/unicode.hpp"

namespace tendon::importers {
namespace {

constexpr std::string_view kMetaExtension = ".meta";

bool is_fbx_name(const std::string& path) { return File{path}.extension() == ".fbx"; }

// The one beside it or, for a .meta that is kept elsewhere, the only one of its name.
const std::string& model_of_meta(const std::string& meta, std::span<const std::string> paths) {
  const std::filesystem::path beside = to_path(meta).replace_extension();
  const auto name_of = [](const std::filesystem::path& path) {
    return lower_case(to_text(path.filename()));
  };
  std::vector<const std::string*> namesakes;
  for (const std::string& path : paths) {
    if (name_of(to_path(path)) != name_of(beside)) continue;
    if (real_path(to_path(path)) == real_path(beside)) return path;
    namesakes.push_back(&path);
  }
  if (namesakes.size() == 1) return *namesakes.front();
  throw ImportError{
      {meta},
      fmt::format("these are Unity's settings for \"{}\"; pass that file too", to_text(beside))};
}

// Unity writes one for every file, and most list nothing.
bool would_change_clips(const std::string& meta, const ImportOptions& options, Report& report) {
  if (file_type_at(to_path(meta)) != std::filesystem::file_type::regular) return false;
  try {
    return lists_unity_clips(read_file(meta, report), options);
  } catch (const ImportError&) {
    return true;  // It may list clips, and passing it will say what is wrong with it.
  }
}

void note_unnamed_metas(std::span<const std::string> paths, const UnityMetas& named,
                        const ImportOptions& options, Report& report) {
  NameList unnamed;
  Place first;
  for (const std::string& path : paths) {
    const std::string meta = path + std::string{kMetaExtension};
    if (!is_fbx_name(path) || named.contains(path) || !would_change_clips(meta, options, report))
      continue;
    if (unnamed.empty()) first = {path};
    unnamed.add(meta);
  }
  if (unnamed.empty()) return;
  report.note(first, "for the ranges, names and loops that the clips have in Unity, also pass " +
                         unnamed.text());
}

}  // namespace

bool is_unity_meta(const std::string& path) { return File{path}.extension() == kMetaExtension; }

UnityMetas take_unity_metas(std::vector<std::string>& paths, const ImportOptions& options,
                            Report& report) {
  std::vector<std::string> metas;
  std::ranges::copy_if(paths, std::back_inserter(metas), is_unity_meta);
  std::erase_if(paths, is_unity_meta);
  UnityMetas named;
  for (const std::string& meta : metas) {
    if (!is_fbx_name(File{meta}.stem())) {
      // A pattern such as *.meta also takes in those of images and folders.
      report.note({meta},
                  "only the .meta of an FBX file is read, and its name must end in .fbx.meta");
      continue;
    }
    const auto [entry, is_new] = named.emplace(model_of_meta(meta, paths), meta);
    if (!is_new && entry->second != meta) {
      throw ImportError{
          {meta}, fmt::format("\"{}\" is for the same model; pass one of the two", entry->second)};
    }
  }
  note_unnamed_metas(paths, named, options, report);
  return named;
}

}  // namespace tendon::importers
