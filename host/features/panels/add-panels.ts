import { describer, type PanelChange } from "../../../sandbox/panel-changes.js";
import { Authors } from "../../kernel/mods/for-features/author.js";
import { type BaseHost, kernelOf } from "../../kernel/mods/index.js";
import { offerPlayers, type Reply } from "../../kernel/net/index.js";
import { Board, changeSchema } from "./board.js";
import { panelsCapability } from "./capability.js";
import type { ControlType } from "./shape.js";

/** A control as a plain object: its type, its properties and its children. They are checked when it is shown. */
export interface PanelControl {
  type: Exclude<ControlType, "group">;
  children?: PanelContent;
  [property: string]: unknown;
}

export type PanelContent =
  PanelControl | string | number | boolean | null | undefined | readonly PanelContent[];

/** The game's own panels. Mods have the same functions, and ids of their own. */
export interface Panels {
  /** Opens a panel, or changes the one that has its id and player. It opens again for those who had closed it. */
  show(panel: PanelControl): Reply;
  /** Changes a panel for those who have it open, and opens it for nobody. */
  update(panel: PanelControl): Reply;
  /** Closes a panel for one player, or takes away everyone's. False if it was not open. */
  close(id: string, player?: string): boolean;
  isOpen(id: string, player?: string): boolean;
}

/** Offers mods the capabilities `panels` and `players`. If the game has a `panels` of its own, this is `modyardPanels`. */
export function addPanels(host: BaseHost): Panels {
  const board = new Board(host);
  const authors = new Authors(host, (author) => board.removeAuthor(author));
  const { game } = authors;
  offerPlayers(host);
  kernelOf(host).offerDefault(panelsCapability("panels", board, authors));
  const describe = describer();
  const send = (change: PanelChange): Reply =>
    board.describe(game, authors.fromGame("panels", changeSchema, change));
  return {
    show: (panel) => describe(send, panel, true),
    update: (panel) => describe(send, panel, false),
    close: (id, player) => board.close(game, id, player),
    isOpen: (id, player) => board.isOpen(game, id, player),
  };
}
