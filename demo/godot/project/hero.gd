extends CharacterBody3D
## The keys steer a motion matcher, and the TendonAnimator moves this body by its root motion.

const WALK_SPEED := 1.4
const RUN_SPEED := 3.6
const GESTURE_LAYER := 1

@onready var _animator: TendonAnimator = $TendonAnimator


func _physics_process(delta: float) -> void:
	var stick := Input.get_vector("ui_left", "ui_right", "ui_up", "ui_down")
	var speed := RUN_SPEED if Input.is_key_pressed(KEY_SHIFT) else WALK_SPEED
	_animator.steer(Vector3(stick.x, 0, stick.y) * speed)
	_animator.gaze_at(get_viewport().get_camera_3d().position, 0.5)
	if Input.is_action_just_pressed("ui_accept"):
		_animator.play_slot("wave", GESTURE_LAYER, 0.3, 1.0, TendonAnimator.WRAP_CLAMP)
	if not is_on_floor():
		velocity += get_gravity() * delta
