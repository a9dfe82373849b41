export const recordingsErrors = {
  "no-recording": "The mod is not being recorded, or has not started a script since that was asked for.",
  "bad-recording": "The file is not a recording, is damaged or too large, or was made by a newer Modyard.",
  "recording-full": "A warning: a recording has reached `recordingBytes`. It keeps what happened until then.",
} as const;
