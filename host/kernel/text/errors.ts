export const textErrors = {
  "file-not-found": "There is no file at this path.",
  "not-a-file": "The path names a folder, where a file is needed.",
  "file-too-large": "The file is larger than the limit for its kind.",
  "file-unreadable": "The system refused to read the file.",
  "guessed-encoding": "A warning: the file is not Unicode, and was read as Windows-1252. Save it as UTF-8.",
  "bad-json": "The file is not JSON, even allowing for comments and trailing commas.",
  "nested-too-deep": "The file's objects and lists are nested past the limit.",
  "duplicate-key": "A warning: an object has the same key twice. The last one wins.",
  "missing-field": "A required field is absent.",
  "unknown-field": "The field is not one that the format has. Check its spelling.",
  "wrong-type": "The field holds another kind of value than it should.",
  "invalid-value": "The field's value is out of range, or not one of those allowed.",
} as const;
