// A small glTF character with the traits of real files: an armature in centimetres that is turned,
// names that three.js changes, equal names, no names, a morph target and a rigid, moving prop.

import { crc32, deflateSync } from "node:zlib";

import * as THREE from "three";

/** Each bone's name, its parent's place in this list, and where it is from that. */
const bones: [string | undefined, number, number, number, number][] = [
  ["rig:Hips", -1, 0, 0, -100],
  ["upper body", 0, 0, 30, 2],
  ["Head", 1, 0, 25, 0],
  ["arm.L", 1, 20, 15, 0],
  ["hand", 3, 30, 0, 3],
  ["arm.R", 1, -20, 15, 0],
  ["hand", 5, -30, 0, 3],
  [undefined, 0, 10, -5, 0],
  [undefined, 0, -10, -5, 0],
  ["foot[0]", 7, 0, -90, 5],
  ["foot[1]", 8, 0, -90, 5],
];

function turn(x: number, y: number, z: number): THREE.Quaternion {
  return new THREE.Quaternion().setFromEuler(new THREE.Euler(x, y, z));
}

/** One grey pixel of 128, in a file that asks for its colours to be converted. */
function gammaPng(): Buffer {
  const word = (value: number) => Buffer.from(new Uint32Array([value]).buffer).reverse();
  const chunk = (type: string, ...data: Buffer[]) => {
    const typed = Buffer.concat([Buffer.from(type), ...data]);
    return Buffer.concat([word(typed.length - 4), typed, word(crc32(typed))]);
  };
  return Buffer.concat([
    Buffer.from("\x89PNG\r\n\x1a\n", "latin1"),
    chunk("IHDR", word(1), word(1), Buffer.from([8, 2, 0, 0, 0])),
    chunk("gAMA", word(100_000)),
    chunk("IDAT", deflateSync(Buffer.from([0, 128, 128, 128]))),
    chunk("IEND"),
  ]);
}

/** A glTF file's JSON, to change before it is packed. */
export interface Json {
  nodes: Record<string, unknown>[];
  [key: string]: unknown;
}

function pack(json: Json, binary: Buffer): Buffer {
  const text = Buffer.from(JSON.stringify(json));
  const padded = Buffer.concat([text, Buffer.alloc(-text.length & 3, " ")]);
  const words = (...values: number[]) => Buffer.from(new Uint32Array(values).buffer);
  return Buffer.concat([
    Buffer.from("glTF"),
    words(2, 28 + padded.length + binary.length, padded.length),
    Buffer.from("JSON"),
    padded,
    words(binary.length),
    Buffer.from("BIN\0"),
    binary,
  ]);
}

