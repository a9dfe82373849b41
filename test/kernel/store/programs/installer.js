import { sqliteStore } from "modyard/node";
import { installTooLarge } from "../install-too-large.js";

console.log(JSON.stringify(await installTooLarge(sqliteStore(process.argv[2]))));
