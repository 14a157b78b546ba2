extends RefCounted
## Writes the small models that odd_pairs.gd plays. Each has one clip, "move", of one second.

const FOLDER = "res://models/små figurer"
const KEY_TIMES = "key times #$1.bin"  # Those of the face.
const TRIANGLE = [0, 0, 0, 1, 0, 0, 0, 1, 0]


class Gltf:
	const WIDTHS = {"SCALAR": 1, "VEC3": 3, "VEC4": 4}
	var json = {
		"asset": {"version": "2.0"}, "scene": 0, "scenes": [{"nodes": []}], "nodes": [], "meshes": [],
		"accessors": [], "bufferViews": [], "buffers": [],
		"animations": [{"name": "move", "channels": [], "samplers": []}]
	}

	func add(list, item):
		list.append(item)
		return list.size() - 1

	## Of floats, unless the values are bytes already.
	func accessor(values, type):
		var bytes = values if values is PackedByteArray else PackedFloat32Array(values).to_byte_array()
		var uri = "data:application/octet-stream;base64," + Marshalls.raw_to_base64(bytes)
		var buffer = add(json.buffers, {"uri": uri, "byteLength": bytes.size()})
		return add(json.accessors, {
			"bufferView": add(json.bufferViews, {"buffer": buffer, "byteLength": bytes.size()}),
			"componentType": 5121 if values is PackedByteArray else 5126,
			"count": values.size() / WIDTHS[type], "type": type
		})

	func node(properties, parent = -1):
		var index = add(json.nodes, properties)
		(json.scenes[0].nodes if parent < 0 else json.nodes[parent].get_or_add("children", [])).append(index)
		return index

	func mesh(attributes = {}):
		attributes.merge({"POSITION": accessor(TRIANGLE, "VEC3")})
		return add(json.meshes, {"primitives": [{"attributes": attributes}]})

	## A triangle for each joint, as one mesh.
	func skin(joints):
		var positions = []
		var entries = PackedByteArray()
		var weights = []
		for entry in joints.size():
			positions += TRIANGLE
			for corner in 3:
				entries.append_array([entry, 0, 0, 0])
				weights += [1, 0, 0, 0]
		json.skins = [{"joints": joints}]
		node({"name": "Skin", "skin": 0, "mesh": mesh({
			"POSITION": accessor(positions, "VEC3"), "JOINTS_0": accessor(entries, "VEC4"),
			"WEIGHTS_0": accessor(weights, "VEC4")
		})})

	func animate(target, path, values, type):
		var clip = json.animations[0]
		var sampler = add(clip.samplers, {"input": accessor([0, 1], "SCALAR"), "output": accessor(values, type)})
		clip.channels.append({"sampler": sampler, "target": {"node": target, "path": path}})

	func turn(target, axis, angle):
		var end = Quaternion(axis, angle)
		animate(target, "rotation", [0, 0, 0, 1, end.x, end.y, end.z, end.w], "VEC4")


## Two limbs that are alike but for how they move. The skin lists them in another order than the file.
static func without_names():
	var file = Gltf.new()
	var root = file.node({})
	var left = file.node({"translation": [1, 0, 0]}, root)
	var right = file.node({"translation": [-1, 0, 0]}, root)
	var right_tip = file.node({"translation": [0, 1, 0]}, right)
	var left_tip = file.node({"translation": [0, 1, 0]}, left)
	file.skin([root, right, right_tip, left, left_tip])
	file.turn(left, Vector3.RIGHT, 1)
	file.turn(right, Vector3.BACK, 1.5)
	file.turn(right_tip, Vector3.UP, 2)
	return file.json


## As Tendon exports a joint that has a helper.
static func with_helper_as_bone():
	var file = Gltf.new()
	var arm = file.node({"name": "Arm"})
	var helper = file.node({"name": "Arm.scale"}, arm)
	file.skin([arm, helper, file.node({"name": "Hand", "translation": [0, 1, 0]}, arm)])
	file.turn(arm, Vector3.RIGHT, 1)
	file.animate(helper, "scale", [1, 1, 1, 1, 3, 1], "VEC3")
	return file.json


