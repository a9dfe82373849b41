/** The script of a loading worker. The build embeds it as text, without the eraser, which the host puts before it. */
import { type Endpoint, expose } from "comlink";
import type { Fault } from "../../../../sandbox/fault.js";
import type { Rehearsed } from "../../../../sandbox/interpreter.js";
import { rehearse, type Scene } from "../../../../sandbox/rehearsal.js";
import { linkerFor } from "../../../../sandbox/wasm/linker.js";
import type { Limits } from "../../../limits.js";
import { finish } from "../../wasm-core/instance.js";
import { answerWith } from "../../wasm-core/worker-side.js";
import { unpack } from "../reading/files.js";
import { sourcesOf } from "../reading/sources.js";
import { survey } from "../reading/survey.js";

type Files = ReadonlyMap<string, Uint8Array>;

const tasks = {
  unpack: ({ zip, limits }: { zip: Uint8Array; limits: Limits }) => finish(unpack({ zip }, limits)),

  survey: ({ files, limits }: { files: Files; limits: Limits }) => finish(survey(files, limits)),

  async rehearse({
    scene,
    files,
  }: {
    scene: Scene;
    files: Files;
  }): Promise<[Rehearsed, Fault[]] | undefined> {
    const warnings: Fault[] = [];
    const sources = sourcesOf(files, (warning) => warnings.push(warning));
    const rehearsed = await rehearse(scene, sources, linkerFor);
    return rehearsed && [rehearsed, warnings];
  },
};

type Tasks = typeof tasks;

export type LoadingTasks = {
  [Name in keyof Tasks]: [input: Parameters<Tasks[Name]>[0], output: Awaited<ReturnType<Tasks[Name]>>];
};

const api = {
  /** Gives the digest of this script, which the build writes in. */
  start: () => "%DIGEST%",

  run: async (name: keyof Tasks, input: never) => answerWith(await tasks[name](input)),
};

expose(api, self as Endpoint);
