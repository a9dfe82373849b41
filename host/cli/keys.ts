import type { Command } from "commander";

export function addKeysCommand(_program: Command): void {}
