declare module "sucrase/dist/parser/index.js" {
  export { parse } from "sucrase/dist/types/parser/index.js";
}

declare module "sucrase/dist/parser/tokenizer/index.js" {
  export { IdentifierRole, isDeclaration, type Token } from "sucrase/dist/types/parser/tokenizer/index.js";
}
