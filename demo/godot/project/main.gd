extends Node3D
## Follows the hero with the camera. With "-- --screenshot FILE", walks a while, saves a picture and ends.

const CAMERA_OFFSET := Vector3(0, 1.9, 4.2)
const STEPS_BEFORE_SCREENSHOT := 240

@onready var _hero: Node3D = $Hero
@onready var _camera: Camera3D = $Camera


func _ready() -> void:
	var arguments := OS.get_cmdline_user_args()
	if arguments.size() == 2 and arguments[0] == "--screenshot":
		_take_screenshot(arguments[1])


func _process(_delta: float) -> void:
	_camera.look_at_from_position(_hero.position + CAMERA_OFFSET, _hero.position + Vector3.UP * 1.1)


func _take_screenshot(path: String) -> void:
	Input.action_press("ui_right")
	get_viewport().disable_3d = true  # Drawing in software is slow.
	for step: int in STEPS_BEFORE_SCREENSHOT:
		await get_tree().physics_frame
	get_viewport().disable_3d = false
	for frame: int in 2:
		await RenderingServer.frame_post_draw
	get_tree().quit(get_viewport().get_texture().get_image().save_png(path))
