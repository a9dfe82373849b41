import { css, html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { repeat } from "lit/directives/repeat.js";
import {
  type Client,
  type ManagerClient,
  managerOf,
  type SettingField,
  type SettingValue,
} from "../../client.js";
import { Drafts } from "../base/drafts.js";
import { BaseElement } from "../base/element.js";
import { iconButton, note } from "../base/icons.js";

/** What a control needs. `shown` is what the player has entered, or else the setting's value. */
interface Control {
  field: SettingField;
  id: string;
  shown: string;
  invalid: boolean;
  nameOf(choice: string): string;
  onInput(event: Event): void;
  onChange(event: Event): void;
}

const SLIDER_STEPS = 100;

function toggle({ id, shown, onChange }: Control): TemplateResult {
  return html`<input
    id=${id}
    type="checkbox"
    role="switch"
    .checked=${live(shown === "true")}
    @change=${onChange}
  />`;
}

function choice({ field, id, shown, nameOf, onChange }: Control): TemplateResult {
  return html`<select id=${id} class="field" @change=${onChange}>
    ${field.choices?.map((name) => html`<option value=${name} .selected=${live(name === shown)}>${nameOf(name)}</option>`)}
  </select>`;
}

function text({ field, id, shown, invalid, onInput, onChange }: Control): TemplateResult {
  return html`<input
    id=${id}
    class="field"
    type="text"
    maxlength=${field.maxLength ?? nothing}
    aria-invalid=${invalid}
    .value=${live(shown)}
    @input=${onInput}
    @change=${onChange}
  />`;
}

function slider({ field: { type, label, min, max }, shown, onInput, onChange }: Control): unknown {
  if (min === undefined || max === undefined || min === max) return undefined;
  const step = type === "integer" ? 1 : 10 ** Math.floor(Math.log10((max - min) / SLIDER_STEPS));
  return html`<input
    type="range"
    aria-label=${label}
    min=${min}
    max=${max}
    step=${step}
    .value=${live(shown)}
    @input=${onInput}
    @change=${onChange}
  />`;
}

function number(control: Control): TemplateResult {
  const { field, id, shown, invalid, onInput, onChange } = control;
  return html`${slider(control)}
    <input
      id=${id}
      class="field"
      type="number"
      min=${field.min ?? nothing}
      max=${field.max ?? nothing}
      step=${field.type === "integer" ? 1 : "any"}
      aria-invalid=${invalid}
      .value=${live(shown)}
      @input=${onInput}
      @change=${onChange}
    />`;
}

/** An empty field is sent as it is, for the host to say what it expects. */
const toNumber = (entered: string): SettingValue => (entered === "" ? entered : Number(entered));

const TYPES = {
  boolean: { draw: toggle, parse: (entered: string) => entered === "true", typed: false },
  choice: { draw: choice, parse: String, typed: false },
  string: { draw: text, parse: String, typed: true },
  integer: { draw: number, parse: toNumber, typed: true },
  number: { draw: number, parse: toNumber, typed: true },
};

function enteredIn(event: Event): string {
  const { type, checked, value } = event.target as HTMLInputElement;
  return type === "checkbox" ? String(checked) : value;
}

/** `<modyard-settings>`: a form made from a mod's manifest. Each change is saved at once. */
export class SettingsElement extends BaseElement {
  static override properties = { mod: {} };
  static override styles = [
    BaseElement.styles,
    css`
      .panel {
        padding: 0.3em 0.85em;
      }
      .setting {
        display: flex;
        flex-wrap: wrap;
        align-items: center;
        gap: 0.3em 0.8em;
        padding: 0.45em 0;
      }
      .setting + .setting {
        border-top: 1px solid var(--line);
      }
      .what {
        flex: 1 1 9em;
      }
      .control {
        display: flex;
        flex: 0 1 auto;
        align-items: center;
        gap: 0.5em;
        min-width: 0;
        min-height: var(--control);
        margin-inline-start: auto;
      }
      select,
      [type="text"] {
        width: 11em;
      }
      [type="range"] {
        width: 6em;
      }
      .setting > .note,
      .refusal {
        flex: 1 0 100%;
      }
      .refusal:not([data-shown]) {
        position: absolute;
      }
    `,
  ];

  declare mod: string | undefined;

  readonly #drafts = new Drafts<string>(this);
  #manager!: ManagerClient;

  protected override get refusalsFade(): boolean {
    return false;
  }

  protected override follow(client: Client, signal: AbortSignal): void {
    this.#manager = managerOf(client);
    this.#drafts.clear();
    this.redrawOn(this.#manager, signal);
  }

  protected override draw(): TemplateResult | undefined {
    const mod = this.#manager.mods.find(({ id }) => id === this.mod);
    if (!mod?.settings.length) return undefined;
    return html`<div class="panel" part="panel" role="group" aria-label=${this.words.say("settings.title")}>
      ${repeat(
        mod.settings,
        ({ key }) => `${mod.id}/${key}`,
        (field) => this.#setting(mod.id, field),
      )}
    </div>`;
  }

  #setting(mod: string, field: SettingField): TemplateResult {
    const { words } = this;
    const id = `${mod}/${field.key}`;
    const draft = this.#drafts.get(id);
    const control = TYPES[field.type].draw({
      field,
      id,
      shown: draft ?? String(field.value),
      invalid: this.isRefused(id),
      nameOf: (name) => words.message(`${mod}:settings.${field.key}.${name}`) ?? name,
      onInput: (event) => this.#drafts.set(id, enteredIn(event)),
      onChange: (event) => this.#save(mod, field, enteredIn(event)),
    });
    const reset = (): void => {
      this.#drafts.drop(id);
      this.shadowRoot!.getElementById(id)!.focus();
      void this.ask(this.#manager.resetSetting(mod, field.key), id);
    };
    const changed = field.value !== field.default || field.problem !== undefined || this.isRefused(id);
    return html`<div class="setting">
      <div class="what">
        <label for=${id}>${field.label}</label>
        ${field.scope === "player" ? html`<span class="badge neutral">${words.say("settings.player")}</span>` : ""}
        ${field.description ? html`<p class="muted">${field.description}</p>` : ""}
      </div>
      <div class="control">
        ${changed ? iconButton("reset", words.say("resetNamed", { name: field.label }), reset) : ""}
        ${control}
      </div>
      ${field.problem ? note("warning", field.problem) : ""} ${this.refusalAt(id)}
    </div>`;
  }

  /** Typed text that is refused stays, to be corrected. */
  async #save(mod: string, { key, type }: SettingField, entered: string): Promise<void> {
    const id = `${mod}/${key}`;
    const { parse, typed } = TYPES[type];
    this.#drafts.set(id, entered);
    const saved = await this.ask(this.#manager.setSetting(mod, key, parse(entered)), id);
    if ((saved || !typed) && this.#drafts.get(id) === entered) this.#drafts.drop(id);
  }
}
