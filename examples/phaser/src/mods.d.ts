/** Made by vite.config.js. */
declare module "virtual:mods" {
  const mods: { name: string; files: [path: string, base64: string][] }[];
  export default mods;
}
