@tool
extends RefCounted
## A model that was imported with a BoneMap has lost its bones' own names. Only the import
## settings still have them, and an exported game does not have those, so the node keeps the map.


## Gives a TendonAnimator the map with which its model was imported, unless it has one.
static func fill_in(node: Variant) -> void:
	if not is_instance_valid(node):
		return
	var animator: TendonAnimator = node
	if animator.bone_map != null or not animator.is_inside_tree():
		return
	var model: Node = animator.get_node_or_null(animator.skeleton)
	if model == null:
		model = animator.get_parent()
	for mesh: MeshInstance3D in model.find_children("*", "MeshInstance3D", true, false):
		if mesh.skin != null and animator.bone_map == null:
			animator.bone_map = _imported_with(mesh.skin.resource_path.get_slice("::", 0))


static func _imported_with(source: String) -> BoneMap:
	var settings := ConfigFile.new()
	if settings.load(source + ".import") != OK:
		return null
	var parts: Dictionary = settings.get_value("params", "_subresources", {})
	var nodes: Dictionary = parts.get("nodes", {})
	for options: Dictionary in nodes.values():
		if options.get("retarget/bone_map") is BoneMap:
			return options["retarget/bone_map"]
	return null
