// The WebAssembly module. It is the C API as it is, and there is one for the whole program.

import { read } from "#read";

/** A byte's place in the module's memory. 0 is NULL. */
export type Address = number;

/**
 * The build exports just these. A function that returns a struct takes its address first. All
 * pointers, sizes and enums are 32 bits.
 */
interface Native {
  memory: WebAssembly.Memory;
  _initialize: () => void;
  calloc: (count: number, size: number) => Address;
  free: (memory: Address) => void;
  tendon_take_error: () => Address;
  tendon_web_start: () => void;
  tendon_web_event_callback: () => Address;
  tendon_web_to_columns: (matrices: Address, count: number, columns: Address) => void;
  tendon_web_pose_nodes: (pose: Address, model: Address, nodes: Address, count: number) => void;
  tendon_web_bone_matrices: (
    worldFromModel: Address,
    model: Address,
    bones: Address,
    count: number,
    columns: Address,
  ) => void;
  tendon_web_bounds: (model: Address, boxes: Address, count: number, corners: Address) => void;
  tendon_open: (bytes: Address, size: number, withSkeleton: Address, error: Address) => Address;
  tendon_close: (asset: Address) => void;
  tendon_asset_info: (result: Address, asset: Address) => void;
  tendon_joint_count: (asset: Address) => number;
  tendon_joint_name: (asset: Address, joint: number) => Address;
  tendon_joint_parent: (asset: Address, joint: number) => number;
  tendon_find_tag: (asset: Address, name: Address) => number;
  tendon_clip_count: (asset: Address) => number;
  tendon_find_clip: (asset: Address, name: Address) => number;
  tendon_clip: (asset: Address, clip: number) => Address;
  tendon_clip_info: (result: Address, clip: Address) => void;
  tendon_clip_time: (clip: Address, elapsed: number, wrap: number) => number;
  tendon_channel_name: (asset: Address, channel: number) => Address;
  tendon_mesh_count: (asset: Address) => number;
  tendon_mesh: (result: Address, asset: Address, mesh: number) => void;
  tendon_mesh_extras: (result: Address, asset: Address, mesh: number) => void;
  tendon_mesh_sampler: (result: Address, asset: Address, mesh: number) => void;
  tendon_texture_count: (asset: Address) => number;
  tendon_texture: (result: Address, asset: Address, texture: number) => void;
  tendon_encoded_texture: (result: Address, asset: Address, texture: number) => void;
  tendon_morph_count: (asset: Address, mesh: number) => number;
  tendon_morph: (result: Address, asset: Address, mesh: number, morph: number) => void;
  tendon_morph_weight: (asset: Address, mesh: number, morph: number, pose: Address) => number;
  tendon_apply_morphs: (
    asset: Address,
    mesh: number,
    pose: Address,
    positions: Address,
    normals: Address,
    capacity: number,
  ) => number;
  tendon_pose_create: (asset: Address) => Address;
  tendon_pose_destroy: (pose: Address) => void;
  tendon_pose_reset: (pose: Address) => number;
  tendon_pose_copy: (from: Address, to: Address) => number;
  tendon_pose_channel: (pose: Address, channel: number) => number;
  tendon_to_model_space: (pose: Address, matrices: Address, capacity: number) => number;
  tendon_model_from_joint: (result: Address, pose: Address, joint: number) => void;
  tendon_scratch_create: (asset: Address, allocator: Address) => Address;
  tendon_scratch_destroy: (scratch: Address) => void;
  tendon_sample_clips: (clips: Address, count: number, pose: Address, scratch: Address) => number;
  tendon_advance_phase: (clips: Address, count: number, seconds: number, phase: Address) => number;
  tendon_step_between: (
    result: Address,
    clips: Address,
    count: number,
    index: number,
    from: number,
    to: number,
  ) => void;
  tendon_root_motion_between: (
    result: Address,
    clips: Address,
    count: number,
    from: number,
    to: number,
  ) => void;
  tendon_root_motion: (result: Address, step: Address) => void;
  tendon_for_each_event: (step: Address, callback: Address, context: Address) => number;
  tendon_inertializer_create: (asset: Address, allocator: Address) => Address;
  tendon_inertializer_destroy: (inertializer: Address) => void;
  tendon_inertializer_copy: (from: Address, to: Address) => number;
  tendon_inertializer_start: (
    inertializer: Address,
    from: Address,
    to: Address,
    interval: number,
    duration: number,
  ) => number;
  tendon_inertializer_update: (inertializer: Address, seconds: number, pose: Address) => number;
  tendon_springs_create: (asset: Address, allocator: Address) => Address;
  tendon_springs_destroy: (springs: Address) => void;
  tendon_springs_size: (springs: Address) => number;
  tendon_animator_create_with: (asset: Address, options: Address) => Address;
  tendon_animator_destroy: (animator: Address) => void;
  tendon_animator_parameter_count: (animator: Address) => number;
  tendon_animator_parameter_name: (animator: Address, parameter: number) => Address;
  tendon_animator_set: (animator: Address, parameter: number, value: number) => void;
  tendon_animator_get: (animator: Address, parameter: number) => number;
  tendon_animator_copy: (from: Address, to: Address) => number;
  tendon_animator_layer_count: (animator: Address) => number;
  tendon_animator_layer: (result: Address, animator: Address, layer: number) => void;
  tendon_animator_current_state: (animator: Address, layer: number) => Address;
  tendon_slot: (result: Address, clip: Address) => void;
  tendon_animator_play_slot_from: (
    animator: Address,
    layer: number,
    slot: Address,
    start: number,
    holds: number,
  ) => number;
  tendon_animator_stop_slot: (animator: Address, layer: number, fade: number) => number;
  tendon_animator_jump_slot: (
    animator: Address,
    layer: number,
    section: Address,
    fade: number,
  ) => number;
  tendon_animator_loop_slot: (animator: Address, layer: number, section: Address) => number;
  tendon_steering: (result: Address) => void;
  tendon_animator_steer: (animator: Address, steering: Address, placement: Address) => number;
  tendon_animator_advance_with: (
    result: Address,
    animator: Address,
    seconds: number,
    callback: Address,
    context: Address,
  ) => void;
  tendon_animator_sample: (animator: Address, pose: Address) => void;
  tendon_character_create: (asset: Address, setup: Address, allocator: Address) => Address;
  tendon_character_destroy: (character: Address) => void;
  tendon_character_animator: (character: Address) => Address;
  tendon_character_status: (result: Address, character: Address) => void;
  tendon_character_set_placement: (character: Address, placement: Address) => number;
  tendon_character_move: (character: Address, motion: Address) => number;
  tendon_character_teleport: (character: Address, placement: Address) => number;
  tendon_character_foot: (result: Address, character: Address, foot: number) => void;
  tendon_character_set_ground: (character: Address, foot: number, ground: Address) => number;
  tendon_character_look_at: (
    character: Address,
    gaze: number,
    target: Address,
    weight: number,
  ) => number;
  tendon_character_reach_for: (
    character: Address,
    hand: number,
    target: Address,
    weight: number,
  ) => number;
  tendon_character_set_detail: (character: Address, detail: Address) => number;
  tendon_character_get_pose: (character: Address, pose: Address) => number;
  tendon_character_set_pose: (character: Address, pose: Address) => number;
  tendon_character_save: (character: Address, bytes: Address, capacity: number) => number;
  tendon_character_restore: (
    character: Address,
    bytes: Address,
    size: number,
    onLoss: Address,
    context: Address,
  ) => number;
  tendon_frame_scratch_create: (asset: Address, allocator: Address) => Address;
  tendon_frame_scratch_destroy: (scratch: Address) => void;
  tendon_web_run_stages: (
    character: Address,
    seconds: number,
    first: number,
    last: number,
    scratch: Address,
  ) => void;
  tendon_palette_size: (asset: Address) => number;
  tendon_skin_entry: (result: Address, asset: Address, entry: number) => void;
  tendon_build_palette: (
    pose: Address,
    asset: Address,
    palette: Address,
    capacity: number,
    worldFromModel: Address,
  ) => void;
  tendon_palette_bounds: (result: Address, asset: Address, palette: Address, size: number) => void;
  tendon_skin_vertices_with: (
    asset: Address,
    mesh: number,
    input: Address,
    output: Address,
  ) => number;
  tendon_animate_crowd: (
    characters: Address,
    count: number,
    asset: Address,
    palettes: Address,
    capacity: number,
    scratch: Address,
  ) => number;
}

