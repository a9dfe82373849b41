import { html, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { repeat } from "lit/directives/repeat.js";
import {
  type Client,
  type ManagerClient,
  managerOf,
  type ModDetails,
  type ModUsage,
  type ModView,
} from "../../client.js";
import { Drafts } from "../base/drafts.js";
import { BaseElement } from "../base/element.js";
import { icon } from "../base/icons.js";
import { conflictList, conflictsOf, conflictStyles } from "./conflicts.js";
import { vars } from "../base/looks.js";
import { conflictNote, dependencyLine, faultNote, permissionList, suggestedGrant } from "./facts.js";
import { Installer } from "./installer.js";
import { Recorder } from "./recorder.js";
import { modsStyles } from "./styles.js";

const TONES = {
  running: "success",
  stopped: "error",
  refused: "error",
  disabled: "neutral",
  "needs-grant": "warning",
} satisfies Record<ModDetails["state"], string>;

/** `<modyard-mods>` */
export class ModsElement extends BaseElement {
  static override styles = [BaseElement.styles, modsStyles, conflictStyles];

  #manager!: ManagerClient;
  #installer!: Installer;
  #recorder!: Recorder;
  #mods: readonly ModView[] = [];
  readonly #expanded = new Drafts<boolean>(this);
  readonly #enabled = new Drafts<boolean>(this);
  readonly #ticked = new Drafts<string[]>(this);
  readonly #removing = new Drafts<boolean>(this);

  protected override get refusalsFade(): boolean {
    return false;
  }

  protected override follow(client: Client, signal: AbortSignal): void {
    this.#manager = managerOf(client);
    this.#installer = new Installer(this, this.#manager, signal);
    this.#recorder = new Recorder(this, client);
    this.redrawOn(this.#recorder.recordings, signal);
    this.#ticked.clear();
    this.redrawOn(this.#manager, signal);
  }

  protected override draw(): TemplateResult | undefined {
    const { words } = this;
    const mods = (this.#mods = this.#manager.mods);
    if (mods.length === 0 && !this.#manager.mayManage) return undefined;
    const running = mods.filter(({ details }) => !details || details.state === "running").length;
    return html`<div class="panel" part="panel" role="group" aria-labelledby="title">
      <div class="head">
        <h2 id="title">${words.say("mods.title")}</h2>
        <span class="muted">${words.say("mods.summary", { running, count: mods.length })}</span>
      </div>
      ${this.#loading()}
      <ol>
        ${repeat(
          mods,
          ({ id }) => id,
          (mod) => this.#mod(mod),
        )}
      </ol>
      ${mods.length === 0 && !this.#manager.loading ? html`<p class="empty">${words.say("mods.none")}</p>` : ""}
      ${this.#manager.mayManage ? this.#installer.draw() : ""}
    </div>`;
  }

  #loading(): TemplateResult | undefined {
    const { loading } = this.#manager;
    if (!loading) return undefined;
    const { mod, done, total } = loading;
    const name = this.#mods.find(({ id }) => id === mod)?.name ?? mod;
    return html`<div class="loading" role="status">
      <span class="muted clipped"
        >${this.words.say("mods.loading", { name, number: done + 1, count: total })}</span
      >
      <span class="meter" ${vars({ share: (done + 0.5) / total })}></span>
    </div>`;
  }

  #mod(mod: ModView): TemplateResult {
    const { words } = this;
    const { id, name, version, details, usage } = mod;
    const state = details?.state ?? "running";
    const expanded = this.#expanded.get(id) ?? state === "needs-grant";
    const managed = details !== undefined && details.origin !== "fixed";
    const isEnabled = (other: string): unknown =>
      this.#mods.find((mod) => mod.id === other)?.details?.enabled;
    const conflicts = details?.conflicts.filter((other) => expanded || isEnabled(other)) ?? [];
    const clashes = conflictsOf(id, this.#manager.conflicts);
    const clashCount = words.say("mods.clashCount", { count: clashes.length });
    return html`<li class="mod ${state}" aria-label=${name}>
      <div class="line">
        ${managed ? html`<div class="order">${this.#mover(mod, -1)}${this.#mover(mod, 1)}</div>` : ""}
        <button class="summary" aria-expanded=${expanded} @click=${() => this.#expanded.set(id, !expanded)}>
          ${mod.icon ? html`<img class="picture" src=${mod.icon} alt="" />` : ""}
          <span class="about">
            <span class="title"
              ><b class="clipped">${name}</b> <span class="muted clipped">${version}</span></span
            >
            <span class="status">
              <span class="badge ${TONES[state]}">${words.say(`mods.${state}`)}</span>
              ${clashes.length > 0 ? html`<span class="badge warning">${clashCount}</span>` : ""}
              ${usage && this.#usage(usage)}
            </span>
          </span>
          ${icon(expanded ? "up" : "down")}
        </button>
        ${managed ? this.#switch(mod, details) : ""}
      </div>
      <div class="stack">
        ${details?.fault && faultNote(words, state === "running" ? "warning" : "error", details.fault)}
        ${conflictNote(words, conflicts, this.#mods)} ${this.refusalAt(id)}
        ${expanded ? this.#particulars(mod) : ""}
      </div>
    </li>`;
  }

  #usage({ fuelPerTick, memoryBytes }: ModUsage): TemplateResult {
    const { words } = this;

    return html`<span class="figure"
        >${icon("fuel")}${words.say("mods.fuel", { fuel: words.brief(fuelPerTick) })}</span
      >
      <span class="figure"
        >${icon("memory")}${words.say("mods.memory", { size: words.size(memoryBytes) })}</span
      >`;
  }

  #switch({ id, name }: ModView, { enabled }: ModDetails): TemplateResult {
    const shown = this.#enabled.get(id) ?? enabled;
    return html`<input
      type="checkbox"
      role="switch"
      aria-label=${this.words.say("mods.enable", { name })}
      .checked=${live(shown)}
      @change=${() => this.#enabled.during(id, !shown, this.ask(this.#manager.enable(id, !shown), id))}
    />`;
  }

  #mover({ id, name }: ModView, step: -1 | 1): TemplateResult {
    const ids = this.#mods.filter(({ details }) => details?.origin !== "fixed").map((mod) => mod.id);
    const neighbour = ids[ids.indexOf(id) + step];
    const move = async ({ currentTarget }: Event): Promise<void> => {
      if (neighbour === undefined) return;
      const order = ids.map((other) => (other === id ? neighbour : other === neighbour ? id : other));
      await this.ask(this.#manager.order(order), id);
      await this.updateComplete;
      // An element loses the focus when it is moved.
      if (document.activeElement === document.body) (currentTarget as HTMLElement).focus();
    };
    const label = this.words.say(step < 0 ? "mods.earlier" : "mods.later", { name });
    return html`<button
      class="plain"
      aria-label=${label}
      title=${label}
      aria-disabled=${!neighbour}
      @click=${move}
    >
      ${icon(step < 0 ? "arrowUp" : "arrowDown")}
    </button>`;
  }

  #particulars({ id, description, details, settings }: ModView): TemplateResult {
    const { words } = this;
    const form = html`<div>
      <h3 class="caption">${words.say("settings.title")}</h3>
      <modyard-settings .mod=${id}></modyard-settings>
    </div>`;
    return html`${description ? html`<p>${description}</p>` : ""}
    ${conflictList(words, conflictsOf(id, this.#manager.conflicts), this.#mods)}
    ${details && dependencyLine(words, details.dependencies, this.#mods)}
    ${details?.warnings.map((fault) => faultNote(words, "warning", fault))} ${settings.length > 0 ? form : ""}
    ${details?.permissions.length ? this.#permissions(id, details) : ""}
    ${details && details.origin !== "fixed" ? this.#buttons(id, details) : ""}`;
  }

  #permissions(id: string, { permissions, origin }: ModDetails): TemplateResult {
    return permissionList(this.words, {
      legend: this.words.say("mods.permissions"),
      permissions,
      ticked: this.#ticked.get(id) ?? suggestedGrant(permissions),
      marksNew: true,
      onChange: origin === "fixed" ? undefined : (ticked) => this.#ticked.set(id, ticked),
    });
  }

  #buttons(id: string, { permissions, origin, enabled }: ModDetails): TemplateResult {
    const { words } = this;
    const ticked = this.#ticked.get(id) ?? suggestedGrant(permissions);
    const undecided = permissions.some(({ name, granted }) => granted !== ticked.includes(name));
    const grant = (): unknown => {
      this.#expanded.set(id, true);
      return this.#ticked.during(id, ticked, this.ask(this.#manager.grant(id, ticked), id));
    };
    const restart = (): unknown => this.ask(this.#manager.restart(id), id);
    return html`<div class="buttons">
      ${origin === "installed" ? this.#removeButton(id) : ""} ${enabled ? this.#recorder.draw(id) : ""}
      ${enabled ? html`<button @click=${restart}>${words.say("mods.restart")}</button>` : ""}
      ${undecided ? html`<button class="primary" @click=${grant}>${words.say("mods.grant")}</button>` : ""}
    </div>`;
  }

  /** It asks once more, since the zip may be gone. */
  #removeButton(id: string): TemplateResult {
    const sure = this.#removing.get(id);
    const remove = (): void => {
      this.#removing.set(id, !sure);
      if (sure) void this.ask(this.#manager.remove(id), id);
    };
    return html`<button class="danger" @click=${remove} @blur=${() => sure && this.#removing.drop(id)}>
      ${this.words.say(sure ? "mods.confirmRemove" : "mods.remove")}
    </button>`;
  }
}
