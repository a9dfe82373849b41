import path from "node:path";

const root = path.resolve(import.meta.dirname, "../..");

/** A file may import its own layer and those before it. What is not named here is the outer layer. */
const LAYERS = [/^(sandbox|asm)\//, /^host\/kernel\//, /^host\/features\//, /^/];
/** These two gather every part's limits and error codes, and every layer of the host reads them. */
const TABLES = /^host\/(errors|limits)\.[jt]s$/;

const fromRoot = (file) => path.relative(root, file).replaceAll(path.sep, "/");
const layerOf = (file) => LAYERS.findIndex((layer) => layer.test(file));
const featureOf = (file) => /^host\/features\/([^/]+)/.exec(file)?.[1];

function problemWith(specifier, file) {
  const from = fromRoot(file);
  if (specifier.startsWith("node:") && !/^host\/(node|cli)\//.test(from)) {
    return "Only host/node and host/cli may import node:*.";
  }
  if (specifier.includes("quickjs") && layerOf(from) > 0) return "Only sandbox may touch QuickJS.";
  if (!specifier.startsWith(".")) return undefined;
  const to = fromRoot(path.resolve(path.dirname(file), specifier));
  if (TABLES.test(to) && layerOf(from) > 0) return undefined;
  if (layerOf(to) > layerOf(from)) return `Imports run one way: ${from} may not import ${to}.`;
  const feature = featureOf(from) && featureOf(to);
  if (feature && feature !== featureOf(from) && to !== `host/features/${feature}/index.js`) {
    return `Use ${feature} through its index.ts.`;
  }
  return undefined;
}

/** The ESLint rule that keeps the architecture of docs/contributors/architecture.md. */
export default {
  create(context) {
    const check = ({ source }) => {
      const message = typeof source?.value === "string" && problemWith(source.value, context.filename);
      if (message) context.report({ node: source, message });
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
    };
  },
};