export let native: Native;

/** For a `TendonEventCallback`. It passes the address of each event to `events.listener`. */
export const events: { callback: Address; listener?: (event: Address) => void } = { callback: 0 };

/** development.js puts the module here. */
export const embedded: { bytes?: BufferSource } = {};

let loading: Promise<void> | undefined;

async function instantiate(source?: BufferSource): Promise<void> {
  const bytes = source ?? embedded.bytes ?? (await read(new URL("./tendon.wasm", import.meta.url)));
  const module = await WebAssembly.compile(bytes);
  // The C library can print, for which it asks the system for a few functions. It never does.
  const notSupported = 52;
  const system = Object.fromEntries(
    WebAssembly.Module.imports(module).map(({ name }) => [name, () => notSupported]),
  );
  const instance = await WebAssembly.instantiate(module, {
    wasi_snapshot_preview1: system,
    tendon: { on_event: (_context: Address, event: Address) => events.listener?.(event) },
  });
  native = instance.exports as unknown as Native;
  native._initialize();
  native.tendon_web_start();
  events.callback = native.tendon_web_event_callback();
}

/**
 * Loads the WebAssembly module, once. `Asset.open` does it for you, from beside this file. If your
 * bundler leaves it elsewhere, call this first with the bytes of `tendon-animation/tendon.wasm`.
 */
export function loadModule(bytes?: BufferSource): Promise<void> {
  loading ??= instantiate(bytes).catch((error: unknown) => {
    loading = undefined;
    throw error;
  });
  return loading;
}
