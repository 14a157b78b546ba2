@tool
extends Node
## The editor's part of the add-on. The library starts it, as the child of an EditorPlugin.

const BoneMaps := preload("bone_maps.gd")
const Compiler := preload("compiler.gd")
const ExportFilter := preload("export_filter.gd")

var _compiler := Compiler.new()
var _export_filter := ExportFilter.new()

@onready var _plugin: EditorPlugin = get_parent()


func _ready() -> void:
	var files := EditorInterface.get_resource_filesystem()
	files.filesystem_changed.connect(_compiler.compile_what_changed)
	files.sources_changed.connect(_compiler.compile_what_changed.unbind(1))
	_plugin.resource_saved.connect(_compiler.compile_what_changed.unbind(1), CONNECT_DEFERRED)
	_plugin.add_export_plugin(_export_filter)
	get_tree().node_added.connect(_on_node_added)


func _exit_tree() -> void:
	_plugin.remove_export_plugin(_export_filter)


func _on_node_added(node: Node) -> void:
	if node is TendonAnimator:
		BoneMaps.fill_in.call_deferred(node)
