import {
  cannot,
  checkOptions,
  type Conventions,
  conventionsOf,
  type Locales,
  type Options,
} from "./conventions.js";

const MONTHS = "January February March April May June July August September October November December".split(
  " ",
);
const DAYS = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");
const DATE_PARTS = ["weekday", "year", "month", "day"];
const TIME_PARTS = ["hour", "minute", "second"];
const DATE_STYLES: Record<string, Options> = {
  full: { weekday: "long", year: "numeric", month: "long", day: "numeric" },
  long: { year: "numeric", month: "long", day: "numeric" },
  medium: { year: "numeric", month: "short", day: "numeric" },
  short: { year: "2-digit", month: "numeric", day: "numeric" },
};
const TIME_STYLES: Record<string, Options> = {
  medium: { hour: "numeric", minute: "2-digit", second: "2-digit" },
  short: { hour: "numeric", minute: "2-digit" },
};

const padded = (value: number): string => `${value}`.padStart(2, "0");
const inForm = (value: number, form: unknown): string =>
  form === "2-digit" ? padded(value % 100) : `${value}`;
const named = (name: string, form: unknown): string =>
  name.slice(0, form === "long" ? 9 : form === "short" ? 3 : 1);

function filled(pattern: string, date: Date): string {
  const [m, d, k] = [date.getUTCMonth() + 1, date.getUTCDate(), date.getUTCHours()];
  const numbers = { Y: date.getUTCFullYear(), m, d, k, h: k % 12 || 12 };
  const twoDigits = { M: m, D: d, H: k, N: date.getUTCMinutes(), S: date.getUTCSeconds() };
  return pattern.replace(/a\.?m|\w/gi, (letter) => {
    if (letter.length > 1) return k < 12 ? letter : letter.replace("A", "P").replace("a", "p");
    return letter in numbers ? `${numbers[letter as "Y"]}` : padded(twoDigits[letter as "M"]);
  });
}

function americanDate(date: Date, { weekday, year, month, day }: Options): string {
  const [y, d] = [year && inForm(date.getUTCFullYear(), year), day && inForm(date.getUTCDate(), day)];
  if (day && !month && (year || weekday)) cannot("write a day without its month");
  const inWords = month && month !== "numeric" && month !== "2-digit";
  const rest = inWords
    ? [named(MONTHS[date.getUTCMonth()]!, month), d && y ? `${d as string},` : d, y].filter(Boolean).join(" ")
    : [month && inForm(date.getUTCMonth() + 1, month), d, y].filter(Boolean).join("/");
  return [weekday && named(DAYS[date.getUTCDay()]!, weekday), rest].filter(Boolean).join(", ");
}

function timePattern(
  { time, tag }: Conventions,
  { hour, minute, second, hour12, hourCycle }: Options,
): string {
  if (!minute && (second || tag !== "en-US")) cannot("write a time without its minutes");
  const twelve = hour12 ?? (hourCycle ? hourCycle === "h12" : time[0] === "h");
  if (
    (twelve !== (time[0] === "h") && tag !== "en-US") ||
    (hourCycle && hourCycle !== "h12" && hourCycle !== "h23")
  )
    cannot(`change the clock of the locale ${tag}`);
  if (!hour) return second ? `N${time[1]}S` : "N";
  const pattern = twelve || time[0] !== "h" ? time : "H:N:S";
  return pattern.replace(second ? "$" : minute ? /.S/ : /.N.S/, "");
}

/** `parts` is what the method shows when the options choose nothing. A mod's time zone is UTC. */
export function formatDate(
  date: Date,
  parts: "date" | "time" | "both",
  locales: Locales,
  given: Options = {},
): string {
  if (Number.isNaN(date.getTime())) return "Invalid Date";
  const conventions = conventionsOf(locales);
  const { dateStyle, timeStyle, timeZone = "UTC" } = given;
  checkOptions(
    given,
    [...DATE_PARTS, ...TIME_PARTS, "dateStyle", "timeStyle", "timeZone", "hour12", "hourCycle"],
    "toLocaleString",
  );
  if (!/^(etc\/)?(utc|gmt)$/i.test(String(timeZone))) cannot(`tell the time in ${String(timeZone)}`);
  const styled = (styles: Record<string, Options>, style: unknown): Options =>
    style === undefined
      ? {}
      : (styles[style as string] ?? cannot(`write a date or time in the style "${String(style)}"`));
  const options = { ...given, ...styled(DATE_STYLES, dateStyle), ...styled(TIME_STYLES, timeStyle) };
  const [hasDate, hasTime] = [DATE_PARTS, TIME_PARTS].map((names) => names.some((name) => options[name]));
  if (hasDate && conventions.tag !== "en-US")
    cannot(`choose the parts of a date for the locale ${conventions.tag}`);
  const usual = parts === "both" && !hasDate && !hasTime;
  const day = hasDate
    ? americanDate(date, options)
    : (parts === "date" || usual) && filled(conventions.date, date);
  const clock = hasTime ? options : (parts === "time" || usual) && { ...options, ...TIME_STYLES.medium };
  let time = clock && filled(timePattern(conventions, clock), date);
  if (time && options.hour === "2-digit") time = time.replace(/^\d\b/, "0$&");
  const between =
    options.month === "long" ? " at " : options.weekday && !options.month ? " " : conventions.between;
  return [day, time].filter(Boolean).join(between);
}
