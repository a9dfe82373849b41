import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";

const { resolve } = createRequire(import.meta.url);

/**
 * What AssemblyScript adds to JavaScript, such as `i32`, `unchecked` and `v128`, taken from its own declarations. Those
 * replace JavaScript's library, and so could not serve one project that has both scripts and `.as.ts` files.
 */
export async function assemblyScriptTypes(modDeclarations: string): Promise<string> {
  const { default: ts } = await import("typescript");
  const library = path.dirname(resolve("typescript"));
  const read = (file: string): string => readFileSync(file, "utf8");
  const libraries = ts.sys
    .readDirectory(library, [".d.ts"], undefined, ["lib.es*", "lib.decorators*"])
    .map(read);
  const declared = /(?:^declare |^\s*)(?:var|const|function|class|interface|namespace|type) (\w+)/gm;
  const names = [...libraries, modDeclarations].flatMap((text) =>
    [...text.matchAll(declared)].map(([, name]) => name),
  );
  // The rest are AssemblyScript's bindings to other platforms, which a mod does not have.
  const taken = new Set([...names, "process", "crypto", "performance", "console"]);
  const source = ts.createSourceFile(
    "",
    read(resolve("assemblyscript/std/assembly/index.d.ts")),
    ts.ScriptTarget.Latest,
    true,
  );
  const kept = source.statements.filter((statement) => {
    const named = ts.isVariableStatement(statement) ? statement.declarationList.declarations[0]! : statement;
    return !taken.has((named as { name?: { getText(): string } }).name?.getText() ?? "");
  });
  // A script sees these as BigInts, and AssemblyScript as numbers.
  return kept
    .map((statement) => statement.getFullText())
    .join("")
    .replace(/^\/\/\/ <reference.*/gm, "")
    .replace(/(type [iu]64 = )number/g, "$1any");
}
