import * as z from "zod";
import { defineCapability, defineFunction } from "../../../sandbox/capability.js";
import { anyValue, anyValueOrBytes, callback } from "../../../sandbox/schemas.js";
import { withTraits } from "../../kernel/mods/bridge/catalogue.js";
import { type BaseHost, kernelOf } from "../../kernel/mods/index.js";
import { handOver } from "./hand-over.js";
import { Jobs } from "./jobs.js";

export interface JobOptions {
  /** In a browser: where the page serves a copy of `modyard/jobs-worker.js`, if its Content-Security-Policy forbids `blob:` workers. */
  workerUrl?: string | URL;
}

/** Offers the `jobs` capability, with which mods do long work on workers. Those are loaded with the first job. */
export function addJobs(host: BaseHost, { workerUrl }: JobOptions = {}): void {
  const kernel = kernelOf(host);
  const jobs = new Jobs(host, workerUrl);
  const options = z
    .strictObject({
      onProgress: callback([anyValueOrBytes.describe("progress")])
        .optional()
        .describe("Gets the latest that the job gave to `progress`, at most once a tick."),
      signal: anyValue
        .optional()
        .refine((signal) => signal === undefined, "expected an AbortSignal")
        .describe("An AbortSignal that cancels the job."),
    })
    .meta({ title: "JobOptions" });
  const run = defineFunction({
    description:
      "Runs a function that one of the mod's files exports, in the background and with far more fuel than a tick " +
      "has. It gets a copy of `input` and `{ progress }`, and no capabilities. The promise gives what it returns.",
    args: [
      z.string().max(512).describe("file"),
      z.string().max(200).describe("name"),
      anyValueOrBytes.optional().describe("input"),
      options.optional().describe("options"),
    ],
    returns: anyValueOrBytes,
    fuel: 10_000,
    async: true,
    handler(mod, ...args) {
      const [file, name, input, given, signal] = args as unknown as [...typeof args, AbortSignal];
      return jobs.run(kernel.full(mod), {
        file,
        name,
        input,
        onProgress: given?.onProgress,
        signal,
      }) as never;
    },
  });
  kernel.offerDefault(
    defineCapability({
      name: "jobs",
      description: "Do long work in the background",
      functions: { run: withTraits({ abortable: true, handOver: handOver(host.limits) }, run) },
    }),
  );
  kernel.extend({ beforeAnswers: () => jobs.deliver() });
}
