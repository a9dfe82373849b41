import lender from "#embedded/assemblyscript-lender";

/** Later declarations of a function replace earlier ones. */
const LENDING = `  const { lower: __lower, retain: __hold } = __lending.lender(exports, adaptedExports);
  function __lowerTypedArray(type, id, align, values) { return __lower(type, id, align, values); }
  function __retain(pointer) { return __hold(pointer); }
  function __release() {}
`;

function edit(text: string, pattern: RegExp, replacement: string): string {
  if (!pattern.test(text))
    throw new Error("This version of AssemblyScript writes bindings that Modyard does not know.");
  return text.replace(pattern, () => replacement);
}

/** Makes the compiler's bindings read the module from the mod's own files, and bring back changes to typed arrays. */
export function scriptFor(bindings: string, wasmFile: string): string {
  let text = edit(
    bindings,
    /^(?= {2}return (adaptedE|e)xports;$)/m,
    bindings.includes("__lowerTypedArray(") ? LENDING : "",
  );
  text = edit(
    text,
    /await \(async \(\) => \{\n\s+const isNodeOrBun[^]*?\}\)\(\)/,
    "await WebAssembly.compile(url)",
  );
  text = edit(text, /new URL\(".*", import\.meta\.url\)/, "__bytes");
  // Game time may well be 0.
  text = text.replace("Date.now() * Math.random()", "2 ** 53 * Math.random()");
  const helper = bindings.includes("__lowerTypedArray(") ? lender : "";
  return `import __bytes from ${JSON.stringify(`./${wasmFile}`)} with { type: "bytes" };\n${helper}${text}`;
}
