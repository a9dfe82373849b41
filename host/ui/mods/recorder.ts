import { html, type TemplateResult } from "lit";
import { type Client, type RecordingsClient, recordingsOf } from "../../client.js";
import type { BaseElement } from "../base/element.js";

function offer(file: Uint8Array<ArrayBuffer>, name: string): void {
  const href = URL.createObjectURL(new Blob([file]));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** The buttons by which a player records a mod, where the game allows that. */
export class Recorder {
  readonly recordings: RecordingsClient;

  constructor(
    private readonly owner: BaseElement,
    client: Client,
  ) {
    this.recordings = recordingsOf(client);
  }

  draw(id: string): TemplateResult | undefined {
    const { owner, recordings } = this;
    const { words } = owner;
    if (!recordings.recorded) return undefined;
    if (!recordings.recorded.includes(id)) {
      const start = (): unknown => owner.ask(recordings.start(id), id);
      return html`<button title=${words.say("mods.recordHint")} @click=${start}>
        ${words.say("mods.record")}
      </button>`;
    }
    const download = async (): Promise<void> => {
      const reply = await recordings.download(id);
      if ((await owner.ask(reply, id)) && reply.ok) offer(reply.file, `${id}.modyard-recording`);
    };
    return html`<button @click=${() => owner.ask(recordings.discard(id), id)}>
        ${words.say("mods.discardRecording")}
      </button>
      <button @click=${download}>${words.say("mods.downloadRecording")}</button>`;
  }
}
