/** Expressions whose value in a mod must be what Node gives. Each function runs in both, so it may use nothing from outside. */
export const CASES = {
  "numbers in each locale": (locales: string[]) =>
    locales.flatMap((locale) => [
      ...[0, -0, 7, 1234, -1234.5678, 1234567.5, 0.0004, 0.9995, 1e21, 12345678901234567890n, Infinity].map(
        (n) => n.toLocaleString(locale),
      ),
      (-0.256).toLocaleString(locale, { style: "percent" }),
    ]),

  "structuredClone of errors, views and boxes": () => {
    const bytes = Uint8Array.of(1, 2, 3, 4);
    const { error, view, box } = structuredClone({
      error: new RangeError("far", { cause: [1] }),
      view: new DataView(bytes.buffer, 1, 2),
      box: Object(5),
    });
    bytes.fill(0);
    return [
      error instanceof RangeError,
      error.message,
      error.cause,
      view.getUint16(0),
      view.byteLength,
      box + 1,
    ];
  },

  "Error.captureStackTrace": () =>
    [{}, new Error("own")].map((target) => (Error.captureStackTrace(target), typeof target.stack)),

  "the methods of console": () =>
    ["groupCollapsed", "timeLog", "countReset", "clear", "dirxml"].map((name) => typeof console[name]),

  "numbers with options": () =>
    [
      undefined,
      { maximumFractionDigits: 0 },
      { minimumFractionDigits: 2, maximumFractionDigits: 2 },
      { minimumFractionDigits: 5 },
      { maximumSignificantDigits: 3 },
      { minimumSignificantDigits: 4 },
      { minimumIntegerDigits: 2, useGrouping: false },
      { style: "currency", currency: "USD" },
      { style: "currency", currency: "JPY" },
      { style: "currency", currency: "eur", maximumFractionDigits: 0 },
      { style: "percent", maximumFractionDigits: 1 },
      { notation: "compact" },
      { notation: "compact", maximumFractionDigits: 1 },
      { signDisplay: "always" },
      { signDisplay: "exceptZero" },
    ].map((options) =>
      [0, 0.05, -0.00012, 1.005, 2.5, -99.95, 999.9, 1234, 15500, 999999, 1.5e9, 7e15].map((n) =>
        n.toLocaleString("en-US", options),
      ),
    ),

  money: () =>
    "de-DE EUR,fr-FR EUR,en-GB GBP,pt-BR BRL,nl-NL EUR,ja-JP JPY,sv-SE SEK,tr-TR TRY,en-IN INR,de-DE USD"
      .split(",")
      .map((pair) =>
        (-1234567.5).toLocaleString(pair.split(" ")[0], { style: "currency", currency: pair.split(" ")[1] }),
      ),

  "dates in each locale": (locales: string[]) =>
    locales.flatMap((locale) =>
      [new Date(0), new Date(Date.UTC(2033, 3, 5, 16, 7, 8))].flatMap((date) => [
        date.toLocaleString(locale, { timeZone: "UTC" }),
        date.toLocaleDateString(locale, { timeZone: "UTC" }),
        date.toLocaleTimeString(locale, { timeZone: "UTC", hour: "2-digit", minute: "2-digit" }),
      ]),
    ),

  "dates with options": () =>
    [
      { weekday: "long", year: "numeric", month: "long", day: "numeric" },
      { month: "short", day: "numeric" },
      { month: "long", year: "numeric" },
      { weekday: "short" },
      { weekday: "short", hour: "numeric" },
      { year: "2-digit", month: "2-digit", day: "2-digit" },
      { hour12: false },
      { minute: "2-digit", second: "2-digit" },
      { dateStyle: "medium", timeStyle: "short" },
      { dateStyle: "full", timeStyle: "medium" },
      { dateStyle: "short" },
    ].map((options) =>
      new Date(Date.UTC(2033, 3, 5, 6, 7, 8)).toLocaleString("en-US", { ...options, timeZone: "UTC" }),
    ),

  "lists and letter case": () => [
    [1234.5, null, "a"].toLocaleString("de"),
    new Float32Array([1234]).toLocaleString("en"),
    "Iiİı".toLocaleLowerCase("tr"),
    "Iiı".toLocaleUpperCase("tr"),
    "Iiß".toLocaleUpperCase("en"),
  ],

  order: (locales: string[]) => {
    const words =
      `a A á Á ä å æ ab Ab aB b c č ch cz d e é E\u0301 è ê f h ı i I İ ł l m n ñ nz o ö ø œ oz ß ss st z Z ž _a -a 1 10 2 a1 a-b a_b a.b
      côte coté cote côté résumé Resume resume é1 Émile Zoë ёж еж жук Яр и й ια Άλφα βήτα 😀 $ +`
        .split(/\s+/)
        .concat("", " a", "a b");
    const options = [
      { numeric: true },
      { sensitivity: "base" },
      { sensitivity: "accent" },
      { caseFirst: "upper" },
      { ignorePunctuation: true },
    ];
    const latin = words.filter((word) => !/[а-яёα-ω]/i.test(word));
    const common = latin.filter((word) => !/[æøœöä]/.test(word));
    return [
      words.toSorted((a, b) => a.localeCompare(b, "en")),
      ...locales
        .filter((locale) => locale !== "zh")
        .concat("el")
        .map(
          (locale) =>
            (/^(sv|fi|da|nb)/.test(locale)
              ? [...common, "aa", ..."åäöæøüy"]
              : /^(ru|uk|el)/.test(locale)
                ? words
                : latin
            )
              .toSorted((a, b) => a.localeCompare(b, locale))
              .join(" ") + locale,
        ),
      ...options.map((given) => latin.toSorted((a, b) => a.localeCompare(b, "en", given))),
    ];
  },

  URLs: () =>
    [
      ...[
        "https://User:p@ss@EXAMPLE.com:443/a/./b/../c d?x=1 2&y='é'#h `",
        "http:\\\\a\\b",
        "http://a:80",
        "http://a:99999",
        "http://",
        "nope",
        " \thttp://a/\n",
      ],
      ...[
        "http://0x7f.1/",
        "http://1.2.3.4.5",
        "http://256.1.1.1",
        "http://[0:0:1:0:0:0:0:1]:8/",
        "http://[::ffff:1.2.3.4]",
        "http://[1::2::3]",
        "http://a b/",
      ],
      ...[
        "https://bücher.example/ü",
        "http://日本語.jp",
        "http://%41.com/%2e%2E/x/%2e",
        "mailto:a@b.c?subject=x y",
        "data:text/plain,a b",
        "game://Host/a/../b",
        "game:/a//b",
        "game://",
      ],
      ...[
        "file:///c:/a/../..",
        "file://localhost/a",
        "blob:https://a.b/1",
        "ws://a:80/?",
        "../x",
        "//other/p",
        "?q",
        "#f",
        "",
        "/r/../s/",
        "https:rel",
        "http:abs",
      ],
    ].flatMap((text) =>
      [undefined, "https://base.example/one/two?z#y", "mailto:x"].map((base) => {
        if (!URL.canParse(text, base)) return `${text} is none`;
        const { href, origin, host, pathname, search, hash, username, password } = new URL(text, base);
        return [href, origin, host, pathname, search, hash, username, password].join(" ");
      }),
    ),

  "changing a URL": () => {
    const url = new URL("http://a.example:81/p?b=2&a=1&a=%FF+é#h");
    const { searchParams } = url;
    const steps = Object.entries({
      protocol: "https",
      port: "443",
      hostname: "B.example",
      host: "c.example:8",
      pathname: "x y/../z?",
      username: "u@",
      password: "p",
      hash: "#n",
    });
    const seen = steps.map(([key, value]) => Object.assign(url, { [key]: value }).href);
    searchParams.append("c d", "&=~*");
    searchParams.set("b", "3");
    searchParams.sort();
    seen.push(url.href, ...searchParams.getAll("a"));
    url.search = "k=v";
    return [
      seen,
      [...searchParams],
      JSON.stringify(url),
      String(new URLSearchParams({ a: "1" })),
      String(new URLSearchParams(new Map([["a", "b c"]]))),
    ];
  },

  events: () => {
    const seen = [];
    const [target, controller] = [new EventTarget(), new AbortController()];
    const note = (event) => seen.push(event.detail ?? event.type, event.target === target);
    target.addEventListener("a", note);
    target.addEventListener("a", note);
    target.addEventListener("a", { handleEvent: (event) => event.preventDefault() }, { once: true });
    target.addEventListener("a", (event) => event.stopImmediatePropagation(), { signal: controller.signal });
    target.addEventListener("a", () => seen.push("last"));
    seen.push(target.dispatchEvent(new CustomEvent("a", { detail: 5, cancelable: true })));
    const either = AbortSignal.any([controller.signal]);
    controller.signal.onabort = note;
    controller.abort();
    target.removeEventListener("a", note);
    seen.push(target.dispatchEvent(new Event("a", { cancelable: true })));
    return [
      seen,
      either.aborted,
      either.reason.name,
      either.reason instanceof Error,
      AbortSignal.abort(3).reason,
    ];
  },
};

export const LOCALES =
  "en en-GB en-AU en-CA en-IN de fr es es-MX it pt pt-PT nl pl cs ru uk tr sv da nb fi ja zh de-DE".split(
    " ",
  );
