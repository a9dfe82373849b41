/** Percent-encoding, with the sets of the URL Standard. Each also holds all that is not printable ASCII. */
export const SETS = {
  opaque: /[^ -~]+/g,
  fragment: /[^!-~]+|["<>`]/g,
  query: /[^!-~]+|["#<>]/g,
  specialQuery: /[^!-~]+|["#<>']/g,
  path: /[^!-~]+|["#<>?`{}]/g,
  userinfo: /[^!-~]+|["#<>?`{}/:;=@[\\\]^|]/g,
  form: /[^!-~]+|[^\w*.-]/g,
};

export function escaped(text: string, set: RegExp): string {
  return text.replace(set, (run) =>
    run.length === 1 && run < "\x80"
      ? `%${run.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`
      : encodeURIComponent(run.replace(/\p{Cs}/gu, "\ufffd")),
  );
}

const ONE_CHARACTER =
  /%[0-7][\da-f]|%[cd][\da-f](%[89ab][\da-f])?|%e[\da-f](%[89ab][\da-f]){0,2}|%f[0-4](%[89ab][\da-f]){0,3}|%[\da-f]{2}/gi;

/** What is not UTF-8 becomes the replacement character. */
export function unescaped(text: string): string {
  return text.replace(ONE_CHARACTER, (bytes) => {
    try {
      return decodeURIComponent(bytes);
    } catch {
      return "\ufffd";
    }
  });
}
