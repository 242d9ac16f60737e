/** What `check` makes of a trace. */

import type { Panel } from "../app";
import { verdictOf } from "../core";
import { box, coalesced, fill, h, showPicture } from "../dom";
import { accept, form, optionsOf, verdictView } from "../form";
import type { Offer } from "../protocol";

export const tracePanel: Panel = ({ catalogue, errands, trace }, values) => {
  if (!trace) {
    const kinds = "A VCD or FST from a simulator, a sigrok file, or the CSV of a logic analyser, Vivado's ILA or SignalTap. It is played into the virtual LCD, which says what is wrong.";
    return [h("section", { className: "empty" }, h("h2", {}, "Drop a trace of the display's pins"), h("p", {}, kinds))];
  }
  const [result, settings] = [h("section", { id: "result", className: "bench" }, "Checking…"), box("settings")];
  const run = coalesced(async () => {
    try {
      const outcome = await errands.ask("check", [...optionsOf(catalogue.check, values), "--", trace.name], trace);
      const picture = h("img", { className: "lcd", alt: "" });
      showPicture(picture, outcome.parts[0] ?? "");
      fill(result, picture, h("pre", { id: "rows", className: "unseen" }, outcome.rows.join("\n")), verdictView(outcome, take));
    } catch (error) {
      fill(result, verdictView(verdictOf(error), take));
    }
  });
  function take(offer: Offer): void {
    accept(offer, values);
    fill(settings, form(catalogue.check, values, run));
    void run();
  }
  take([]);
  return [result, h("section", {}, h("h2", {}, trace.name), settings)];
};
