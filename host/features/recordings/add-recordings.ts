import type { Sandbox } from "../../../sandbox/instance.js";
import { fail } from "../../errors.js";
import { type BaseHost, kernelOf, type RunningMod } from "../../kernel/mods/index.js";
import { quote } from "../../kernel/text/index.js";
import { openChannel } from "./channel.js";
import { type Recording, writeRecording } from "./file.js";
import { Recorder } from "./recorder.js";
import type { Recordings, RecordingsOptions } from "./recordings.js";

interface Take {
  mod: RunningMod;
  recorder: Recorder;
  facts: Omit<Recording, "streams" | "whole">;
  hasEnded: boolean;
}

/** Lets the game, and players whom it allows, record a mod so that `modyard replay` can run it again. */
export function addRecordings(host: BaseHost, options: RecordingsOptions = {}): Recordings {
  const kernel = kernelOf(host);
  const wanted = new Set<string>();
  const takes = new Map<string, Take>();

  function noteStatus({ mod, recorder, hasEnded }: Take, isLast: boolean): void {
    if (!hasEnded) recorder.status(mod.alive, mod.fuelUsed, isLast);
  }

  function end(mod: RunningMod): void {
    const take = takes.get(mod.id);
    if (take?.mod !== mod) return;
    noteStatus(take, true);
    take.hasEnded = true;
  }

  kernel.extend({
    async sandbox(mod, given, create): Promise<Sandbox> {
      if (!wanted.delete(mod.id)) return create(given);
      const message = `The recording of "${mod.id}" has reached its limit (recordingBytes), and keeps what happened until now.`;
      const recorder = new Recorder(host, given, () =>
        kernel.warn({ mod: mod.id, code: "recording-full", message }),
      );
      const sandbox = recorder.attach(await create({ ...given, serve: recorder.serve }));
      const { id, version, files, manifest } = mod;
      const facts = { id, version, files, main: manifest.main!, seed: `${given.seed}`, api: given.api };
      takes.set(id, {
        mod,
        recorder,
        hasEnded: false,
        facts: { ...facts, limits: host.limits, startDateMs: given.startDateMs ?? 0 },
      });
      mod.own(() => end(mod));
      const stops = [
        host.watch("log", (line) => line.mod === id && recorder.log(line)),
        host.watch("fault", ({ mod: whose, ...fault }) => whose === id && recorder.fault(fault)),
      ];
      mod.own(() => stops.forEach((stop) => stop()));
      return sandbox;
    },
    unloading: end,
  });

  const recordings: Recordings = {
    async start(id) {
      recordings.discard(id);
      wanted.add(id);
      changed();
      if (host.mods().some((status) => status.id === id)) await host.reload(id);
    },
    list: () => [...new Set([...takes.keys(), ...wanted])],
    file(id) {
      const take =
        takes.get(id) ??
        fail("no-recording", `There is no recording of ${quote(id)}. Only a mod with a script has one.`);
      noteStatus(take, false);
      return writeRecording({
        ...take.facts,
        whole: !take.recorder.isFull,
        streams: take.recorder.tape.streams(),
      });
    },
    discard(id) {
      takes.get(id)?.recorder.discard();
      wanted.delete(id);
      takes.delete(id);
      changed();
    },
  };
  const changed = options.mayRecord ? openChannel(host, recordings, options.mayRecord) : () => undefined;
  return recordings;
}
