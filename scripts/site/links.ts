/** Reads the links and anchors of Markdown files, as GitHub shows them. */
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import GithubSlugger from "github-slugger";
import { marked, type Token, type Tokens } from "marked";

export interface Section {
  heading: string;
  links: { text: string; href: string }[];
}

const plainText = (tokens: Token[]): string =>
  tokens
    .map((token) =>
      "tokens" in token && token.tokens ? plainText(token.tokens) : (token as Tokens.Text).text,
    )
    .join("");

/** A page's links and images under each heading. The first section is what comes before any heading. */
export function sectionsOf(file: string): Section[] {
  const sections: Section[] = [{ heading: "", links: [] }];
  marked.walkTokens(marked.lexer(readFileSync(file, "utf8")), (token) => {
    if (token.type === "heading") sections.push({ heading: plainText(token.tokens!), links: [] });
    if (token.type === "link" || token.type === "image")
      sections.at(-1)!.links.push({ text: token.text, href: token.href });
  });
  return sections;
}

/** One line for each relative link in these files whose file or anchor does not exist. */
export function deadLinks(files: string[]): string[] {
  const read = new Map<string, Section[]>();
  const sections = (file: string): Section[] => read.get(file) ?? read.set(file, sectionsOf(file)).get(file)!;

  function resolves(from: string, href: string): boolean {
    if (/^[a-z]+:/i.test(href)) return true;
    const [name, anchor] = href.split("#").map(decodeURIComponent);
    const file = name ? path.join(path.dirname(from), name) : from;
    if (!existsSync(file)) return false;
    if (!anchor || !file.endsWith(".md")) return true;
    const slugger = new GithubSlugger();
    return sections(file).some(({ heading }) => slugger.slug(heading) === anchor);
  }

  return files.flatMap((file) =>
    sections(file)
      .flatMap(({ links }) => links)
      .filter(({ href }) => !resolves(file, href))
      .map(({ href }) => `${file}: ${href}`),
  );
}
