import { readFileSync } from "node:fs";
import path from "node:path";
import { root } from "../support/cli.js";

const BLOCK = /^```(?:js|tsx?|jsonc?)\n\/\/ ([\w./-]+\.(?:js|tsx?|json))\n([^]*?)^```$/gm;

/** A page's code blocks whose first line is a comment that names a file. */
export function namedBlocks(page: string) {
  const markdown = readFileSync(path.join(root, page), "utf8");
  return [...markdown.matchAll(BLOCK)].map(({ 1: name, 2: text, index }) => {
    return { name, text, line: markdown.slice(0, index).split("\n").length + 1 };
  });
}
