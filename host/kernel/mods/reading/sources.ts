import { type Fault, FaultError } from "../../../../sandbox/fault.js";
import type { Sources } from "../../../../sandbox/sources.js";
import { decodeText, encodingWarnings, parseJson } from "../../text/index.js";
import type { ModPackage } from "./package.js";

export function sourcesOf(files: ModPackage["files"], warn?: (warning: Fault) => void): Sources {
  function text(file: string): string {
    const decoded = decodeText(files.get(file)!);
    for (const { code, message } of encodingWarnings(decoded)) warn?.({ code, message, file });
    return decoded.text;
  }
  return {
    paths: [...files.keys()],
    bytes: (path) => files.get(path)!,
    text,
    json(file) {
      const { value, diagnostics } = parseJson(text(file));
      const error = diagnostics.find(({ severity }) => severity === "error");
      if (!error) return value;
      throw new FaultError({
        code: "syntax-error",
        message: error.message,
        file,
        line: error.line,
        column: error.column,
      });
    },
  };
}
