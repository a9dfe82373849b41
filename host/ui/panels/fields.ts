/** The controls that a player uses. */
import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import type { ControlView } from "../../client.js";
import { placed } from "./layout.js";
import type { Drawer, Scene } from "./scene.js";

const DEFAULT_LENGTH = 200;

const inputOf = (event: Event): HTMLInputElement => event.target as HTMLInputElement;

function labelled(control: ControlView, scene: Scene, input: TemplateResult): TemplateResult {
  return html`<div class="control labelled ${control.type}" ${placed(control)}>
    <label for=${scene.idOf(control)} class=${control.hideLabel ? "unseen" : ""}>${control.label}</label>
    ${input}
  </div>`;
}

/** It keeps the focus when it is disabled, as happens when pressing it uses something up. */
const button: Drawer = (control, scene) => {
  const icon = scene.imageOf(control);
  return html`<button
    id=${scene.idOf(control)}
    class="control ${control.look ?? ""}"
    aria-disabled=${control.disabled!}
    ${placed(control)}
    @click=${() => control.disabled || scene.use(control)}
  >
    ${icon ? html`<img src=${icon} alt="" />` : ""}${control.label}
  </button>`;
};

const checkbox: Drawer = (control, scene) =>
  labelled(
    control,
    scene,
    html`<input
      id=${scene.idOf(control)}
      type="checkbox"
      ?disabled=${control.disabled}
      .checked=${live(scene.valueOf(control) === true)}
      @change=${(event: Event) => scene.use(control, inputOf(event).checked)}
    />`,
  );

const slider: Drawer = (control, scene) => {
  const value = Number(scene.valueOf(control) ?? control.min);
  return labelled(
    control,
    scene,
    html`<span class="range"
      ><input
        id=${scene.idOf(control)}
        type="range"
        min=${control.min!}
        max=${control.max!}
        step=${control.step ?? 1}
        ?disabled=${control.disabled}
        .value=${live(String(value))}
        @input=${(event: Event) => scene.draft(control, inputOf(event).valueAsNumber)}
        @change=${(event: Event) => scene.use(control, inputOf(event).valueAsNumber)}
      /><span aria-hidden="true">${scene.words.number(value, { maximumFractionDigits: 6 })}</span></span
    >`,
  );
};

const choice: Drawer = (control, scene) => {
  const chosen = scene.valueOf(control);
  const known = control.options!.some(({ value }) => value === chosen);
  return labelled(
    control,
    scene,
    html`<select
      id=${scene.idOf(control)}
      class="field"
      ?disabled=${control.disabled}
      @change=${(event: Event) => scene.use(control, inputOf(event).value)}
    >
      ${known ? "" : html`<option disabled hidden .selected=${live(true)}></option>`}
      ${control.options!.map(({ value, label }) => html`<option value=${value} .selected=${live(value === chosen)}>${label}</option>`)}
    </select>`,
  );
};

const textField: Drawer = (control, scene) => {
  // A tab, or a mark of direction, comes along with what is pasted.
  const entered = (event: Event): string =>
    inputOf(event)
      .value.replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, " ")
      .replace(/[\u202a-\u202e\u2066-\u2069]/g, "");
  function onKey(event: KeyboardEvent): void {
    if (event.key !== "Enter" || event.isComposing) return;
    const text = entered(event);
    // The field first tells of its change, if there is one.
    setTimeout(() => void scene.submit(control, text));
  }
  return labelled(
    control,
    scene,
    html`<input
      id=${scene.idOf(control)}
      class="field"
      type="text"
      autocomplete="off"
      maxlength=${control.maxLength ?? DEFAULT_LENGTH}
      placeholder=${control.placeholder ?? nothing}
      aria-invalid=${scene.isRefused(control)}
      ?disabled=${control.disabled}
      .value=${live(String(scene.valueOf(control) ?? ""))}
      @input=${(event: Event) => (control.live ? scene.useSoon : scene.draft)(control, entered(event))}
      @change=${(event: Event) => scene.use(control, entered(event))}
      @keydown=${onKey}
    />`,
  );
};

/** While "1e" or "-" is being typed, the field's value is empty; so the draft is kept as text. */
const numberField: Drawer = (control, scene) =>
  labelled(
    control,
    scene,
    html`<input
      id=${scene.idOf(control)}
      class="field"
      type="number"
      min=${control.min ?? nothing}
      max=${control.max ?? nothing}
      step=${control.step ?? 1}
      aria-invalid=${scene.isRefused(control)}
      ?disabled=${control.disabled}
      .value=${live(String(scene.valueOf(control) ?? ""))}
      @input=${(event: Event) => scene.draft(control, inputOf(event).value)}
      @change=${(event: Event) => scene.use(control, inputOf(event).value && inputOf(event).valueAsNumber)}
    />`,
  );

export const FIELDS = { button, checkbox, slider, choice, textField, numberField };
