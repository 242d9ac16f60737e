/** The ready-made designs, to play with. */

import type { Panel } from "../app";
import { box, h } from "../dom";

const DEMOS: Record<string, string> = {
  hello: "Two rows of text, from a few dozen LUTs.",
  "slot-machine": "Move SW0 down to spin the reels. SW3, SW2 and SW1 stop them, and RESET starts a new game.",
  terminal: "Type into the serial port, under the display.",
  alu: "Set a number on the switches, and press the buttons.",
  scroller: "A long text, moving across the display.",
  "self-test": "Shows whether each wire is right.",
};

export const tryPanel: Panel = ({ board }, values) => {
  const chosen = values.get("design") ?? "hello";
  void board.run({ identity: chosen, options: ["--", chosen], folder: { files: new Map() } });
  const cards = Object.entries(DEMOS).map(([name, words]) =>
    h("a", { href: `#try?design=${name}`, className: "card", ariaCurrent: String(name === chosen) }, h("b", {}, name), h("small", {}, words)),
  );
  return [
    board.element,
    h(
      "section",
      {},
      h("h2", {}, "A character LCD on an FPGA, with no board"),
      h("p", {}, "This is the real logic at its real clock rate, driving a strict virtual HD44780. Work the controls by mouse, by touch, or with the key under each."),
      box("cards", ...cards),
      h("p", { className: "invitation" }, "Have a design of your own? Drop its folder anywhere on this page."),
    ),
  ];
};
