/** A worker with the Rust core in it. One that crashes or overruns is ended, and another takes its place. */

import type { Bytes, Folder, FromWorker, Offer, Questions, Remark, ToWorker, Verdict } from "./protocol";

export class Refusal extends Error {
  constructor(
    message: string,
    readonly remarks: Remark[] = [],
    readonly offers: Offer[] = [],
  ) {
    super(message);
  }
}

/** The worker was ended, with all that it held. */
export class Crash extends Refusal {}

export function verdictOf(error: unknown): Verdict {
  const { message, remarks, offers } = error instanceof Refusal ? error : new Refusal(String(error));
  return { words: `error: ${message}`, remarks, offers, has_failed: true };
}

export class Core {
  private worker?: Worker;
  private last: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly mostSeconds: number,
    private readonly loading: (share: number) => void,
  ) {}

  /** Questions are answered in turn. */
  ask<Name extends keyof Questions>(
    name: Name,
    details: Questions[Name][0],
    { files, edits }: Folder = { files: new Map() },
  ): Promise<Questions[Name][1] & { parts: Bytes[] }> {
    const request = { question: { [name]: details }, names: [...files.keys()], edits: Object.fromEntries(edits ?? []) };
    const message = { request: JSON.stringify(request), files: [...files.values()] };
    const answer = this.last.then(async () => {
      const reply = await this.exchange(message);
      const head = JSON.parse(reply.head);
      if (head?.refusal) throw new Refusal(head.refusal.message, head.refusal.remarks, head.refusal.offers);
      return { ...head, parts: reply.files };
    });
    this.last = answer.catch(() => {});
    return answer;
  }

  private exchange(message: ToWorker): Promise<{ head: string; files: Bytes[] }> {
    const worker = (this.worker ??= new Worker(new URL("./worker.ts", import.meta.url), { type: "module" }));
    const listening = new AbortController();
    const { signal } = listening;
    let timer: number | undefined;
    return new Promise<{ head: string; files: Bytes[] }>((resolve, reject) => {
      const end = (why: string): void => {
        worker.terminate();
        this.worker = undefined;
        this.loading(1);
        reject(new Crash(why));
      };
      const overrun = `it had not finished after ${this.mostSeconds} s, and was stopped. The design may be too large, or have a loop that never ends.`;
      const hear = ({ data }: MessageEvent<FromWorker>): void => {
        if ("head" in data) return resolve(data);
        if ("crash" in data) return end(`lcdgen had to stop. The design may be too large or nested too deeply for a browser.\n${data.crash}`);
        // A download takes as long as it takes.
        clearTimeout(timer);
        if (data.loaded === 1) timer = setTimeout(end, 1000 * this.mostSeconds, overrun);
        this.loading(data.loaded);
      };
      worker.addEventListener("message", hear, { signal });
      worker.addEventListener("error", () => end("a part of the page could not be loaded."), { signal });
      worker.postMessage(message, []);
    }).finally(() => {
      clearTimeout(timer);
      listening.abort();
    });
  }
}
