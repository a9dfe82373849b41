import type Phaser from "phaser";
import { createHost, type Host } from "../../create-host.js";
import { fail, ModyardError } from "../../errors.js";
import { addContent, hostContentOf } from "../../features/content/add-content.js";
import type { Content, ContentOptions } from "../../features/content/public.js";
import { addManager, type BundleOptions, type Manager } from "../../features/mod-manager/public.js";
import { type Client, createClient } from "../../kernel/net/client.js";
import { addServer, type Server } from "../../kernel/net/public.js";
import { kernelOf, type ModSource } from "../../kernel/mods/index.js";
import type { HostOptions } from "../../kernel/mods/open-host.js";
import { indexedDbStore } from "../../kernel/store/public.js";
import type { UiElement } from "../../ui/tags.js";
import { Media } from "./media.js";
import { Overlay } from "./overlay.js";
import { pluginFor } from "./plugin.js";

export interface ModsOptions<World = unknown> extends HostOptions, ContentOptions, BundleOptions {
  /** Of the IndexedDB database that keeps installed mods and their data. Not needed with `store`. */
  name?: string;
  /** The mods that come with the game. They get what they ask for, unless `grant` says otherwise. */
  bundled?: readonly ModSource[];
  /** Adds further features before any mod loads. Its result is `world`. */
  setup?(host: Host): World | Promise<World>;
  /** The keys of the scenes that are the game itself. The host ticks while one of them runs. Any scene by default. */
  scenes?: readonly string[];
  /** False leaves out the button that opens the mod manager. */
  button?: boolean;
  /** Lets `modyard dev --serve` load mods into the page. For development only. */
  dev?: boolean;
}

/** A host with its one player, ready to be plugged into a Phaser game. */
export interface Mods<World = unknown> {
  /** For `plugins.global` in the game's config. Destroying that game closes the host. */
  readonly plugin: Phaser.Types.Core.PluginObjectItem;
  readonly host: Host;
  readonly content: Content;
  readonly manager: Manager;
  readonly server: Server;
  readonly client: Client;
  /** The id of the player at this page. */
  readonly player: string;
  /** The `<modyard-ui>` that lies over the canvas. The game may add elements to it. */
  readonly ui: UiElement;
  /** What `setup` returned. */
  readonly world: World;
  /** Shows the mod manager. The game's scenes are paused until it is closed. */
  openManager(): void;
  /** Resolves when Phaser's caches have the pictures and sounds of all mods that have loaded. */
  loaded(): Promise<void>;
}

const PLAYER = "player";

/** Only one tab can hold a database. A second still plays, and is told that it keeps nothing. */
async function openHost(name: string | undefined, options: HostOptions): Promise<[Host, kept: boolean]> {
  if (options.store) return [await createHost(options), true];
  if (!name) fail("bad-option", "createMods needs a name for the game's database, or a store.");
  try {
    return [await createHost({ ...options, store: indexedDbStore(name) }), true];
  } catch (error) {
    if (!(error instanceof ModyardError) || !/^store-(busy|unavailable)$/.test(error.code)) throw error;
    console.warn(`Mods and their data are not kept in this tab. ${error.message}`);
    return [await createHost(options), false];
  }
}

function contentOf(host: Host, options: ContentOptions): Content {
  const added = hostContentOf(host)?.content;
  const [misplaced] = Object.entries(options).find(([, value]) => value !== undefined) ?? [];
  if (added && misplaced) fail("bad-option", `setup calls addContent, so give ${misplaced} to that call.`);
  return added ?? addContent(host, options);
}

/** Makes a host with content and a mod manager, starts its mods, and decodes their pictures and sounds. */
export async function createMods<World = undefined>(options: ModsOptions<World>): Promise<Mods<World>> {
  const {
    name,
    bundled,
    setup,
    scenes,
    button = true,
    dev,
    grant = "all",
    order,
    disabled,
    ...rest
  } = options;
  const { tables, assets, replaceable, messages, defaultLanguage, ...hostOptions } = rest;
  const [[host, kept]] = await Promise.all([openHost(name, hostOptions), import("../../ui/index.js")]);
  try {
    const world = (await setup?.(host)) as World;
    const content = contentOf(host, { tables, assets, replaceable, messages, defaultLanguage });
    const server = addServer(host);
    const manager = addManager(host, { mayManage: (player) => player === PLAYER });
    const client = createClient(server.connect({ id: PLAYER, name: "Player" }));
    const media = new Media(content, (warning) => kernelOf(host).warn(warning));
    await manager.load(bundled, { grant, order, disabled });
    await Promise.all([client.ready, media.loaded()]);
    if (dev) (await import("../../features/dev-link/connect-dev.js")).connectDev(host);
    const overlay = new Overlay(client, { button, kept });
    return {
      plugin: pluginFor({ host, client, media, overlay, scenes }),
      ...{ host, content, manager, server, client, world, player: PLAYER, ui: overlay.ui },
      openManager: () => overlay.openManager(),
      loaded: () => media.loaded(),
    };
  } catch (error) {
    await host.close();
    throw error;
  }
}
