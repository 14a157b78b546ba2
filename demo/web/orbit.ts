// The camera. It orbits by pointer or by keys, and stays above the ground.

import * as THREE from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";

const firstDirection = new THREE.Vector3(1.1, 0.6, 1.9);
/** The picture is this much larger than what it must hold. */
const margin = 1.08;
/** What a key does: a held one goes round in about two seconds. */
const turn = Math.PI / 24;
const zoom = 0.9;

export class Orbit {
  readonly camera = new THREE.PerspectiveCamera(40);
  #controls: OrbitControls;
  #subject = new THREE.Box3(new THREE.Vector3(-1, 0, -1), new THREE.Vector3(1, 2, 1));

  constructor(canvas: HTMLCanvasElement) {
    this.#controls = new OrbitControls(this.camera, canvas);
    // The camera stays higher than its target, and a pan keeps the target's height.
    this.#controls.maxPolarAngle = 0.49 * Math.PI;
    this.#controls.screenSpacePanning = false;
    this.#fit(firstDirection);
    addEventListener("keydown", (event) => {
      const isTaken = event.target instanceof HTMLSelectElement;
      if (isTaken || event.ctrlKey || event.metaKey || event.altKey) return;
      if (this.#takeKey(event.key)) event.preventDefault();
    });
  }

  /** Backs away, on the side that it is on, until all of the box is in the picture. */
  frame(subject = this.#subject): void {
    this.#subject = subject;
    this.#fit(this.camera.position.clone().sub(this.#controls.target));
  }

  #fit(direction: THREE.Vector3): void {
    const { camera } = this;
    const target = this.#subject.getCenter(this.#controls.target);
    camera.position.addVectors(target, direction);
    camera.lookAt(target);
    const toCamera = camera.quaternion.clone().invert();
    const half = this.#subject.getSize(new THREE.Vector3()).divideScalar(2);
    const slope = Math.tan(THREE.MathUtils.degToRad(camera.fov / 2)) / margin;
    let distance = 1;
    for (const x of [-half.x, half.x])
      for (const y of [-half.y, half.y])
        for (const z of [-half.z, half.z]) {
          const corner = new THREE.Vector3(x, y, z).applyQuaternion(toCamera);
          const offCentre = Math.max(Math.abs(corner.x) / camera.aspect, Math.abs(corner.y));
          distance = Math.max(distance, corner.z + offCentre / slope);
        }
    camera.position.copy(direction).setLength(distance).add(target);
    camera.near = distance / 100;
    camera.far = distance * 30;
    camera.updateProjectionMatrix();
    this.#controls.minDistance = distance / 20;
    this.#controls.maxDistance = distance * 4;
    this.#controls.cursor.copy(target);
    this.#controls.maxTargetRadius = distance;
    this.#controls.update();
  }

  #takeKey(key: string): boolean {
    if (key === "ArrowLeft") this.#controls.rotateLeft(turn);
    else if (key === "ArrowRight") this.#controls.rotateLeft(-turn);
    else if (key === "ArrowUp") this.#controls.rotateUp(turn);
    else if (key === "ArrowDown") this.#controls.rotateUp(-turn);
    else if (key === "+" || key === "=") this.#controls.dollyIn(zoom);
    else if (key === "-") this.#controls.dollyOut(zoom);
    else if (key === "Home") this.#fit(firstDirection);
    else return false;
    return true;
  }
}
