import lender from "#embedded/assemblyscript-lender";

/** Later declarations of a function replace earlier ones. Nothing is collected during a call, so nothing need be held. */
const lending = (
  bindings: string,
): string => `  const __lender = __lending.lender(exports, ${bindings}), __lower = __lender.lower;
  function __lowerTypedArray(type, id, align, values) { return __lower(type, id, align, values); }
  function __retain(pointer) { return pointer; }
  function __release() {}
  return __lender.exports;`;

function edit(text: string, pattern: RegExp, replacement: string): string {
  if (!pattern.test(text))
    throw new Error("This version of AssemblyScript writes bindings that Modyard does not know.");
  return text.replace(pattern, () => replacement);
}

/** Makes the compiler's bindings read the module from the mod's own files, and bring back changes to typed arrays. */
export function scriptFor(bindings: string, wasmFile: string): string {
  const wrapped = bindings.includes("\n  return adaptedExports;") ? "adaptedExports" : "exports";
  let text = edit(bindings, new RegExp(`^  return ${wrapped};$`, "m"), lending(wrapped));
  text = edit(
    text,
    /await \(async \(\) => \{\n\s+const isNodeOrBun[^]*?\}\)\(\)/,
    "await WebAssembly.compile(url)",
  );
  text = edit(text, /new URL\(".*", import\.meta\.url\)/, "__bytes");
  // Game time may well be 0.
  text = text.replace("Date.now() * Math.random()", "2 ** 53 * Math.random()");
  return `import __bytes from ${JSON.stringify(`./${wasmFile}`)} with { type: "bytes" };\n${lender}${text}`;
}
