// The renderer, the ground and the light.

import * as THREE from "three";

import { Orbit } from "./orbit.js";

const sky = 0xb9cde0;
const towardsSun = new THREE.Vector3(4, 8, 5).normalize();

export class Stage {
  readonly scene = new THREE.Scene();
  readonly renderer: THREE.WebGLRenderer;
  #orbit: Orbit;
  #sun = new THREE.DirectionalLight(0xfff2e0, 2.6);
  #fog = new THREE.Fog(sky);
  #ground = new THREE.Mesh(
    new THREE.CircleGeometry().rotateX(-Math.PI / 2),
    new THREE.MeshLambertMaterial({ color: 0x8b9784 }),
  );

  /** Throws if the browser has no WebGL 2. */
  constructor(canvas: HTMLCanvasElement) {
    this.renderer = new THREE.WebGLRenderer({ canvas, antialias: true });
    this.renderer.shadowMap.enabled = true;
    this.#orbit = new Orbit(canvas);
    this.#ground.receiveShadow = this.#sun.castShadow = true;
    this.#sun.shadow.mapSize.set(2048, 2048);
    this.#sun.shadow.bias = -0.001;
    this.scene.background = new THREE.Color(sky);
    this.scene.fog = this.#fog;
    this.scene.add(this.#ground, this.#sun, new THREE.HemisphereLight(0xdfeaff, 0x55503f, 1.6));
  }

  /** Points the camera and the shadows at a box that stands on the origin. */
  frame(subject: THREE.Box3): void {
    this.#orbit.frame(subject);
    const reach = subject.max.length();
    this.#sun.position.copy(towardsSun).multiplyScalar(2 * reach);
    const sides = { left: -reach, right: reach, bottom: -reach, top: reach, far: 4 * reach };
    Object.assign(this.#sun.shadow.camera, sides).updateProjectionMatrix();
  }

  render(): void {
    this.#followCanvas();
    // The ground fades into the sky just where the camera stops seeing it.
    const { camera } = this.#orbit;
    this.#fog.near = camera.far / 5;
    this.#fog.far = camera.far;
    this.#ground.scale.setScalar(2 * camera.far);
    this.renderer.render(this.scene, camera);
  }

  // The style sheet alone sizes the canvas. No event tells of every change in the pixel ratio.
  #followCanvas(): void {
    const { clientWidth: width, clientHeight: height } = this.renderer.domElement;
    const last = this.renderer.getSize(new THREE.Vector2());
    const isSame = last.x === width && last.y === height;
    if (width * height === 0 || (isSame && this.renderer.getPixelRatio() === devicePixelRatio))
      return;
    this.renderer.setDrawingBufferSize(width, height, devicePixelRatio);
    this.#orbit.camera.aspect = width / height;
    this.#orbit.frame();
  }
}
