import { existsSync, readFileSync } from "node:fs";
import path from "node:path";

const IMPORT = /^(?:(?:import|export|\}) [^"\n]*from |import )"(\.[^"]+)"|\bimport\("(\.[^"]+)"\)/gm;
/** Long enough to serve one run, and short enough for an editor that keeps the rule loaded. */
const KEPT_MS = 10_000;
const known = new Map();

const resolve = (file, specifier) => path.resolve(path.dirname(file), specifier.replace(/\.js$/, ".ts"));

function importsOf(file) {
  if (!(known.get(file)?.untilMs > Date.now())) {
    const found = existsSync(file) ? [...readFileSync(file, "utf8").matchAll(IMPORT)] : [];
    const imports = found.map((match) => resolve(file, match[1] ?? match[2]));
    known.set(file, { imports, untilMs: Date.now() + KEPT_MS });
  }
  return known.get(file).imports;
}

function route(from, to, seen) {
  if (from === to) return [to];
  if (seen.has(from)) return undefined;
  seen.add(from);
  for (const next of importsOf(from)) {
    const rest = route(next, to, seen);
    if (rest) return [from, ...rest];
  }
}

/** The ESLint rule that refuses a circle of imports, those of types too. */
export default {
  create(context) {
    const { filename } = context;
    const seen = new Set();
    return {
      "ImportDeclaration, ImportExpression, ExportAllDeclaration, ExportNamedDeclaration"({ source }) {
        const circle = /^\./.test(source?.value) && route(resolve(filename, source.value), filename, seen);
        if (!circle) return;
        const steps = circle.map((file) => path.relative(path.dirname(filename), file)).join(" → ");
        context.report({
          node: source,
          message: `A circle of imports: ${steps}. Move what these files share.`,
        });
      },
    };
  },
};
