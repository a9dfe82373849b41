import { onTestFinished } from "vitest";
import { defaultLimits } from "../../../host/limits.js";
import { openJournal } from "../../../host/kernel/store/index.js";

/** A journal that collects its warnings, and is closed when the test ends. */
export async function journalOn(store, limits = {}) {
  const warnings = [];
  const journal = await openJournal(store, {
    limits: { ...defaultLimits, ...limits },
    warn: (warning) => warnings.push(warning),
  });
  onTestFinished(() => journal.close().catch(() => undefined));
  return Object.assign(journal, { warnings });
}
