// The package's main file is UMD, which does not bundle, and its ESM build ships no types for this file.
declare module "jsonc-parser/lib/esm/impl/scanner.js" {
  export function createScanner(
    text: string,
    ignoreTrivia: boolean,
  ): {
    scan(): number;
    setPosition(offset: number): void;
    getPosition(): number;
    getTokenValue(): string;
    getTokenOffset(): number;
    getTokenError(): number;
  };
}
