import { defineHook, typedArray, z } from "modyard";

const floats = typedArray(Float32Array);
const modify = (name: string, fields, writable: string[]) =>
  defineHook({ name, kind: "modify", description: "", event: z.object(fields), writable });

export const flock = modify(
  "flock",
  { x: floats, y: floats, vx: floats, vy: floats, near: typedArray(Uint16Array) },
  ["vx", "vy"],
);
export const flood = modify(
  "flood",
  { walls: typedArray(Uint8Array), distance: typedArray(Int16Array), start: z.int() },
  ["distance"],
);
export const noise = modify("noise", { heights: floats, left: z.int() }, ["heights"]);
export const simd = modify("simd", noise.event.shape, ["heights"]);
export const move = modify("move", { x: floats, y: floats, vx: floats, vy: floats, dt: z.number() }, [
  "x",
  "y",
]);

export const hooks = [flock, flood, noise, simd, move];
export default { hooks };
