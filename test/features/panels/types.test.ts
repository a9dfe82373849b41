import { readFileSync } from "node:fs";
import path from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { folderWith, modyard, root } from "../../support/cli.js";
import { typeErrors } from "../../support/type-check.js";

const WRONG = `import { panels } from "modyard/mod";
const Name = ({ of }: { of: string }) => <><text>Hi {of}</text>{of && <button onPress={(player) => player.length}>Go</button>}</>;
panels.show(<panel id="a" title="A"><Name key={1} of="x" /><slider label="s" min={0} max={1} onChange={(_, n) => n.toFixed()} /></panel>);
panels.show({ type: "panel", id: "a", title: "A", children: [{ type: "text", text: "x" }] });
<buton />;
<slider label="s" min="0" max={1} />;
<checkbox label="c" onChange={(_, on) => on.toFixed()} />;
<bar label="b" value={1}>x</bar>;
panels.show({ type: "panel", id: "a" });`;

test("the example and right panels have no type errors, and each wrong one has", { timeout: 60_000 }, () => {
  const example = readFileSync(path.join(root, "examples/playground/mods/workbench/main.tsx"), "utf8");
  const folder = folderWith({ "main.tsx": example, "wrong.tsx": WRONG });
  modyard("types", "--out", path.join(folder, "mod.d.ts"));
  const files = ["main.tsx", "wrong.tsx", "mod.d.ts"].map((file) => path.join(folder, file));
  const errors = typeErrors(files, {
    jsx: ts.JsxEmit.React,
    jsxFactory: "modyardJsx",
    jsxFragmentFactory: "null",
  });
  expect([...new Set(errors.map((error) => /\w+\.tsx?:\d+/.exec(error)?.[0]))], errors.join("\n")).toEqual(
    [5, 6, 7, 8, 9].map((line) => `wrong.tsx:${line}`),
  );
});
