extends TendonCrowd
## Each member goes round its own ring at its own pace, and now and then one waves.

const Hills := preload("hills.gd")
const CENTRE := Vector3(5, 0, -14)
const SMALLEST_RING := 3.0
const LARGEST_RING := 11.0


func _ready() -> void:
	seed(1)
	for member: int in count:
		var place := CENTRE + Vector3.RIGHT.rotated(Vector3.UP, randf() * TAU) * randf_range(SMALLEST_RING, LARGEST_RING)
		place.y = Hills.height_at(place.x, place.z)
		set_member_transform(member, Transform3D(Basis(), place))
		set_parameter(member, "pace", randf_range(0.7, 1.8))
		skip(member, randf() * 2)


func _physics_process(_delta: float) -> void:
	for member: int in count:
		var place := get_member_transform(member).origin
		var along := Vector3.UP.cross(place - CENTRE)
		set_member_transform(member, Transform3D(Basis.looking_at(along, Vector3.UP, true), place))
	if randf() < 0.1:
		set_parameter(randi() % count, "wave", 1)
