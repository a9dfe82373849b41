import { addRecordings, createHost } from "modyard";
import type { RatioRow } from "../row.js";
import { damage, damageMod, dispatchContest, UNLIMITED } from "../sandbox-work.js";

/** The contest's own side is the plain host, so here its peer is what is measured. */
const row = (name: string, isRecorded: boolean, work: string): RatioRow => ({
  name,
  work,
  baseline: "the same hook in a host without recordings",
  async setUp({ random }) {
    const host = await createHost({ hooks: [damage], limits: { ...UNLIMITED, recordingBytes: 2 ** 31 } });
    const recordings = addRecordings(host);
    if (isRecorded) await recordings.start("a");
    await host.load([damageMod("a")]);
    host.tick(16);
    const { modyard, baseline, ...rest } = await dispatchContest(
      random,
      (hit) => host.fire(damage, hit),
      () => void host.close(),
    );
    return { ...rest, modyard: baseline, baseline: modyard };
  },
});

export default [
  row("recording.on", true, "a modify hook, into a mod that is being recorded"),
  row("recording.off", false, "the same, where the game could record and does not"),
];
