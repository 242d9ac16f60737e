/** The LEDs, switches, buttons and digits of the drawn board. */

import { box, h, setText } from "./dom";
import type { Action, Control, Frame, Part } from "./protocol";

type Act = (action: Action) => void;
type Update<State> = (state: State) => void;

export class Controls {
  readonly element = box("controls");
  private updates: Update<Frame>[] = [];
  private shown: Control[] = [];

  constructor(private readonly act: Act) {
    addEventListener("keydown", (event) => this.hear(event, true));
    addEventListener("keyup", (event) => this.hear(event, false));
  }

  clear(): void {
    this.element.replaceChildren();
    [this.updates, this.shown] = [[], []];
  }

  draw(frame: Frame): void {
    if (this.updates.length === 0) this.build(frame);
    for (const update of this.updates) update(frame);
  }

  private build(frame: Frame): void {
    this.shown = frame.controls;
    const segments = frame.digits.map(() => [..."abcdefgp"].map((className) => h("i", { className })));
    const digits = h("div", { className: "digits", role: "img" }, ...segments.map((it) => box("digit", ...it)));
    if (segments.length > 0) this.element.append(digits);
    this.updates.push(({ digits: lit, reading }) => {
      digits.ariaLabel = reading;
      segments.forEach((digit, place) => digit.forEach((it, bit) => it.classList.toggle("lit", ((lit[place] ?? 0) >> bit) % 2 === 1)));
    });
    frame.controls.forEach((control, index) => {
      if (control.is_serial) return;
      const views = control.parts.map((it) => partView(control.kind, it, this.act));
      const [typed, show] = control.reading === null ? [] : typedView(control, this.act);
      this.element.append(typed ?? box(`bank ${control.kind.toLowerCase()}`, ...views.map((it) => it[0])));
      this.updates.push(({ controls }) => {
        show?.(controls[index]?.reading ?? "");
        controls[index]?.parts.forEach((part, place) => views[place]?.[1](part.is_on));
      });
    });
  }

  private hear(event: KeyboardEvent, isDown: boolean): void {
    const isTyping = event.target instanceof Element && event.target.closest("input, textarea, select, [contenteditable], dialog");
    const isMeant = !(isTyping || event.repeat || event.ctrlKey || event.metaKey || event.altKey);
    const key = event.key.toLowerCase();
    const control = this.shown.find((it) => it.parts.some((part) => part.key === key));
    if (!control || !isMeant || !this.element.isConnected) return;
    if (control.kind !== "Switches") this.act({ put: [key, isDown] });
    else if (isDown) this.act({ flip: key });
  }
}

function partView(kind: Control["kind"], { label, key }: Part, act: Act): [HTMLElement, Update<boolean>] {
  const thing = key === null ? h("span", { role: "img" }) : h("button", { type: "button", ariaLabel: label });
  if (key !== null && kind === "Switches") {
    Object.assign(thing, { role: "switch", onclick: () => act({ flip: key }) });
  } else if (key !== null) {
    thing.onpointerdown = (event) => {
      thing.setPointerCapture(event.pointerId);
      act({ put: [key, true] });
    };
    thing.onlostpointercapture = () => act({ put: [key, false] });
    // From the keyboard or a screen reader, there is no holding.
    thing.onclick = (event) => event.detail === 0 && act({ flip: key });
  }
  let was: boolean | undefined;
  const update = (isOn: boolean): void => {
    if (was === isOn) return;
    thing.classList.toggle("on", (was = isOn));
    if (key === null) thing.ariaLabel = `${label} ${isOn ? "lit" : "dark"}`;
    else if (kind === "Switches") thing.ariaChecked = String(!isOn);
  };
  return [box("part", thing, h("small", {}, label), key !== null && h("kbd", {}, key)), update];
}

function typedView({ kind, name }: Control, act: Act): [HTMLElement, Update<string>] {
  const entry = h("input", { spellcheck: false, onchange: () => act({ set: `${name}=${entry.value}` }) });
  const output = h("span");
  const update = (reading: string): void => {
    setText(output, reading);
    if (document.activeElement !== entry && entry.value !== reading) entry.value = reading;
  };
  return [h("label", { className: "typed" }, h("small", {}, name), kind === "Input" ? entry : output), update];
}
