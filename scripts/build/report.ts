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
    await embedScript("report-script", `${FOLDER}/page.ts`);
    const sheets = ["node_modules/uplot/dist/uPlot.min.css", `${FOLDER}/page.css`];
    embedText("report-style", sheets.map((file) => readFileSync(file, "utf8")).join("\n"));
  },
};
