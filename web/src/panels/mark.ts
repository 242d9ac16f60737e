/** The user's design, marked by the lab's scenario or by one that was dropped. */

import type { Panel } from "../app";
import { verdictOf } from "../core";
import { box, button, download, fill, h } from "../dom";
import { verdictView } from "../form";
import { invitation } from "./design";

export const markPanel: Panel = (app) => {
  const { errands, scenario, store } = app;
  if (!store.project) return [invitation(app)];
  const course = [...(scenario?.files ?? [])].map(([name, file]) => [`.course/${name}`, file] as const);
  const folder = { files: new Map([...store.project.files, ...course]), edits: store.project.edits };
  const [result, tools] = [h("div", { id: "result" }, h("p", {}, "Marking…")), box("row")];
  const forget = (): void => {
    app.scenario = undefined;
    app.go("mark");
  };
  if (scenario) tools.append(button("Use the lab's scenario", forget));
  errands.ask("mark", scenario?.name ?? null, folder).then(
    ({ page, score }) => {
      const frame = h("iframe", { title: "Feedback" });
      frame.setAttribute("sandbox", "");
      frame.srcdoc = page;
      tools.prepend(h("b", { id: "score" }, score), button("Download the feedback", () => download("feedback.html", page)));
      fill(result, frame);
    },
    (error: unknown) => fill(result, verdictView(verdictOf(error))),
  );
  const about = scenario ? `By ${scenario.name}.` : "By the slot machine lab's scenario. To use another, drop it here, with any files that it provides.";
  return [h("section", { className: "wide" }, h("h2", {}, "Mark yourself"), h("p", {}, about), tools, result)];
};
