declare module "sucrase/dist/index.js" {
  const sucrase: typeof import("sucrase");
  export default sucrase;
}

declare module "sucrase/dist/parser/tokenizer/state.js" {
  const state: object;
  export default state;
}

declare module "sucrase/dist/TokenProcessor.js" {
  const processor: object;
  export default processor;
}
