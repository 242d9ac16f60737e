/** The pinned Yosys, which is loaded only when a source has to be read. */

import type { Tree } from "@yowasp/yosys";
import type { Bytes } from "./protocol";

interface Job {
  arguments: string[];
  inputs: string[];
  outputs: string[];
}

interface Done {
  outcome: { status: number; outputs: string[] };
  /** The log, and then the outputs. */
  files: Uint8Array[];
}

let yosys: typeof import("@yowasp/yosys") | undefined;

export async function loadYosys(progress: (share: number) => void): Promise<void> {
  progress(0);
  const library = await import("@yowasp/yosys");
  await library.runYosys(undefined, {}, { fetchProgress: (it) => progress(it.doneLength / it.totalLength) });
  yosys = library;
}

/** Gives nothing until Yosys is loaded. */
export function runJob(job: Job, inputs: Bytes[]): Done | undefined {
  if (!yosys) return undefined;
  const decoder = new TextDecoder();
  let [log, status, made] = ["", 0, {} as Tree];
  const print = (bytes: Uint8Array | null): void => {
    if (bytes) log += decoder.decode(bytes, { stream: true });
  };
  try {
    const tree = Object.fromEntries(job.inputs.map((name, index) => [name, inputs[index] ?? ""]));
    const options = { synchronously: true, decodeASCII: false, stdout: print, stderr: print };
    made = yosys.runYosys(job.arguments, tree, options) as Tree;
  } catch (error) {
    if (error instanceof yosys.Exit) [status, made] = [error.code, error.files];
    // The core knows an overflow by the words of the command's runtime.
    else [status, log] = [1, error instanceof RangeError ? "call stack exhausted" : `memory fault: ${error}`];
  }
  const outputs = job.outputs.filter((it) => made[it] instanceof Uint8Array);
  const files = [new TextEncoder().encode(log), ...outputs.map((it) => made[it] as Uint8Array)];
  return { outcome: { status, outputs }, files };
}
