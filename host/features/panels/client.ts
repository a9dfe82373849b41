import type { Client, ClientChannel, Reply } from "../../kernel/net/index.js";
import { type ControlProps, type ControlValue, PANELS_CHANNEL, type PanelsShape } from "./shape.js";

export type { ControlValue };

/** A control to draw. Draw every string as text; colours, fonts and images are safe as given. */
export interface ControlView extends ControlProps {
  /** The same for as long as it is the same control. */
  readonly id: number;
  readonly children: readonly ControlView[];
}

export interface PanelView {
  /** Another each time that it is opened. */
  readonly serial: number;
  readonly revision: number;
  /** The id that its author gave it. */
  readonly id: string;
  /** Absent for the game's own. Always show it. */
  readonly mod?: string | undefined;
  /** Of the type "panel". */
  readonly root: ControlView;
}

/** A player's panels, for a page to draw. */
export interface PanelsClient {
  /** Oldest first. A panel is the same object until it changes. */
  readonly open: readonly PanelView[];
  /** Called when the host changes anything. Gives the function that stops listening. */
  subscribe(listener: () => void): () => void;
  /** Presses a button, or gives another control a value. */
  use(panel: PanelView, control: ControlView, value?: ControlValue): Promise<Reply>;
  /** Presses Enter in a text field. */
  submit(panel: PanelView, control: ControlView, text: string): Promise<Reply>;
  close(panel: PanelView): Promise<Reply>;
}

type Wire = ClientChannel<PanelsShape>;

/** Groups are replaced by their children. What is in a disabled control is disabled. */
function viewsOf(channel: Wire, serial: number, id: number, locked: boolean): ControlView[] {
  const state = channel.get(`${serial}.${id}`);
  if (!state) return [];
  const disabled = locked || state.disabled === true;
  const children = state.children?.flatMap((child) => viewsOf(channel, serial, child, disabled)) ?? [];
  const image = typeof state.image === "number" ? channel.get(`${serial}:i${state.image}`) : state.image;
  return state.type === "group" ? children : [{ ...state, id, disabled, image, children }];
}

function createModel(channel: Wire): PanelsClient {
  const panels = new Map<number, PanelView>();
  const stale = new Set<number>();
  const mark = (keys: Iterable<string>): void => {
    for (const key of keys) stale.add(parseInt(key));
  };
  mark(channel.state.keys());
  channel.subscribe(mark);
  let open: PanelView[] = [];
  const use = (
    { serial, revision }: PanelView,
    { id }: ControlView,
    value?: ControlValue,
    submit?: true,
  ): Promise<Reply> => channel.request("use", { panel: serial, control: id, revision, value, submit });
  return {
    get open() {
      if (stale.size === 0) return open;
      for (const serial of stale) {
        const head = channel.get(`${serial}`);
        const [root] = head ? viewsOf(channel, serial, head.root, false) : [];
        if (head && root)
          panels.set(serial, { ...head, serial, root, revision: channel.get(`${serial}:r`)! });
        else panels.delete(serial);
      }
      stale.clear();
      return (open = [...panels.values()].sort((a, b) => a.serial - b.serial));
    },
    subscribe: (listener) => channel.subscribe(() => listener()),
    use: (panel, control, value) => use(panel, control, value),
    submit: (panel, control, text) => use(panel, control, text, true),
    close: ({ serial }) => channel.request("close", serial),
  };
}

const models = new WeakMap<Client, PanelsClient>();

export function panelsOf(client: Client): PanelsClient {
  if (!models.has(client)) models.set(client, createModel(client.channel<PanelsShape>(PANELS_CHANNEL)));
  return models.get(client)!;
}
