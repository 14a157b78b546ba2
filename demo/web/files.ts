// Gets a character from the server or from the user. Each error is a sentence for the page to show.

import { Asset, loadModule } from "tendon-animation";

function failure(what: string, advice = ""): (cause: unknown) => never {
  return (cause) => {
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw new Error(`${what}: ${reason.replace(/\.$/, "")}.${advice}`, { cause });
  };
}

function howToCompile(name: string): string {
  if (name.endsWith(".tendon")) return "";
  const quoted = (word: string) => (/^[\w.-]+$/.test(word) ? word : `"${word}"`);
  const blob = `${name.replace(/\.[^.]*$/, "")}.tendon`;
  return ` If it is a model, compile it first: tendon import ${quoted(name)} -o ${quoted(blob)}`;
}

async function openBytes(name: string, bytes: ArrayBuffer): Promise<Asset> {
  await loadModule().catch(failure("Tendon's WebAssembly module could not be loaded"));
  const asset = await Asset.open(bytes).catch(failure(name, howToCompile(name)));
  if (asset.meshes.length > 0) return asset;
  asset.dispose();
  throw new Error(`${name} has no mesh to draw. Import its clips together with a model.`);
}

async function download(name: string): Promise<ArrayBuffer> {
  const response = await fetch(name);
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  // Some servers answer with their front page for a file that they lack.
  if (response.headers.get("content-type")?.startsWith("text/html"))
    throw new Error("the server sent a web page in its place");
  return response.arrayBuffer();
}

export async function openFromServer(name: string): Promise<Asset> {
  return openBytes(name, await download(name).catch(failure(`${name} could not be downloaded`)));
}

export async function openFromUser(files: File[]): Promise<Asset> {
  if (files.length > 1) {
    throw new Error(
      `The page opens one file at a time, not ${files.length}. ` +
        "To make one of a model and its clips: tendon import FILE... -o hero.tendon",
    );
  }
  const [file] = files;
  const bytes = await file.arrayBuffer().catch(failure(`${file.name} could not be read`));
  return openBytes(file.name, bytes);
}
