// The renderer, the ground and the light.

import * as THREE from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";

export class Stage {
  readonly scene = new THREE.Scene();
  readonly renderer: THREE.WebGLRenderer;
  #camera = new THREE.PerspectiveCamera(40, 1, 0.05, 500);
  #controls: OrbitControls;
  #sun = new THREE.DirectionalLight(0xfff2e0, 2.6);

  constructor(canvas: HTMLCanvasElement) {
    this.renderer = new THREE.WebGLRenderer({ canvas, antialias: true });
    this.renderer.shadowMap.enabled = true;
    this.#controls = new OrbitControls(this.#camera, canvas);
    const ground = new THREE.Mesh(
      new THREE.CircleGeometry(200).rotateX(-Math.PI / 2),
      new THREE.MeshLambertMaterial({ color: 0x8b9784 }),
    );
    ground.receiveShadow = this.#sun.castShadow = true;
    this.#sun.position.set(20, 40, 25);
    this.#sun.shadow.mapSize.set(2048, 2048);
    this.#sun.shadow.bias = -0.0005;
    this.scene.background = new THREE.Color(0xb9cde0);
    this.scene.fog = new THREE.Fog(0xb9cde0, 30, 120);
    this.scene.add(ground, this.#sun, new THREE.HemisphereLight(0xdfeaff, 0x55503f, 1.6));
    addEventListener("resize", () => {
      this.#resize();
    });
    this.#resize();
  }

  /** Points the camera and the shadows at what is within this distance of the origin. */
  frame(radius: number): void {
    this.#camera.position.set(1.1 * radius, 0.9 + 0.5 * radius, 1.9 * radius);
    this.#controls.target.set(0, 0.9, 0);
    this.#controls.update();
    const reach = 1.6 * radius;
    Object.assign(this.#sun.shadow.camera, {
      left: -reach,
      right: reach,
      bottom: -reach,
      top: reach,
      far: 100,
    });
    this.#sun.shadow.camera.updateProjectionMatrix();
  }

  render(): void {
    this.renderer.render(this.scene, this.#camera);
  }

  #resize(): void {
    this.renderer.setSize(innerWidth, innerHeight);
    this.#camera.aspect = innerWidth / innerHeight;
    this.#camera.updateProjectionMatrix();
  }
}