static func with_rigid_parts():
	var file = Gltf.new()
	var hips = file.node({"name": "Hips"})
	var head = file.node({"name": "Head", "translation": [0, 1, 0]}, hips)
	file.skin([hips, head])
	file.turn(head, Vector3.RIGHT, 1)
	file.node({"name": "Hat", "mesh": file.mesh()}, head)
	file.node({"name": "Floor", "mesh": file.mesh()})
	var shaft = file.node({"name": "Shaft"})
	file.node({"name": "Propeller", "mesh": file.mesh()}, shaft)
	file.turn(shaft, Vector3.UP, 2)
	return file.json


static func with_shapes_of_like_names():
	var file = Gltf.new()
	var mesh = file.mesh()
	file.json.meshes[mesh].extras = {"targetNames": ["brow+", "brow-"]}
	file.json.meshes[mesh].primitives[0].targets = [1, -1].map(
		func(way): return {"POSITION": file.accessor([0, way, 0, 0, 0, 0, 0, 0, 0], "VEC3")})
	file.animate(file.node({"name": "Face", "mesh": mesh}), "weights", [0, 1, 1, 0], "SCALAR")
	file.json.buffers[file.json.animations[0].samplers[0].input].uri = KEY_TIMES.uri_encode()
	return file.json


## The arm, at 1 m, grows from 1 m to 3 m long. The hand does not inherit that scale.
const STRETCHING_FBX = """; FBX 7.4.0 project file
FBXHeaderExtension: {
FBXVersion: 7400
}
GlobalSettings: {
Properties70: {
P: "UnitScaleFactor", "double", "Number", "",100
}
}
Objects: {
Model: 1, "Model::Arm", "LimbNode" {
Properties70: {
P: "Lcl Translation", "Lcl Translation", "", "A",0,1,0
}
}
Model: 2, "Model::Hand", "LimbNode" {
Properties70: {
P: "InheritType", "enum", "", "",2
P: "Lcl Translation", "Lcl Translation", "", "A",0,1,0
}
}
NodeAttribute: 3, "NodeAttribute::Arm", "LimbNode" {
}
NodeAttribute: 4, "NodeAttribute::Hand", "LimbNode" {
}
AnimationStack: 5, "AnimStack::move", "" {
}
AnimationLayer: 6, "AnimLayer::layer", "" {
}
AnimationCurveNode: 7, "AnimCurveNode::S", "" {
}
AnimationCurve: 8, "AnimCurve::", "" {
KeyTime: *2 { a: 0,46186158000 }
KeyValueFloat: *2 { a: 1,3 }
KeyAttrFlags: *1 { a: 4 }
KeyAttrDataFloat: *4 { a: 0,0,0,0 }
KeyAttrRefCount: *1 { a: 2 }
}
}
Connections: {
C: "OO",1,0
C: "OO",2,1
C: "OO",3,1
C: "OO",4,2
C: "OO",6,5
C: "OO",7,6
C: "OP",7,1, "Lcl Scaling"
C: "OP",8,7, "d|Y"
}
"""


static func write_key_times(seconds):
	FileAccess.open(FOLDER.path_join(KEY_TIMES), FileAccess.WRITE).store_buffer(PackedFloat32Array([0, seconds]).to_byte_array())


static func write_all():
	DirAccess.make_dir_absolute(FOLDER)
	write_key_times(1)
	var files = {
		"no names.gltf": JSON.stringify(without_names()),
		"helper.gltf": JSON.stringify(with_helper_as_bone()),
		"parts.gltf": JSON.stringify(with_rigid_parts()),
		"顔.gltf": JSON.stringify(with_shapes_of_like_names()),
		"stretch.fbx": STRETCHING_FBX,
	}
	for file in files:
		FileAccess.open(FOLDER.path_join(file), FileAccess.WRITE).store_string(files[file])
		FileAccess.open(FOLDER.path_join(file.get_basename() + ".tendon.json"), FileAccess.WRITE).store_string("{}")
