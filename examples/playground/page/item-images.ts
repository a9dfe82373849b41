import type { ItemLook } from "modyard/client";
import bandage from "./items/bandage.svg";
import coal from "./items/coal.svg";
import crystal from "./items/crystal.svg";
import drill from "./items/drill.svg";
import gold from "./items/gold.svg";
import pickaxe from "./items/pickaxe.svg";
import satchel from "./items/satchel.svg";

const IMAGES = new Map(Object.entries({ bandage, coal, crystal, drill, gold, pickaxe, satchel }));

export const itemImage = ({ name }: ItemLook): string | undefined => IMAGES.get(name);
