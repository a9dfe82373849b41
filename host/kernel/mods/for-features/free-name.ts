import type { BaseHost } from "../host.js";
import { kernelOf } from "./kernel.js";

/** The name for a built-in capability. A game that has its own "content" keeps it, and this is "modyardContent". */
export function freeName(host: BaseHost, wanted: string): string {
  const { capabilities, hooks } = kernelOf(host).offered();
  const taken = [
    ...capabilities.flatMap(({ name, permissions = {} }) => [name, ...Object.keys(permissions)]),
    ...hooks.map(({ permission }) => permission),
  ];
  const isTaken = taken.some((name) => name?.toLowerCase() === wanted);
  return isTaken ? `modyard${wanted[0]!.toUpperCase()}${wanted.slice(1)}` : wanted;
}
