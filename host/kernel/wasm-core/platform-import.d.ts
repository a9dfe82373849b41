/** package.json resolves this to host/node/platform.ts in Node, and to platform-web.ts elsewhere. */
declare module "#platform" {
  export const platform: import("./platform.js").Platform;
}
