/** Loaded with a host's first large mod. */
import makeEraser from "#embedded/eraser";
import rest from "#embedded/loading-worker";

const eraser = String(makeEraser);
/** A bundler that keeps the names of functions passes each to a helper of its own, which the worker lacks. */
const helper = /[^\w$]([\w$]+)\([\w$]+, ?"bundledEraser"\)/.exec(eraser)?.[1] ?? "unused";

export const script = `const makeEraser = ((${helper}) => ${eraser})((named) => named);\n${rest}`;
