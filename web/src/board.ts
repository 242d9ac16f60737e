/** The drawn board, and the loop that asks the core for each frame. */

import { Controls } from "./controls";
import { type Core, Crash, verdictOf } from "./core";
import { box, button, fill, h, setText, showPicture } from "./dom";
import { verdictView } from "./form";
import type { Action, Folder, Frame, Offer, Started, Verdict } from "./protocol";

/** What is put on the board. */
export interface Load {
  /** If a new version is refused, the last good one of the same identity goes on. */
  identity: unknown;
  options: string[];
  folder: Folder;
  take?: (offer: Offer) => void;
  judged?: (verdict: Verdict) => void;
}

const KEYS: Record<string, string> = { Enter: "\r\n", Backspace: "\b \b", Escape: "\u001b" };

export class Board {
  /** With the time, they make the same run again. */
  moves: string[] = [];
  last?: Frame;

  private actions: Action[] = [];
  private running?: Load;
  private isStale = false;
  private readonly controls = new Controls((it) => this.actions.push(it));
  private readonly picture = h("img", { alt: "", className: "lcd" });
  private readonly rows = h("pre", { id: "rows", className: "unseen", role: "status", ariaLabel: "The display" });
  private readonly silk = box("silk");
  private readonly serial = h("input", { placeholder: "Type here, into the serial port", ariaLabel: "Serial port", hidden: true, autocapitalize: "off" });
  private readonly pcb = box("pcb off", this.picture, this.rows, this.silk, this.controls.element, this.serial);
  private readonly pause = button("Pause", () => this.actions.push({ pause: !this.last?.is_paused }));
  private readonly clock = h("span", { id: "clock" });
  private readonly complaint = h("p", { className: "complaint" });
  private readonly watched = h("pre", { id: "watched", ariaLabel: "Watched signals" });
  private readonly prints = h("pre", { id: "prints", ariaLabel: "Printed lines" });
  private readonly chosen = h("small");
  private readonly verdict = h("div", { id: "verdict" });
  readonly element = h(
    "section",
    { className: "bench", ariaLabel: "The board" },
    this.pcb,
    box(
      "row transport",
      this.pause,
      button("Restart", () => this.running && this.run(this.running)),
      button("Slower", () => this.actions.push({ faster: false })),
      button("Faster", () => this.actions.push({ faster: true })),
      this.clock,
    ),
    this.complaint,
    this.verdict,
    this.watched,
    this.prints,
    this.chosen,
  );

  constructor(private readonly core: Core) {
    this.serial.addEventListener("input", () => {
      this.actions.push({ type: this.serial.value });
      this.serial.value = "";
    });
    this.serial.addEventListener("keydown", ({ key }) => KEYS[key] && this.actions.push({ type: KEYS[key] }));
    void this.loop();
  }

  async run(load: Load): Promise<Started | undefined> {
    if (this.running?.identity !== load.identity) this.stop();
    try {
      const started = await this.core.ask("play", load.options, load.folder);
      [this.running, this.isStale, this.moves, this.actions] = [load, false, [], []];
      this.dress(started);
      this.judge(started.verdict, load);
      return started;
    } catch (error) {
      const verdict = verdictOf(error);
      if (error instanceof Crash) this.stop();
      if (this.running) verdict.words += "\nThe board still has the last design that could be run.";
      this.isStale = true;
      this.judge(verdict, load);
      return undefined;
    }
  }

  stop(): void {
    [this.running, this.last] = [undefined, undefined];
    this.pcb.classList.add("off");
    for (const it of [this.rows, this.clock, this.watched, this.prints, this.chosen, this.verdict]) it.replaceChildren();
  }

  private dress({ board, choices, has_serial_port }: Started): void {
    const connectors = (board?.connectors ?? []).slice(0, 6).map(({ name, contacts }) =>
      box("connector", box("holes", ...Array.from({ length: Math.min(contacts, 40) }, () => h("i"))), h("small", {}, name)),
    );
    fill(this.silk, box("chip", board?.chip ?? "FPGA"), h("b", {}, board?.title ?? "Your board"), box("connectors", ...connectors));
    this.controls.clear();
    this.pcb.classList.remove("off");
    this.serial.hidden = !has_serial_port;
    setText(this.complaint, "");
    setText(this.chosen, choices.length > 0 ? `Chose ${choices.join(", ")}.` : "");
  }

  private judge(verdict: Verdict, { take, judged }: Load): void {
    fill(this.verdict, verdict.words !== "" && verdictView(verdict, take));
    judged?.(verdict);
  }

  private async loop(): Promise<never> {
    for (;;) {
      await new Promise(requestAnimationFrame);
      const load = this.running;
      if (!load || !this.element.isConnected) continue;
      try {
        const frame = await this.core.ask("frame", this.actions.splice(0));
        if (this.running !== load) continue;
        if (frame.parts[0]) showPicture(this.picture, frame.parts[0]);
        if (frame.verdict && !this.isStale) this.judge(frame.verdict, load);
        this.draw(frame);
      } catch (error) {
        this.stop();
        this.judge(verdictOf(error), load);
      }
    }
  }

  private draw(frame: Frame): void {
    this.last = frame;
    this.moves.push(...frame.moves);
    this.controls.draw(frame);
    const pace = frame.lag === null ? (frame.speed === 1 ? "real time" : `${frame.speed} × real time`) : `only ${frame.lag.toPrecision(2)} × real time`;
    const decimals = frame.speed < 1 || frame.is_paused ? 3 : 1;
    setText(this.clock, `${(frame.time_ns / 1e9).toFixed(decimals)} s, ${frame.is_paused ? "paused" : pace}`);
    setText(this.pause, frame.is_paused ? "Go on" : "Pause");
    setText(this.rows, frame.rows.join("\n"));
    setText(this.watched, frame.watched.map(([name, value]) => `${name} = ${value}`).join("\n"));
    if (frame.complaint || frame.moves.length > 0) setText(this.complaint, frame.complaint ?? "");
    const prints = frame.prints.join("\n");
    if (this.prints.textContent !== prints) {
      this.prints.textContent = prints;
      this.prints.scrollTop = this.prints.scrollHeight;
    }
  }
}
