/** Loaded with a host's first large mod. */
import makeEraser from "#embedded/eraser";
import rest from "#embedded/loading-worker";

export const script = `const makeEraser = ${makeEraser};\n${rest}`;
