@tool
extends EditorExportPlugin
## Leaves out of an exported game what only the editor needs.

const Compiler := preload("compiler.gd")


func _get_name() -> String:
	# Godot asks its export plug-ins in the order of their names, and one called GDScript
	# would take the scripts first.
	return "Animation by Tendon"


func _export_file(path: String, _type: String, _features: PackedStringArray) -> void:
	if path.ends_with(Compiler.SUFFIX) or path.begins_with("res://addons/tendon/editor/"):
		skip()
