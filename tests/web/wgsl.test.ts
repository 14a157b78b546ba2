// Runs the WGSL in Chromium's WebGPU, on the cases of tests/shaders and with the examples of
// docs/gpu.md, which the native build has made into files.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";

import { isFirefox, site, startBrowser } from "./browser.js";

// TypeScript has WebGPU's types, but not its constants.
declare const GPUBufferUsage: Record<
  "COPY_DST" | "COPY_SRC" | "MAP_READ" | "STORAGE" | "UNIFORM" | "VERTEX",
  number
>;
declare const GPUTextureUsage: Record<"COPY_SRC" | "RENDER_ATTACHMENT", number>;
declare const GPUMapMode: { READ: number };

/** A buffer, as 32-bit words. */
type Words = number[];

interface Case {
  name: string;
  characters: number;
  vertexCount: number;
  paletteSize: number;
  dispatch: Words;
  mesh: Words;
  /** Positions, normals, entries and weights. */
  attributes: Words[];
  frames: { palettes: Words; morphWeights: Words; teleported: number[]; expected: Words }[];
}

interface Example {
  skinCrowd: (
    device: GPUDevice,
    encoder: GPUCommandEncoder,
    pipeline: GPUComputePipeline,
    buffers: GPUBuffer[],
    vertexCount: number,
    characterCount: number,
  ) => void;
  forgetHistory: (
    encoder: GPUCommandEncoder,
    vertices: GPUBuffer,
    firstVertex: number,
    vertexCount: number,
  ) => void;
}

const skip = isFirefox && "Firefox ESR has no WebGPU on Linux";
const examples = "build/release/tests/shaders/gpu.md";
const functions = readFileSync("runtime/shaders/tendon.wgsl", "utf8");
const json = execFileSync("build/release/bin/print-shader-cases", { maxBuffer: 1 << 28 });
const { tolerance, cases } = JSON.parse(json.toString()) as { tolerance: number; cases: Case[] };
writeFileSync(`${site}/shader-cases.json`, json);
copyFileSync(`${examples}/skin_webgpu.js`, `${site}/skin_webgpu.js`);

const browser = await startBrowser();
const page = await browser.open("empty.html");

// Runs in the page, and gives what both tests need there. The device has the default limits.
async function startGpu() {
  const device = await (await navigator.gpu.requestAdapter())?.requestDevice();
  if (!device) throw new Error("this browser has no WebGPU");
  device.onuncapturederror = (event) => {
    console.error(event.error.message);
  };
  const { COPY_DST, COPY_SRC, MAP_READ, STORAGE, UNIFORM, VERTEX } = GPUBufferUsage;
  const example = "./skin_webgpu.js";
  return {
    device,
    ...((await import(example)) as Example),
    ...((await (await fetch("shader-cases.json")).json()) as { cases: Case[] }),
    upload: (words: Words): GPUBuffer => {
      const usage = COPY_DST | COPY_SRC | STORAGE | UNIFORM | VERTEX;
      const buffer = device.createBuffer({ size: 4 * words.length, usage });
      device.queue.writeBuffer(buffer, 0, new Uint32Array(words));
      return buffer;
    },
    /** Submits the commands, and reads the buffer's floats. */
    finish: async (encoder: GPUCommandEncoder, buffer: GPUBuffer): Promise<Float32Array> => {
      const copy = device.createBuffer({ size: buffer.size, usage: COPY_DST | MAP_READ });
      encoder.copyBufferToBuffer(buffer, 0, copy, 0, buffer.size);
      device.queue.submit([encoder.finish()]);
      await copy.mapAsync(GPUMapMode.READ);
      return new Float32Array(copy.getMappedRange());
    },
    /** A NaN if either has one. */
    largestDifference: (actual: Float32Array, expected: Words): number =>
      new Float32Array(new Uint32Array(expected).buffer).reduce(
        (largest, value, index) => Math.max(largest, Math.abs(value - actual[index])),
        0,
      ),
  };
}

