export { serveWebSockets, type WebSocketOptions, type WebSocketService } from "./serve.js";
