export const chatErrors = {
  "unknown-chat-class": "No chat class has this id.",
  "empty-message": "A chat message has no text.",
  "message-too-long": "A chat message is longer than `chatChars`.",
  "player-dead": "The player is dead, and this is for the living.",
  "cannot-say": "The chat class, or a hook, refused the message.",
  "ambiguous-player": "Several players answer to this name.",
} as const;
