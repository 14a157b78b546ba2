// Shows the project's character, or a blob of the user's, alone or as a crowd.

import type { Asset, ClipInfo } from "tendon-animation";
import * as THREE from "three";

import { openFromServer, openFromUser } from "./files.js";
import { canvas, chooser, clipMenu, crowdSwitch, openButton, say } from "./panel.js";
import { Show } from "./show.js";
import { Stage } from "./stage.js";

/** The page's address can ask for another number: `?crowd=2000`. */
function readCrowdSize(): number {
  const usual = 400;
  const most = 20_000; // With 100 joints, their palettes take 96 MB.
  const asked = new URLSearchParams(location.search).get("crowd");
  const size = Number(asked ?? usual);
  if (Number.isInteger(size) && size >= 1 && size <= most) return size;
  say(
    "address",
    `?crowd=${asked ?? ""} is not a whole number from 1 to ${most}, so a crowd has ${usual}.`,
  );
  return usual;
}

function makeStage(): Stage {
  try {
    return new Stage(canvas);
  } catch (error) {
    say("status", "");
    say("error", "This page draws with WebGL 2, which this browser lacks or has turned off.");
    throw error;
  }
}

const stage = makeStage();
const crowdSize = readCrowdSize();
const timer = new THREE.Timer();
let show: Show | undefined;
let clips: ClipInfo[] = [];
/** Files are numbered as they are asked for, so that a slow one never replaces a later one. */
let lastAsked = 0;
let lastShown = 0;

function play(): void {
  if (!show) return;
  show.play(clips.at(clipMenu.selectedIndex), crowdSwitch.checked);
  stage.frame(show.bounds);
}

function present(name: string, asset: Asset): void {
  const next = new Show(asset, crowdSize);
  show?.removeFromParent().asset.dispose();
  show = next;
  stage.scene.add(show);
  clips = asset.clips.filter((clip) => !clip.isAdditive);
  const names = clips.length > 0 ? clips.map((clip) => clip.name) : ["none"];
  clipMenu.replaceChildren(...names.map((text) => new Option(text, text)));
  clipMenu.disabled = clips.length === 0;
  crowdSwitch.disabled = false;
  say("file", name);
  say("cost", "");
  play();
}

function sayStatus(): void {
  const has = show?.asset.clips.length ? "only additive clips" : "no clips";
  if (!show) say("status", "No character is open.");
  else say("status", clips.length > 0 ? "" : `This file has ${has}, so this is its rest pose.`);
}

/** A file that is refused leaves the last one showing. */
async function open(name: string, opening: Promise<Asset>): Promise<void> {
  const number = ++lastAsked;
  say("status", `Loading ${name}…`);
  say("error", "");
  try {
    const asset = await opening;
    if (number < lastShown) {
      asset.dispose();
      return;
    }
    present(name, asset);
    lastShown = number;
  } catch (error) {
    if (number === lastAsked) say("error", error instanceof Error ? error.message : String(error));
  }
  if (number === lastAsked || number === lastShown) sayStatus();
}

function openFiles(list?: FileList | null): void {
  const files = [...(list ?? [])];
  if (files.length > 0) void open(files[0].name, openFromUser(files));
}

clipMenu.addEventListener("change", play);
crowdSwitch.addEventListener("change", play);
openButton.disabled = false;
openButton.addEventListener("click", () => {
  chooser.click();
});
chooser.addEventListener("change", () => {
  openFiles(chooser.files);
  chooser.value = ""; // Or the same file, compiled again, would be no change.
});
addEventListener("dragover", (event) => {
  event.preventDefault();
});
addEventListener("drop", (event) => {
  event.preventDefault();
  openFiles(event.dataTransfer?.files);
});

stage.renderer.setAnimationLoop(() => {
  const start = performance.now();
  const seconds = timer.update().getDelta();
  show?.update(seconds);
  const count = crowdSwitch.checked ? crowdSize : 1;
  if (clips.length > 0)
    say("cost", `${count} animated in ${(performance.now() - start).toFixed(1)} ms`);
  stage.render();
});

await open("character.tendon", openFromServer("character.tendon"));
