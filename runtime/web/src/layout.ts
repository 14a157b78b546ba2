// How the structs and enums of tendon.h and mixer.h lie in the module's memory. No other file has an
// offset or a size as a number, and tests/web/layout.test.ts has the C compiler check each one here.
//
// A struct gives its size, and the offset of each member that the package uses, in bytes. An enum
// lists its values in order, without their "kTendon".

export const TendonAlphaMode = ["opaque", "mask", "blend"] as const;
export const TendonEventKind = [
  "inClip",
  "slotFinished",
  "slotInterrupted",
  "stateLeft",
  "stateEntered",
  "layerLost",
  "stateLost",
  "parameterLost",
  "slotLost",
] as const;
export const TendonFrameStage = [
  "stageMove",
  "stageSample",
  "stageLockFeet",
  "stageLegs",
  "stageGazes",
  "stageHands",
  "stageSprings",
] as const;
export const TendonUpAxis = ["yUp", "zUp"] as const;
export const TendonWebWay = ["copied", "wrapped", "reparented"] as const;
export const TendonWrap = ["clamp", "loop", "loopOpen", "pingPong"] as const;

export const TendonAnimatorOptions = { sizeof: 12, scratch: 4 };
export const TendonAssetInfo = {
  sizeof: 32,
  channel_count: 8,
  metres_per_unit: 16,
  up: 20,
  has_animator: 24,
};
export const TendonBounds = { sizeof: 24, min: 0, max: 12 };
export const TendonCharacter = { sizeof: 16, clips: 0, clip_count: 4, world_from_model: 12 };
export const TendonCharacterDetail = { sizeof: 12, skips_feet: 4, skips_springs: 7 };
export const TendonCharacterFoot = { sizeof: 16, position: 0 };
export const TendonCharacterSetup = { sizeof: 16, most_events: 12 };
export const TendonCharacterStatus = {
  sizeof: 72,
  placement: 0,
  foot_count: 60,
  gaze_count: 64,
  hand_count: 68,
};
export const TendonClipInfo = { sizeof: 36, name: 0, duration: 4, wrap: 12, is_additive: 32 };
export const TendonEncodedTexture = { sizeof: 12, media_type: 0, bytes: 4, size: 8 };
export const TendonEvent = {
  sizeof: 32,
  name: 0,
  seconds: 4,
  duration: 8,
  value: 12,
  weight: 16,
  kind: 28,
};
export const TendonGround = { sizeof: 16, height: 0, normal: 4 };
export const TendonHandTarget = { sizeof: 44, position: 0, rotation: 12, has_pole: 28, pole: 32 };
export const TendonLayer = { sizeof: 56, name: 0 };
export const TendonMatrix3x4 = { sizeof: 48 };
export const TendonMesh = {
  sizeof: 76,
  name: 0,
  vertex_count: 4,
  index_count: 8,
  positions: 12,
  normals: 16,
  uvs: 24,
  colors: 28,
  "entries[0]": 32,
  "entries[1]": 36,
  "weights[0]": 40,
  "weights[1]": 44,
  indices: 48,
  base_color: 56,
  texture: 72,
};
export const TendonMeshExtras = { sizeof: 20, alpha_mode: 0, alpha_cutoff: 4, double_sided: 8 };
export const TendonMorph = {
  sizeof: 24,
  channel: 0,
  count: 8,
  vertices: 12,
  position_offsets: 16,
  normal_offsets: 20,
};
export const TendonMovingPose = { sizeof: 8, now: 0, earlier: 4 };
export const TendonRootMotion = { sizeof: 16 };
export const TendonSkinEntry = { sizeof: 52, joint: 0, joint_from_mesh: 4 };
export const TendonSkinInput = { sizeof: 24, palette: 0, palette_size: 8, positions: 12 };
export const TendonSkinOutput = { sizeof: 28, capacity: 0, "positions.first": 4 };
export const TendonSlot = { sizeof: 20, fade_in: 4, fade_out: 8, speed: 12, wrap: 16 };
export const TendonSteering = {
  sizeof: 60,
  velocity: 0,
  facing: 12,
  has_position: 24,
  position: 28,
  most_distance: 40,
  response_seconds: 44,
  "filter.required": 48,
  "filter.excluded": 52,
  "filter.bias": 56,
};
export const TendonStep = { sizeof: 32, clip: 0, from: 8, to: 16, wrap: 24 };
export const TendonTexture = { sizeof: 16, name: 0, width: 4, height: 8, rgba: 12 };
export const TendonTextureSampler = {
  sizeof: 16,
  wrap_u: 0,
  wrap_v: 4,
  mag_filter: 8,
  min_filter: 12,
};
export const TendonTransform = { sizeof: 40, translation: 0, rotation: 12, scale: 28 };
export const TendonWebBox = { sizeof: 28, joint: 0, centre: 4, extents: 16 };
export const TendonWebNode = {
  sizeof: 156,
  local: 0,
  has_moved: 40,
  has_turned: 41,
  has_grown: 42,
  joint: 44,
  way: 48,
  unit: 52,
  above: 56,
  before: 60,
  after: 108,
};
export const TendonWeightedClip = { sizeof: 16, clip: 0, seconds: 4, weight: 8, wrap: 12 };
