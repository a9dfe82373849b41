/** `npm run docs:site` builds the manual into build/site. The pages keep their paths, so their links work as on GitHub. */
import { execFileSync } from "node:child_process";
import { copyFileSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { slug } from "github-slugger";
import { defineConfig } from "vitepress";
import { deadLinks, sectionsOf } from "../links.js";

const root = fileURLToPath(new URL("../../..", import.meta.url));
const asIndex = (link: string): string => link.replace(/(^|\/)README\.md/, "$1index.md");

/** The sections of the manual's index, after its introduction. */
const sidebar = sectionsOf(path.join(root, "docs/README.md"))
  .slice(2)
  .map(({ heading, links }) => ({
    text: heading,
    collapsed: false,
    items: links.map(({ text, href }) => ({ text, link: asIndex(path.posix.join("/docs", href)) })),
  }));

export default defineConfig({
  title: "Modyard",
  description: "The modding layer for JavaScript and TypeScript games.",
  head: [["link", { rel: "icon", href: "data:," }]],
  srcDir: root,
  srcExclude: ["{build,dist,test,host,sandbox}/**"],
  outDir: path.join(root, "build/site"),
  cacheDir: path.join(root, "build/site-cache"),
  rewrites: asIndex,
  // The addresses at which the examples listen.
  ignoreDeadLinks: "localhostLinks",
  markdown: {
    anchor: { slugify: (heading) => slug(heading) },
    // Braces and angle brackets in the manual are text, and not attributes, tags or Vue's expressions.
    html: false,
    attrs: { disable: true },
    config(markdown) {
      markdown.core.ruler.before("block", "generated-notice", (state) => {
        state.src = state.src.replace(/^<!-- Generated [^]*?-->/, "");
      });
      const { rules } = markdown.renderer;
      for (const name of ["text", "code_inline"]) {
        const render = rules[name]!;
        rules[name] = (...args) => render(...args).replaceAll("{{", "&#123;&#123;");
      }
      const normalize = markdown.normalizeLink;
      markdown.normalizeLink = (link) =>
        normalize(/^[a-z]+:/i.test(link) ? link : asIndex(link).replace(/LICENSE$/, "$&.txt"));
    },
  },
  themeConfig: {
    nav: [
      { text: "Manual", link: "/docs/" },
      { text: "Write a mod", link: "/docs/modders/tutorial" },
      { text: "Add mods to a game", link: "/docs/games/tutorial" },
      // With a target, the site's router leaves the link to the browser.
      { text: "Playground", link: "/playground/", target: "_self" },
    ],
    sidebar,
    outline: [2, 3],
    search: { provider: "local" },
  },
  buildEnd({ pages, outDir }) {
    // VitePress itself checks only that pages exist, and not their anchors.
    const dead = deadLinks(pages.map((page) => path.join(root, page)));
    if (dead.length > 0) throw new Error(`Dead links:\n${dead.join("\n")}`);
    copyFileSync(path.join(root, "LICENSE"), path.join(outDir, "LICENSE.txt"));
    const playground = [
      "examples/playground/serve.ts",
      "--no-serve",
      "--out",
      path.join(outDir, "playground"),
    ];
    execFileSync(process.execPath, ["--import", "tsx", ...playground], { cwd: root, stdio: "inherit" });
  },
});
