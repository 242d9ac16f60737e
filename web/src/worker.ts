/** Runs the Rust core, and passes messages in and out of its memory. */

import type { Bytes, FromWorker, ToWorker } from "./protocol";
import { loadYosys, runJob } from "./yosys";
import coreUrl from "../../target/page/lcdgen.wasm?url";

interface Exports {
  memory: WebAssembly.Memory;
  reserve(length: number): number;
  answer(): void;
}

const tell = (message: FromWorker): void => postMessage(message);
const text = (bytes?: Bytes): string => new TextDecoder().decode(bytes);

let core: Exports;
let given: Bytes[] = [];
let wantsYosys = false;

function take(): Bytes[] {
  const parts = given;
  given = [];
  return parts;
}

function send(head: string, files: Uint8Array[]): void {
  for (const part of [new TextEncoder().encode(head), ...files]) {
    const start = core.reserve(part.length) >>> 0;
    new Uint8Array(core.memory.buffer, start, part.length).set(part);
  }
}

const imports = {
  give(start: number, length: number): void {
    given.push(new Uint8Array(core.memory.buffer, start >>> 0, length >>> 0).slice());
  },
  run_yosys(): void {
    const [job, ...inputs] = take();
    const done = runJob(JSON.parse(text(job)), inputs);
    wantsYosys ||= !done;
    send(JSON.stringify(done?.outcome ?? null), done?.files ?? []);
  },
  milliseconds: (): number => performance.now(),
  panicked(): void {
    throw new Error(text(take().pop()));
  },
};

async function start(): Promise<void> {
  // Not streamed: a host need not know the type of a .wasm file.
  const code = await (await fetch(coreUrl)).arrayBuffer();
  const { instance } = await WebAssembly.instantiate(code, { worker: imports });
  core = instance.exports as unknown as Exports;
}

async function answer({ request, files }: ToWorker): Promise<FromWorker> {
  await started;
  tell({ loaded: 1 });
  const bytes = await Promise.all(files.map(async (it) => new Uint8Array(await it.arrayBuffer())));
  for (;;) {
    send(request, bytes);
    core.answer();
    const [head, ...parts] = take();
    if (!wantsYosys) return { head: text(head), files: parts };
    wantsYosys = false;
    await loadYosys((loaded) => tell({ loaded: Math.min(loaded, 0.99) }));
    tell({ loaded: 1 });
  }
}

const started = start();
addEventListener("message", ({ data }: MessageEvent<ToWorker>) => {
  answer(data).then(tell, (error: unknown) => tell({ crash: String(error) }));
});
