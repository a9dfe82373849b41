import { type Client, type ClientChannel, type ManagerClient, managerOf, type ModView } from "modyard/client";
import type { Problem, WorkshopShape } from "../protocol.js";
import { CodeView } from "./code-view.js";
import { byId, make } from "./dom.js";

/** How long typing must pause before the mod is reloaded. */
const PAUSE_MS = 500;

interface OpenFile {
  mod: string;
  file: string;
  /** As the host has it. */
  saved: string;
  /** What has been typed, until the host takes it. */
  draft?: string;
  problems: Problem[];
  reloaded?: boolean;
}

type Status = [tone: "good" | "bad" | "", text: string];

const isManifest = (file: string): boolean => file.toLowerCase() === "mod.json";

/** Edits the files of any mod, and has the host reload it after each pause in typing. */
export class Editor {
  private readonly workshop: ClientChannel<WorkshopShape>;
  private readonly manager: ManagerClient;
  private readonly code = new CodeView(byId("code"), (text) => this.edited(text));
  private readonly chooser = byId<HTMLSelectElement>("edited-mod");
  /** Drafts that the host has refused outlast a look at another file. */
  private readonly files = new Map<string, OpenFile>();
  private current: OpenFile | undefined;
  private wanted: { mod: string; path?: string } | undefined;
  private isBundled = false;
  private listed = "";
  private edition = "";
  private timer = 0;

  constructor(client: Client) {
    this.workshop = client.channel("workshop");
    this.manager = managerOf(client);
    this.chooser.onchange = () => this.open(this.chooser.value);
    // A zip of the same version, or another manager, may have changed the file.
    byId("code").addEventListener("pointerenter", () => this.refresh());
    byId("revert").onclick = () => this.revert();
    this.manager.subscribe(() => this.follow());
    this.follow();
  }

  /** Without `path`, the file is the mod's first that is not its manifest. */
  async open(mod: string, path?: string): Promise<void> {
    const wanted = (this.wanted = { mod, path });
    await this.save();
    const reply = await this.workshop.request("open", { mod });
    if (wanted !== this.wanted) return;
    if (!reply.ok) return this.say(["bad", reply.message ?? reply.reason]);
    const files = reply.files.sort(([a], [b]) => Number(isManifest(a)) - Number(isManifest(b)));
    const [file, saved] = files.find(([name]) => name === path) ?? files[0] ?? [];
    if (file === undefined || saved === undefined) return this.say(["bad", "It has no file to edit here."]);

    const opened = this.files.get(`${mod}/${file}`) ?? { mod, file, saved, problems: [] };
    this.files.set(`${mod}/${file}`, opened);
    const isReplaced = opened.saved !== saved && opened.draft === undefined;
    if (isReplaced) opened.problems = [];
    opened.saved = saved;
    if (isReplaced || opened !== this.current) this.code.show(file, opened.draft ?? saved);
    [this.current, this.isBundled, this.chooser.value] = [opened, reply.bundled, mod];
    this.drawTabs(
      mod,
      files.map(([path]) => path),
    );
    this.draw();
  }

  async reveal(mod: string): Promise<void> {
    await this.open(mod);
    byId("editor").scrollIntoView({ block: "nearest" });
    this.code.focus();
  }

  private get mod(): ModView | undefined {
    return this.manager.mods.find(({ id }) => id === this.current?.mod);
  }

  private refresh(): void {
    const { mods } = this.manager;
    const mod = mods.find(({ id }) => id === this.wanted?.mod) ?? mods[0];
    if (mod) void this.open(mod.id, this.wanted?.path);
  }

  /** Mods also change from the mod list: they come, go, and are replaced by zips. */
  private follow(): void {
    const { mods, mayManage } = this.manager;
    if (!mayManage) return;
    const listed = JSON.stringify(mods.map(({ id, name }) => [id, name]));
    if (listed !== this.listed) {
      this.chooser.replaceChildren(
        ...mods.map(({ id, name }) => new Option(name, id, false, id === this.current?.mod)),
      );
    }
    const edition = JSON.stringify(mods.map(({ id, version, details }) => [id, version, details?.origin]));
    if (edition !== this.edition) this.refresh();
    [this.listed, this.edition] = [listed, edition];
    this.draw();
  }

  private edited(text: string): void {
    Object.assign(this.current!, { draft: text, problems: [] });
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => this.save(), PAUSE_MS);
    this.draw();
  }

  private async save(): Promise<void> {
    const open = this.current;
    if (!this.timer || open?.draft === undefined) return;
    clearTimeout(this.timer);
    this.timer = 0;
    const { mod, file, draft: text } = open;
    const reply = await this.workshop.request("save", { mod, file, text });
    if (reply.ok && reply.applied) Object.assign(open, { saved: text, reloaded: true });
    if (open.draft !== text) return;
    if (reply.ok && reply.applied) open.draft = undefined;
    open.problems = reply.ok
      ? reply.problems
      : [{ severity: "error", code: reply.reason, message: reply.message ?? reply.reason }];
    this.draw();
  }

  private async revert(): Promise<void> {
    const { mod, file } = this.current!;
    for (const [key, open] of this.files) if (open.mod === mod) this.files.delete(key);
    this.current!.draft = undefined;
    if (this.mod?.details?.origin === "installed") await this.manager.remove(mod);
    await this.open(mod, file);
  }

  private drawTabs(mod: string, paths: readonly string[]): void {
    const tabs = byId("files");
    const hadFocus = tabs.contains(document.activeElement);
    const tab = (path: string): HTMLElement =>
      make(
        "button",
        { ariaPressed: String(path === this.current?.file), onclick: () => this.open(mod, path) },
        path,
      );
    tabs.replaceChildren(...paths.map(tab));
    if (hadFocus) tabs.querySelector<HTMLElement>("[aria-pressed=true]")?.focus();
  }

  private draw(): void {
    const { current, mod } = this;
    if (!current || !mod?.details) return;
    const { fault, origin } = mod.details;
    // A fault of the running version has no line in a draft.
    const live: Problem[] = fault && current.draft === undefined ? [{ ...fault, severity: "error" }] : [];
    const problems = [...live, ...current.problems];
    this.code.mark(problems.filter(({ file, line }) => line && file === current.file));
    this.say(statusOf(current, mod, problems));
    byId("revert").hidden = !this.isBundled || (origin !== "installed" && current.draft === undefined);
  }

  private say([tone, text]: Status): void {
    const status = byId("editor-status");
    status.dataset.tone = tone;
    if (status.textContent !== text) status.textContent = text;
  }
}

function statusOf({ draft, reloaded }: OpenFile, { details }: ModView, problems: readonly Problem[]): Status {
  const isRunning = details?.state === "running";
  const problem = problems.find(({ severity }) => severity === "error") ?? problems[0];
  if (problem) {
    const place = problem.line ? `${problem.file}:${problem.line}: ` : "";
    const outcome = draft !== undefined && isRunning ? " · The last good version runs on." : "";
    return [problem.severity === "error" ? "bad" : "", place + problem.message + outcome];
  }
  if (draft !== undefined) return ["", "Editing…"];
  if (!isRunning) return ["", "This mod is not running. Switch it on in the mod list."];
  return ["good", reloaded ? "Reloaded, and running." : "Running. Edits take effect as you type."];
}
