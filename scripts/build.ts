/** `npm run build [-- STAGE]` builds up to `embedded` (enough for most tests), `code`, or `types` (everything). */
import { codeStep, typesStep } from "./build/bundle.js";
import { coreSteps } from "./build/core.js";
import { eraserStep } from "./build/eraser.js";
import { modTypesStep } from "./build/mod-types.js";
import { reportStep } from "./build/report.js";
import { sandboxSteps } from "./build/sandbox.js";
import { runStep } from "./build/step.js";

const stages = {
  embedded: [...sandboxSteps, eraserStep, ...coreSteps, reportStep],
  code: [codeStep],
  types: [modTypesStep, typesStep],
};

for (const [stage, steps] of Object.entries(stages)) {
  for (const step of steps) await runStep(step);
  if (stage === process.argv[2]) break;
}
