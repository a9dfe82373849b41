import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { deadLinks, sectionsOf } from "../../scripts/site/links.js";
import { root } from "../support/cli.js";

const pagesIn = (folder, recursive) =>
  readdirSync(path.join(root, folder), { recursive })
    .map((name) => path.join(root, folder, name))
    .filter((file) => file.endsWith(".md"));

test("every relative link and anchor in the Markdown files resolves", () => {
  const examples = pagesIn("examples", true).filter(
    (file) => !path.relative(root, file).includes("node_modules"),
  );
  expect(deadLinks([...pagesIn(".", false), ...pagesIn("docs", true), ...examples])).toEqual([]);
});

test("the index, from which the site's sidebar is made, lists every page", () => {
  const index = path.join(root, "docs/README.md");
  const listed = sectionsOf(index).flatMap(({ links }) =>
    links.map(({ href }) => path.join(root, "docs", href)),
  );
  expect(pagesIn("docs", true).filter((page) => page !== index && !listed.includes(page))).toEqual([]);
});

test("a missing file, image or anchor is found, in a table too, and code is passed over", () => {
  const folder = mkdtempSync(path.join(tmpdir(), "modyard-links-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const page = path.join(folder, "page.md");
  const lines = [
    "# A game's `tick`",
    "## Twice",
    "## Twice",
    "[a](#a-games-tick) [b](page.md#twice-1) [c](https://example.com/#x) `[d](code.md)`",
    "[e](gone.md) ![f](gone.png)",
    "| x |\n| - |\n| [g](#twice-2) |",
  ];
  writeFileSync(page, lines.join("\n\n"));
  expect(deadLinks([page])).toEqual(["gone.md", "gone.png", "#twice-2"].map((href) => `${page}: ${href}`));
});
