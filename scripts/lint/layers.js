import path from "node:path";

const root = path.resolve(import.meta.dirname, "../..");

/** A folder may import its own layer and those before it. Folders that are not named here are features. */
const LAYERS = [
  ["sandbox", "asm"],
  ["text", "limits", "errors"],
  ["mods", "hooks", "core", "store", "net"],
  ["features"],
  ["entries", "cli", "ui", "node"],
];
const FEATURE_LAYER = 3;

function folderOf(file) {
  const [top, second, third] = path.relative(root, file).split(path.sep);
  if (top !== "host") return top;
  return third === undefined ? "entries" : second;
}

function layerOf(folder) {
  const layer = LAYERS.findIndex((folders) => folders.includes(folder));
  return layer < 0 ? FEATURE_LAYER : layer;
}

function problemWith(specifier, file) {
  const from = folderOf(file);
  if (specifier.startsWith("node:") && from !== "node" && from !== "cli") {
    return "Only host/node and host/cli may import node:*.";
  }
  if (specifier.includes("quickjs") && from !== "sandbox") return "Only sandbox may touch QuickJS.";
  if (!specifier.startsWith(".")) return undefined;
  const target = path.resolve(path.dirname(file), specifier);
  const to = folderOf(target);
  if (layerOf(to) > layerOf(from)) return `Imports run one way: ${from} may not import ${to}.`;
  const betweenFeatures = from !== to && layerOf(from) === FEATURE_LAYER && layerOf(to) === FEATURE_LAYER;
  if (betweenFeatures && target !== path.join(root, "host", to, "index.js")) {
    return `Use ${to} through its index.ts.`;
  }
  return undefined;
}

/** The ESLint rule that keeps the architecture of docs/architecture.md. */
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
