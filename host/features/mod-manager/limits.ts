import type { LimitTable } from "../../../sandbox/limits.js";

export const modManagerLimits = {
  installedMods: [200, "Mods that the mod manager keeps in the store."],
  installedBytes: [134_217_728, "Size of all the mods that the mod manager keeps in the store, unpacked."],
  uploadBytes: [8_388_608, "Size of a zip that a player sends to the mod manager."],
  iconBytes: [32_768, "Size of a mod's icon. Every player is sent it."],
} as const satisfies LimitTable;