await test("the WGSL compute shader matches the CPU", { skip }, async (context) => {
  const gpu = await page.evaluateHandle(startGpu);
  const code = functions + readFileSync("runtime/shaders/tendon_skin.wgsl", "utf8");
  const pipeline = await gpu.evaluateHandle(({ device }, code) => {
    const compute = { module: device.createShaderModule({ code }), entryPoint: "tendon_skin" };
    return device.createComputePipeline({ layout: "auto", compute });
  }, code);

  for (const [index, { name, frames }] of cases.entries()) {
    await context.test(name, async () => {
      const differences = await gpu.evaluate(
        async (gpu, { pipeline, index }) => {
          const { mesh, dispatch, frames, vertexCount, characters } = gpu.cases[index];
          const vertices = gpu.upload(frames[0].expected.map(() => 0));
          const differences = [];
          for (const { palettes, morphWeights, teleported, expected } of frames) {
            const inputs = [mesh, palettes, morphWeights].map(gpu.upload);
            const buffers = [...inputs, vertices, gpu.upload(dispatch)];
            const encoder = gpu.device.createCommandEncoder();
            for (const first of teleported)
              gpu.forgetHistory(encoder, vertices, first, vertexCount);
            gpu.skinCrowd(gpu.device, encoder, pipeline, buffers, vertexCount, characters);
            differences.push(gpu.largestDifference(await gpu.finish(encoder, vertices), expected));
          }
          return differences;
        },
        { pipeline, index },
      );
      assert.deepEqual(browser.problems, []);
      assert.equal(differences.length, frames.length);
      assert.ok(Math.max(...differences) < tolerance, `frame by frame: ${differences.join(", ")}`);
    });
  }
});

// A vertex shader cannot write to a buffer. So each vertex is drawn as a point, at a pixel of its
// own, and its position and its normal are the colours of two targets.
await test("a WGSL vertex shader draws a crowd from one buffer", { skip }, async () => {
  const gpu = await page.evaluateHandle(startGpu);
  const code = `${functions}${readFileSync(`${examples}/crowd.wgsl`, "utf8")}
    struct Colors { @location(0) position: vec4f, @location(1) normal: vec4f }
    @fragment fn record(vertex: Varyings) -> Colors {
      return Colors(vec4f(vertex.world_position, 1), vec4f(vertex.world_normal, 0));
    }`;
  const differences = await gpu.evaluate(async (gpu, code) => {
    const { device, upload } = gpu;
    const { attributes, vertexCount, characters, paletteSize, frames } = gpu.cases[0];
    const module = device.createShaderModule({ code });
    const format = "rgba32float";
    const formats = ["float32x3", "float32x3", "uint16x4", "unorm16x4"] as const;
    const buffers = formats.map((format, shaderLocation) => ({
      arrayStride: (4 * attributes[shaderLocation].length) / vertexCount,
      attributes: [{ format, shaderLocation, offset: 0 }],
    }));
    const pipeline = device.createRenderPipeline({
      layout: "auto",
      vertex: { module, buffers },
      fragment: { module, targets: [{ format }, { format }] },
      primitive: { topology: "point-list" },
    });

    const toCentre = new Float32Array(16);
    toCentre.set([0, 0, 0.5, 1], 12);
    const uniforms = [...new Uint32Array(toCentre.buffer), paletteSize, 0, 0, 0];
    const entries = [uniforms, frames[0].palettes].map((words, binding) => ({
      binding,
      resource: { buffer: upload(words) },
    }));
    const points = characters * vertexCount;
    const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_SRC;
    const targets = [0, 1].map(() => device.createTexture({ size: [points], format, usage }));
    const drawing = device.createCommandEncoder();
    const pass = drawing.beginRenderPass({
      colorAttachments: targets.map((target) => ({
        view: target.createView(),
        loadOp: "clear",
        storeOp: "store",
      })),
    });
    pass.setPipeline(pipeline);
    const layout = pipeline.getBindGroupLayout(0);
    pass.setBindGroup(0, device.createBindGroup({ layout, entries }));
    for (const [slot, words] of attributes.entries()) pass.setVertexBuffer(slot, upload(words));
    for (let point = 0; point < points; point++) {
      pass.setViewport(point, 0, 1, 1, 0, 1);
      pass.draw(1, 1, point % vertexCount, Math.floor(point / vertexCount));
    }
    pass.end();
    device.queue.submit([drawing.finish()]);

    const differences = [];
    for (const [field, texture] of targets.entries()) {
      const expected = frames[0].expected
        .slice(0, 16 * points)
        .filter((_, index) => (index >> 2) % 4 === field);
      const buffer = upload(expected.map(() => 0));
      const encoder = device.createCommandEncoder();
      encoder.copyTextureToBuffer({ texture }, { buffer }, [points]);
      differences.push(gpu.largestDifference(await gpu.finish(encoder, buffer), expected));
    }
    return differences;
  }, code);
  assert.deepEqual(browser.problems, []);
  assert.ok(Math.max(...differences) < tolerance, `positions, normals: ${differences.join(", ")}`);
});

await browser.close();