/** As a `.glb` file. Its one clip, "dance", lasts a second and carries it 3 m along X. */
export function puppet({ isTextured = false, change }: PuppetOptions = {}): Buffer {
  const views: Buffer[] = [];
  const accessors: object[] = [];
  const add = (type: string, numbers: number[], extra = {}, Kind: NumberArray = Float32Array) => {
    const size = { SCALAR: 1, VEC2: 2, VEC3: 3, VEC4: 4, MAT4: 16 }[type] ?? 0;
    const bufferView = views.push(Buffer.from(new Kind(numbers).buffer)) - 1;
    const componentType = Kind === Float32Array ? 5126 : 5123;
    const count = numbers.length / size;
    return accessors.push({ bufferView, componentType, type, count, ...extra }) - 1;
  };
  const addPoints = (points: THREE.Vector3[]) => {
    const { min, max } = new THREE.Box3().setFromPoints(points);
    const numbers = points.flatMap((point) => point.toArray());
    return add("VEC3", numbers, { min: min.toArray(), max: max.toArray() });
  };

  const armature = new THREE.Object3D();
  armature.quaternion.copy(turn(Math.PI / 2, 0, 0));
  armature.scale.setScalar(0.01);
  const objects = bones.map(() => new THREE.Object3D());
  bones.forEach(([, parent, x, y, z], index) => {
    (objects[parent] ?? armature).add(objects[index]);
    objects[index].position.set(x, y, z);
    objects[index].quaternion.copy(parent < 0 ? turn(-Math.PI / 2, 0, 0) : turn(0, index / 20, 0));
  });
  armature.updateMatrixWorld();
  const nodeOf = ({ position, quaternion, scale }: THREE.Object3D) => ({
    translation: position.toArray(),
    rotation: quaternion.toArray(),
    scale: scale.toArray(),
  });
  const [top, body, prop] = [bones.length, bones.length + 1, bones.length + 2];
  const nodes: Json["nodes"] = bones.map(([name], index) => {
    const children = bones.flatMap(([, parent], child) => (parent === index ? [child] : []));
    if (name === "Head") children.push(prop);
    return { name, ...nodeOf(objects[index]), ...(children.length > 0 && { children }) };
  });
  nodes.push(
    { name: "Armature", ...nodeOf(armature), children: [0, body] },
    { name: "Body", mesh: 0, skin: 0 },
    { name: "hat", mesh: 1, translation: [0, 20, 0], scale: [100, 100, 100] },
  );

  // Each bone moves one triangle, which faces +Z.
  const corners = [
    [-0.1, -0.1, 0],
    [0.1, -0.1, 0],
    [0, 0.1, 0],
  ];
  const triangle = corners.map((corner) => new THREE.Vector3().fromArray(corner));
  const points = objects.flatMap((bone) =>
    triangle.map((corner) => bone.getWorldPosition(new THREE.Vector3()).add(corner)),
  );
  const forEach = (numbers: (vertex: number) => number[]) => points.flatMap((_, at) => numbers(at));
  const attributes = {
    POSITION: addPoints(points),
    NORMAL: add(
      "VEC3",
      forEach(() => [0, 0, 1]),
    ),
    TEXCOORD_0: add(
      "VEC2",
      forEach(() => [0.5, 0.5]),
    ),
    JOINTS_0: add(
      "VEC4",
      forEach((at) => [Math.floor(at / 3), 0, 0, 0]),
      {},
      Uint16Array,
    ),
    WEIGHTS_0: add(
      "VEC4",
      forEach(() => [1, 0, 0, 0]),
    ),
  };
  const targets = [0.2, -0.1].map((z) => ({
    POSITION: addPoints(points.map(() => new THREE.Vector3(0, 0, z))),
  }));

  const input = add("SCALAR", [0, 0.5, 1], { min: [0], max: [1] });
  const tracks: [node: number, path: string, output: number][] = objects.map((bone, index) => {
    const keys = [0.1, 0.6, -0.3].map((angle) =>
      turn(angle, (angle * index) / 8, -angle / 2)
        .premultiply(bone.quaternion)
        .toArray(),
    );
    return [index, "rotation", add("VEC4", keys.flat())];
  });
  tracks.push(
    [0, "translation", add("VEC3", [0, 0, -100, 150, 10, -110, 300, 0, -100])],
    [4, "scale", add("VEC3", [1, 1, 1, 2, 2, 2, 1, 1, 1])],
    [prop, "translation", add("VEC3", [0, 20, 0, 0, 50, 10, 0, 20, 0])],
    [body, "weights", add("SCALAR", [0, 0, 1, 0, 0, 0])],
  );
  add("VEC3", [0, 0, 0, 1, 0, 0, 0, 0, 0], { name: "pulse" }); // For `avatar`.
  const inverseBinds = objects.flatMap((bone) => bone.matrixWorld.clone().invert().toArray());
  const json: Json = {
    asset: { version: "2.0" },
    scene: 0,
    scenes: [{ nodes: [top] }],
    nodes,
    skins: [{ joints: [...bones.keys()], inverseBindMatrices: add("MAT4", inverseBinds) }],
    meshes: [
      {
        name: "Head",
        primitives: [{ attributes, targets, material: 0 }],
        extras: { targetNames: ["smile", "frown"] },
      },
      { primitives: [{ attributes: { POSITION: addPoints(triangle) }, material: 1 }] },
    ],
    materials: [
      {
        doubleSided: true,
        pbrMetallicRoughness: isTextured ? { baseColorTexture: { index: 0 } } : {},
      },
      { alphaMode: "BLEND", pbrMetallicRoughness: { baseColorFactor: [1, 0, 0, 0.5] } },
    ],
    animations: [
      {
        name: "dance",
        samplers: tracks.map(([, , output]) => ({ input, output })),
        channels: tracks.map(([node, path], sampler) => ({ sampler, target: { node, path } })),
      },
    ],
    ...(isTextured && {
      textures: [{ source: 0 }],
      images: [{ uri: `data:image/png;base64,${gammaPng().toString("base64")}` }],
    }),
    accessors,
  };
  let end = 0;
  json.bufferViews = views.map(({ length }) => {
    return { buffer: 0, byteOffset: (end += length) - length, byteLength: length };
  });
  json.buffers = [{ byteLength: end }];
  change?.(json);
  return pack(json, Buffer.concat(views));
}

