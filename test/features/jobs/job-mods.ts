import { addJobs, type HostOptions } from "modyard";
import { mod, testHost } from "../../support/mods.js";

export const WORK = `console.log("loaded");
let calls = 0;
export const count = () => [++calls, Math.random(), Date.now()];
export function sum(n: number, { progress }) {
  let total = 0;
  for (let i = 1; i <= n; i++) {
    total += i;
    if (i % 1000 === 0) progress(i / n);
  }
  return total;
}
export const later = async (value) => (await new Promise((resolve) => setTimeout(resolve, 5000)), value);
export const throws = () => { throw new RangeError("no room"); };
export const spins = () => { for (;;); };
export const never = () => new Promise(() => {});
export const hoards = () => { for (const all = []; ; ) all.push(new Uint8Array(1 << 20)); };
export const odd = () => () => {};`;

export const jobMod = (id: string, body: string, files = {}) =>
  mod(
    id,
    {
      "main.js": `import { hooks, jobs } from "modyard/mod";
        const run = (name, input, options) => jobs.run("./work.js", name, input, options);
        const show = (work) => work.then((value) => console.log(JSON.stringify(value)), (error) => console.log((error.code ?? error.name) + " " + error.message));
        ${body}`,
      "work.ts": WORK,
      ...files,
    },
    { permissions: ["jobs"] },
  );

export async function jobHost(options: HostOptions = {}) {
  const made = await testHost(options);
  addJobs(made.host);
  return made;
}
