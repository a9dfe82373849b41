export { addChat, type Chat, type ChatClass, type ChatOptions, type ChatSendOptions } from "./add-chat.js";
export type { ChatText } from "./shape.js";
export { chatHooks } from "./hooks.js";
