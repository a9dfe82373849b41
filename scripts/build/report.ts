import { readFileSync } from "node:fs";
import { embedScript, embedText } from "./embed.js";
import type { Step } from "./step.js";

const FOLDER = "host/cli/rules/report";

/** The script and style that `modyard rules simulate --html` writes into its page. */
export const reportStep: Step = {
  name: "report",
  inputs: [FOLDER, "scripts/build/report.ts"],
  outputs: ["build/report-script.js", "build/report-style.js"],
  async run() {
    // uPlot throws as it loads where `navigator.language` is no language tag, as under a POSIX locale.
    const define = { navigator: '{ "language": "en" }' };
    await embedScript("report-script", `${FOLDER}/page.ts`, { define });
    const sheets = ["node_modules/uplot/dist/uPlot.min.css", `${FOLDER}/page.css`];
    embedText("report-style", sheets.map((file) => readFileSync(file, "utf8")).join("\n"));
  },
};
