/** The page of `npm run demo:server`: a client, and no host. */
import { createClient, webSocketTransport } from "modyard/client";
import { byId } from "./dom.js";
import { showGame } from "./game-page.js";

function browserSecret(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  const fresh = [...bytes].map((byte) => byte.toString(16).padStart(2, "0")).join("");
  const secret = localStorage.getItem("modyard-secret") ?? fresh;
  localStorage.setItem("modyard-secret", secret);
  return secret;
}

/** The manager's key leaves the address bar, so that sharing the page's link does not share it. */
function takeManagerKey(): boolean {
  const key = new URLSearchParams(location.hash.slice(1)).get("key");
  if (!key) return false;
  sessionStorage.setItem("modyard-key", key);
  history.replaceState(null, "", location.pathname);
  return true;
}

function askName(): Promise<string> {
  const [form, field] = [byId<HTMLFormElement>("join"), byId<HTMLInputElement>("name")];
  byId("notice-title").textContent = "Join the mine";
  byId("notice-text").textContent = "Use the same name next time to find your pack as you left it.";
  form.hidden = false;
  field.focus();
  return new Promise((resolve) => {
    form.onsubmit = (event) => {
      event.preventDefault();
      form.hidden = true;
      resolve(field.value.trim());
    };
  });
}

takeManagerKey();
addEventListener("hashchange", () => takeManagerKey() && location.reload());
const name = sessionStorage.getItem("modyard-name") ?? (await askName());
sessionStorage.setItem("modyard-name", name);

const address = new URL(".", location.href.replace(/^http/, "ws"));
const key = sessionStorage.getItem("modyard-key") ?? "";
address.search = String(new URLSearchParams({ name, secret: browserSecret(), key }));
await showGame(createClient(webSocketTransport(address)));
