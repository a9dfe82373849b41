import { AbortController, AbortSignal, CustomEvent, DOMException, Event, EventTarget } from "../events.js";

link.define({ AbortController, AbortSignal, CustomEvent, DOMException, Event, EventTarget });
