@tool
extends StaticBody3D
## Rolling ground, with a vertex for each metre.

const SIDE := 121
const HALF := (SIDE - 1) / 2.0


static func height_at(x: float, z: float) -> float:
	return 0.7 * sin(x * 0.35) * cos(z * 0.25) + 0.3 * sin(z * 0.5)


func _ready() -> void:
	var heights := PackedFloat32Array()
	var surface := SurfaceTool.new()
	surface.begin(Mesh.PRIMITIVE_TRIANGLES)
	for row: int in SIDE:
		for column: int in SIDE:
			var corner := heights.size()
			heights.append(height_at(column - HALF, row - HALF))
			surface.add_vertex(Vector3(column - HALF, heights[corner], row - HALF))
			if row < SIDE - 1 and column < SIDE - 1:
				for offset: int in [0, 1, SIDE, 1, SIDE + 1, SIDE]:
					surface.add_index(corner + offset)
	surface.generate_normals()

	var grass := StandardMaterial3D.new()
	grass.albedo_color = Color(0.33, 0.45, 0.26)
	var drawn := MeshInstance3D.new()
	drawn.mesh = surface.commit()
	drawn.material_override = grass
	add_child(drawn)

	var shape := HeightMapShape3D.new()
	shape.map_width = SIDE
	shape.map_depth = SIDE
	shape.map_data = heights
	var solid := CollisionShape3D.new()
	solid.shape = shape
	add_child(solid)
