import { html, type TemplateResult } from "lit";
import type { ManagerClient, Upload } from "../../client.js";
import type { BaseElement } from "../base/element.js";
import { icon } from "../base/icons.js";
import { vars } from "../base/looks.js";
import { conflictNote, dependencyLine, faultNote, permissionList, suggestedGrant } from "./facts.js";

const PLACE = "#install";

/** Takes a zip from the player, shows what it asks for, and installs it with what they allow. */
export class Installer {
  #reading: { name: string; share: number } | undefined;
  #offer: { upload: Upload; ticked: string[]; installing: boolean } | undefined;
  #fileIsOver = false;

  constructor(
    private readonly element: BaseElement,
    private readonly manager: ManagerClient,
    private readonly signal: AbortSignal,
  ) {
    element.addEventListener("dragover", (event) => this.#onDrag(event), { signal });
    element.addEventListener("dragleave", (event) => this.#onDrag(event), { signal });
    element.addEventListener("drop", (event) => this.#onDrag(event), { signal });
    signal.addEventListener("abort", () => this.#discard());
  }

  draw(): TemplateResult {
    const { words } = this.element;
    const reading = this.#reading;
    const onChoose = (event: Event): void => {
      const field = event.target as HTMLInputElement;
      void this.#read([...field.files!]);
      // So that the same file, mended, can be chosen again.
      field.value = "";
    };
    return html`<div class="install">
      <label class="drop ${this.#fileIsOver ? "over" : ""}">
        <input class="unseen" type="file" accept=".zip,application/zip" @change=${onChoose} />
        ${icon("upload")}
        <span>
          <b>${reading ? words.say("mods.reading", { name: reading.name }) : words.say("mods.add")}</b>
          ${
            reading
              ? html`<span class="meter" ${vars({ share: reading.share })}></span>`
              : html`<span class="muted">${words.say("mods.drop")}</span>`
          }
        </span>
      </label>
      ${this.element.refusalAt(PLACE)} ${this.#offer && this.#review()}
    </div>`;
  }

  #onDrag(event: DragEvent): void {
    if (!this.manager.mayManage || !event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    this.#fileIsOver = event.type === "dragover";
    this.element.requestUpdate();
    if (event.type === "drop") void this.#read([...event.dataTransfer.files]);
  }

  async #read([file, ...more]: File[]): Promise<void> {
    const { element } = this;
    if (!file || this.#reading || this.#offer) return;
    if (more.length > 0) {
      const message = element.words.say("mods.oneFile");
      return void element.ask({ ok: false, reason: "bad-upload", message }, PLACE);
    }
    const onProgress = (share: number): void => {
      this.#reading = { name: file.name, share };
      element.requestUpdate();
    };
    onProgress(0);
    const reply = await this.manager.upload(file, onProgress);
    this.#reading = undefined;
    if (reply.ok) {
      const { upload } = reply;
      this.#offer = { upload, ticked: suggestedGrant(upload.review.permissions), installing: false };
    }
    if (this.signal.aborted) return this.#discard();
    await element.ask(reply, PLACE);
    await element.updateComplete;
    element.find<HTMLDialogElement>("dialog")?.showModal();
  }

  #review(): TemplateResult {
    const { words } = this.element;
    const { mods } = this.manager;
    const { upload, installing } = this.#offer!;
    const { name, id, version, replaces, description, dependencies, conflicts, warnings } = upload.review;
    return html`<dialog class="panel" part="panel" aria-labelledby="review" @close=${() => this.#discard()}>
      <div class="head"><h2 id="review">${words.say("mods.review", { name })}</h2></div>
      <div class="stack">
        <p class="muted">
          <code>${id} ${version}</code>
          ${replaces ? html`<span class="badge info">${words.say("mods.replaces", { version: replaces })}</span>` : ""}
        </p>
        ${description ? html`<p>${description}</p>` : ""} ${dependencyLine(words, dependencies, mods)}
        ${conflictNote(words, conflicts, mods)} ${warnings.map((fault) => faultNote(words, "warning", fault))}
        ${this.#permissions()}
      </div>
      <div class="buttons">
        <button @click=${() => this.#close()}>${words.say("cancel")}</button>
        <button class="primary" aria-disabled=${installing} @click=${() => this.#install()}>
          ${words.say("mods.install")}
        </button>
      </div>
    </dialog>`;
  }

  #permissions(): TemplateResult {
    const { words } = this.element;
    const offer = this.#offer!;
    const { permissions, replaces } = offer.upload.review;
    if (permissions.length === 0) return html`<p class="muted">${words.say("mods.asksNothing")}</p>`;
    const list = permissionList(words, {
      legend: words.say("mods.asks"),
      permissions,
      ticked: offer.ticked,
      marksNew: replaces !== undefined,
      onChange: (ticked) => {
        offer.ticked = ticked;
        this.element.requestUpdate();
      },
    });
    return html`${list}
      <p class="muted">${words.say("mods.mayDecline")}</p>`;
  }

  async #install(): Promise<void> {
    const offer = this.#offer;
    if (!offer || offer.installing) return;
    offer.installing = true;
    this.element.requestUpdate();
    await this.element.ask(offer.upload.install(offer.ticked), PLACE);
    if (this.#offer === offer) this.#close();
  }

  #close(): void {
    this.element.find<HTMLDialogElement>("dialog")?.close();
  }

  #discard(): void {
    if (!this.#offer?.installing) this.#offer?.upload.discard();
    this.#offer = undefined;
    this.element.requestUpdate();
  }
}
