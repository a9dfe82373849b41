/** What the build embeds: the text of a script, or deflated Wasm in base64. */
declare module "#embedded/*" {
  const text: string;
  export default text;
}

declare module "#embedded/eraser" {
  export default function makeEraser(): typeof import("./eraser/index.js");
}
