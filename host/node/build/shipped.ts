/** What belongs to working on a mod, and not to the mod. Names with a leading dot and node_modules are never read. */
const WORKSHOP = [
  /^(tests?|coverage)\//i,
  /(^|\/)__tests__\//,
  /\.(test|spec|d)\.[cm]?[jt]sx?$/i,
  /^[^/]+\.config\.[cm]?[jt]s$/i,
  /^(package(-lock)?\.json|yarn\.lock|pnpm-lock\.yaml|bun\.lockb?|[jt]sconfig(\..+)?\.json)$/i,
  /\.(zip|tgz|tsbuildinfo)$/i,
  /(^|\/)(thumbs\.db|desktop\.ini)$/i,
  /~$/,
];

export function isShipped(file: string): boolean {
  return !WORKSHOP.some((pattern) => pattern.test(file));
}