interface PuppetOptions {
  isTextured?: boolean;
  change?: (json: Json) => void;
}

type NumberArray = Float32ArrayConstructor | Uint16ArrayConstructor;

/**
 * The same as a VRM 1.0 file. The avatar has the expression "sad", and a spring for its left arm. The
 * animation, "frown", takes that expression from 0 to 1 in half a second.
 */
export function avatar(kind: "avatar" | "animation" = "avatar"): Buffer {
  const change = (json: Json) => {
    const humanBones = {
      ...{
        hips: 0,
        spine: 1,
        head: 2,
        leftUpperArm: 3,
        leftHand: 4,
        rightUpperArm: 5,
        rightHand: 6,
      },
      ...{ leftUpperLeg: 7, rightUpperLeg: 8, leftFoot: 9, rightFoot: 10 },
    };
    // A humanoid must have elbows and knees, which go halfway along its limbs.
    const middles = { leftLowerArm: 3, rightLowerArm: 5, leftLowerLeg: 7, rightLowerLeg: 8 };
    for (const [name, parent] of Object.entries(middles)) {
      const { children } = json.nodes[parent] as { children?: number[] };
      const [end] = (children ?? []).map((child) => json.nodes[child]);
      const translation = (end.translation as number[]).map((value) => value / 2);
      end.translation = translation;
      json.nodes[parent].children = [json.nodes.push({ name, translation, children }) - 1];
      Object.assign(humanBones, { [name]: json.nodes.length - 1 });
    }
    const humanoid = {
      humanBones: Object.fromEntries(
        Object.entries(humanBones).map(([name, node]) => [name, { node }]),
      ),
    };
    const specVersion = "1.0";
    if (kind === "animation") {
      // An expression's weight is the X of a node of its own.
      const node = json.nodes.push({ name: "sad" }) - 1;
      const [{ samplers }] = json.animations as { samplers: { input: number }[] }[];
      const output = (json.accessors as { name?: string }[]).findIndex(
        ({ name }) => name === "pulse",
      );
      const channels = [{ sampler: 0, target: { node, path: "translation" } }];
      json.animations = [
        { name: "frown", samplers: [{ input: samplers[0].input, output }], channels },
      ];
      for (const each of json.nodes) Object.assign(each, { mesh: undefined, skin: undefined });
      json.extensions = {
        VRMC_vrm_animation: { specVersion, humanoid, expressions: { preset: { sad: { node } } } },
      };
    } else {
      const meta = {
        name: "puppet",
        authors: ["Tendon"],
        licenseUrl: "https://vrm.dev/licenses/1.0/",
      };
      const sad = { morphTargetBinds: [{ node: 12, index: 1, weight: 1 }] };
      json.extensions = {
        VRMC_vrm: { specVersion, meta, humanoid, expressions: { preset: { sad } } },
        VRMC_springBone: { specVersion, springs: [{ joints: [{ node: 3 }, { node: 14 }] }] },
      };
    }
    json.extensionsUsed = Object.keys(json.extensions as object);
  };
  return puppet({ change });
}
