@tool
extends RefCounted
## Keeps each NAME.tendon up to date with its description, NAME.tendon.json, by running the
## tendon command. The sources are NAME.glb or the like beside it, and the files in the folder NAME.

const SUFFIX := ".tendon.json"
const COMMAND_SETTING := "tendon/command"
const SOURCE_EXTENSIONS: PackedStringArray = [
	"glb", "gltf", "vrm", "fbx", "md5mesh", "ma", "mb", "vrma", "bvh", "md5anim", "anim", "atom", "mov"
]
const WORK_FOLDER := "res://.godot/tendon"

## For each description, the stamp with which it last failed. It is tried again when that changes.
var _failures: Dictionary[String, String] = {}
var _is_compiling := false


func _init() -> void:
	var settings := EditorInterface.get_editor_settings()
	if not settings.has_setting(COMMAND_SETTING):
		settings.set_setting(COMMAND_SETTING, "tendon")
	settings.set_initial_value(COMMAND_SETTING, "tendon", false)
	settings.add_property_info(
		{"name": COMMAND_SETTING, "type": TYPE_STRING, "hint": PROPERTY_HINT_GLOBAL_FILE}
	)
	settings.settings_changed.connect(_on_settings_changed)


func compile_what_changed() -> void:
	if _is_compiling:
		return
	_is_compiling = true
	for description: String in _descriptions(EditorInterface.get_resource_filesystem().get_filesystem()):
		var stamp := _stamp(description)
		if stamp != _failures.get(description) and not _is_compiled(description, stamp):
			_compile(description)
	_is_compiling = false


func _on_settings_changed() -> void:
	if EditorInterface.get_editor_settings().check_changed_settings_in_group(COMMAND_SETTING):
		_failures.clear()
		compile_what_changed()


func _descriptions(folder: EditorFileSystemDirectory) -> PackedStringArray:
	var found: PackedStringArray = []
	for index: int in folder.get_file_count():
		if folder.get_file(index).ends_with(SUFFIX):
			found.append(folder.get_file_path(index))
	for index: int in folder.get_subdir_count():
		found.append_array(_descriptions(folder.get_subdir(index)))
	return found


func _sources(description: String) -> PackedStringArray:
	var base := description.trim_suffix(SUFFIX)
	var sources: PackedStringArray = []
	for file: String in _sources_in(base.get_base_dir()):
		if file.get_basename() == base:
			sources.append(file)
	return sources + _sources_in(base)


## Models come before clips, as the first file gives the asset its axes and unit.
func _sources_in(folder: String) -> PackedStringArray:
	var sources: PackedStringArray = []
	if DirAccess.dir_exists_absolute(folder):
		var files := DirAccess.get_files_at(folder)
		for extension: String in SOURCE_EXTENSIONS:
			for file: String in files:
				if file.get_extension().to_lower() == extension:
					sources.append(folder.path_join(file))
	return sources


func _work_file(description: String, extension: String) -> String:
	return WORK_FOLDER.path_join(description.md5_text() + extension)


## Changes whenever the description does, or a file that it needs, such as a texture.
func _stamp(description: String) -> String:
	var files := _sources(description)
	var rule := _work_file(description, ".d")
	if FileAccess.file_exists(rule):
		var needed := FileAccess.get_file_as_string(rule).get_slice(": ", 1)
		# Any other backslash is part of a path on Windows.
		var escape := RegEx.create_from_string(r"\\([ #:])")
		for line: String in needed.replace("\\\n", "\n").split("\n", false):
			files.append(escape.sub(line.strip_edges(), "$1", true).replace("$$", "$"))
	var stamp := FileAccess.get_md5(description)
	for file: String in files:
		stamp += "\n%s %d" % [file, FileAccess.get_modified_time(file) if FileAccess.file_exists(file) else 0]
	return stamp


func _is_compiled(description: String, stamp: String) -> bool:
	var stamp_file := _work_file(description, ".stamp")
	return (
		FileAccess.file_exists(description.get_basename())
		and FileAccess.file_exists(stamp_file)
		and FileAccess.get_file_as_string(stamp_file) == stamp
	)


func _compile(description: String) -> void:
	DirAccess.make_dir_recursive_absolute(WORK_FOLDER)
	if not _run_command(description):
		_failures[description] = _stamp(description)
		return
	_failures.erase(description)
	FileAccess.open(_work_file(description, ".stamp"), FileAccess.WRITE).store_string(_stamp(description))
	var blob := description.get_basename()
	EditorInterface.get_resource_filesystem().update_file(blob)
	if ResourceLoader.has_cached(blob):
		ResourceLoader.load(blob, "", ResourceLoader.CACHE_MODE_REPLACE)


func _run_command(description: String) -> bool:
	var sources := _sources(description)
	if sources.is_empty():
		var base := description.get_file().trim_suffix(SUFFIX)
		push_error("%s: there is no model to compile; put one such as %s.glb beside it" % [description, base])
		return false
	var arguments: PackedStringArray = ["import"]
	for file: String in sources + PackedStringArray([description]):
		arguments.append(ProjectSettings.globalize_path(file))
	var flags := _flags(description)
	if not Array(flags).any(func(flag: String) -> bool: return flag.begins_with("--textures")):
		flags.append_array(["--textures", "encoded"])
	arguments.append_array(flags)
	arguments.append_array(["-o", ProjectSettings.globalize_path(description.get_basename())])
	arguments.append_array(["--depfile", ProjectSettings.globalize_path(_work_file(description, ".d"))])
	arguments.append_array(["--cache", ProjectSettings.globalize_path(WORK_FOLDER.path_join("cache"))])

	var command: String = EditorInterface.get_editor_settings().get_setting(COMMAND_SETTING)
	var process := OS.execute_with_pipe(command, arguments)
	if process.is_empty():
		return _cannot_run(command, description)
	return _report(process, description)


## From the description's comments of the form "// flags: --retarget".
func _flags(description: String) -> PackedStringArray:
	var flags: PackedStringArray = []
	var comment := RegEx.create_from_string(r"(?m)^\s*//\s*flags:(.*)$")
	for found: RegExMatch in comment.search_all(FileAccess.get_file_as_string(description)):
		flags.append_array(found.get_string(1).strip_edges().split(" ", false))
	return flags


## In a fresh checkout, the blob came with its description, and is likely to be right.
func _cannot_run(command: String, description: String) -> bool:
	var blob := description.get_basename()
	var message := (
		'%s: cannot run "%s"; give the path of the tendon command under Tendon in the Editor Settings'
		% [description, command]
	)
	if FileAccess.file_exists(blob) and not FileAccess.file_exists(_work_file(description, ".stamp")):
		push_warning("%s. Until then, %s is used as it is." % [message, blob.get_file()])
	else:
		push_error(message)
	return false


## Passes the command's messages on to the editor, and says whether it succeeded.
func _report(process: Dictionary, description: String) -> bool:
	var pipe: FileAccess = process["stderr"]
	var has_error := false
	while pipe.get_error() == OK:
		var line := pipe.get_line().replace(ProjectSettings.globalize_path("res://"), "res://")
		if line.contains("error: "):
			has_error = true
			push_error(line)
		elif line.contains("warning: "):
			push_warning(line)
		elif line != "":
			print(line)
	var id: int = process["pid"]
	while OS.is_process_running(id):
		OS.delay_msec(1)
	if OS.get_process_exit_code(id) == 0:
		return true
	var command: String = EditorInterface.get_editor_settings().get_setting(COMMAND_SETTING)
	return false if has_error else _cannot_run(command, description)
