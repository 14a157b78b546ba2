// Shows the project's character, or a dropped blob, alone or as a crowd.

import { Asset } from "tendon-animation";
import { Figure, InstancedCrowd } from "tendon-animation/three";
import * as THREE from "three";

import { Stage } from "./stage.js";

/** Whatever its units, a figure is shown this tall. */
const height = 1.8;
const spacing = 1.3;
/** The page's address can ask for another number: `?crowd=2000`. */
const crowdSize = Number(new URLSearchParams(location.search).get("crowd") ?? 400);

function element<Kind extends Element>(selector: string, kind: new () => Kind): Kind {
  const found = document.querySelector(selector);
  if (found instanceof kind) return found;
  throw new Error(`the page has no ${selector}`);
}

const stage = new Stage(element("canvas", HTMLCanvasElement));
const clipMenu = element("#clip", HTMLSelectElement);
const crowdSwitch = element("#crowd", HTMLInputElement);

class Show {
  readonly figure: Figure;
  readonly crowd: InstancedCrowd;

  constructor(readonly asset: Asset) {
    this.figure = new Figure(asset);
    this.figure.updateMatrixWorld();
    const bounds = new THREE.Box3().setFromObject(this.figure, true);
    const size = bounds.getSize(new THREE.Vector3());
    const scale = height / (Math.max(size.x, size.y, size.z) || height);
    this.figure.scale.setScalar(scale);
    this.figure.position.y = bounds.isEmpty() ? 0 : -bounds.min.y * scale;
    this.figure.updateMatrix();

    this.crowd = new InstancedCrowd(asset, crowdSize);
    const side = Math.ceil(Math.sqrt(crowdSize));
    const offset = (index: number) => (index - (side - 1) / 2) * spacing;
    for (let member = 0; member < crowdSize; ++member) {
      const place = new THREE.Matrix4().makeTranslation(
        offset(member % side),
        0,
        offset(Math.floor(member / side)),
      );
      this.crowd.setMatrixAt(member, place.multiply(this.figure.matrix));
    }
    stage.scene.add(this.figure, this.crowd);
  }

  play(clip: string): void {
    const own = this.asset.clips.find(({ name }) => name === clip)?.wrap;
    const wrap = own === "clamp" ? "loop" : own;
    this.figure.character.play(clip, { wrap });
    for (let member = 0; member < crowdSize; ++member) {
      this.crowd.crowd.play(member, clip, { wrap, seconds: member * 0.37 });
    }
  }

  close(): void {
    stage.scene.remove(this.figure, this.crowd);
    this.asset.dispose();
  }
}

let show: Show | undefined;

function applySwitch(): void {
  if (!show) return;
  show.crowd.visible = crowdSwitch.checked;
  show.figure.visible = !crowdSwitch.checked;
  stage.frame(crowdSwitch.checked ? 1 + (Math.sqrt(crowdSize) * spacing) / 2 : 1.6);
}

/** A blob that is refused leaves the last one showing. */
async function open(name: string, bytes: Promise<ArrayBuffer>): Promise<void> {
  const message = element("#error", HTMLElement);
  try {
    const next = new Show(await Asset.open(await bytes));
    show?.close();
    show = next;
  } catch (error) {
    message.textContent = `${name}: ${error instanceof Error ? error.message : String(error)}`;
    return;
  }
  const clips = show.asset.clips.filter((clip) => !clip.isAdditive);
  clipMenu.replaceChildren(...clips.map((clip) => new Option(clip.name, clip.name)));
  if (clips.length > 0) show.play(clipMenu.value);
  applySwitch();
  message.textContent = show.asset.meshes.length > 0 ? "" : `${name} has no mesh to draw`;
  element("#file", HTMLElement).textContent = name;
}

clipMenu.addEventListener("change", () => show?.play(clipMenu.value));
crowdSwitch.addEventListener("change", applySwitch);
addEventListener("dragover", (event) => {
  event.preventDefault();
});
addEventListener("drop", (event) => {
  event.preventDefault();
  const file = event.dataTransfer?.files.item(0);
  if (file) void open(file.name, file.arrayBuffer());
});

const timer = new THREE.Timer();
stage.renderer.setAnimationLoop(() => {
  const start = performance.now();
  (crowdSwitch.checked ? show?.crowd : show?.figure)?.update(timer.update().getDelta());
  const count = crowdSwitch.checked ? crowdSize : 1;
  element("#cost", HTMLElement).textContent =
    `${count} animated in ${(performance.now() - start).toFixed(1)} ms`;
  stage.render();
});

await open(
  "character.tendon",
  fetch("character.tendon").then((response) => response.arrayBuffer()),
);
