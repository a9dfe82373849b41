/** What the built-in features offer to mods. Load it with `importFromSource`. */
import { describeApi, moduleDeclarations, permissionsOf } from "../../host/cli/type-writer/index.js";
import { kernelOf } from "../../host/kernel/mods/index.js";
import { builtInGame, openStage } from "../../host/node/testing/stage.js";
import { manifestJsonSchema } from "./manifest-schema.js";

const { host } = await openStage(builtInGame);
const offered = kernelOf(host).offered();
await host.close();

export const permissions = permissionsOf(offered);
export const jsonSchema: object = manifestJsonSchema(permissions);
export const api = describeApi(offered);
export const declarations = moduleDeclarations(offered);
