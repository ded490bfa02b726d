const LOCALE = "en-GB";
export const MISSING = "–";

export function fixed(value: number, digits = 0): string {
  const places = { minimumFractionDigits: digits, maximumFractionDigits: digits };
  return value.toLocaleString(LOCALE, { ...places, signDisplay: "negative" });
}

/** A measured value to a few significant digits, with none of its whole part rounded away. */
export function measured(value: number, unit = "", digits = 4): string {
  const whole = Math.abs(value) >= 10 ** digits;
  const text = whole ? fixed(value) : value.toLocaleString(LOCALE, { maximumSignificantDigits: digits });
  return unit ? `${text} ${unit}` : text;
}

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${fixed(count)} ${count === 1 ? noun : plural}`;
}

export function fileSize(bytes: number): string {
  return bytes < 1e6 ? `${fixed(Math.ceil(bytes / 1e3))} kB` : `${fixed(bytes / 1e6, 1)} MB`;
}

/** "water_level" gives "Water level". */
export function titled(code: string): string {
  return code.charAt(0).toUpperCase() + code.slice(1).replaceAll("_", " ");
}

/** A time in a zone, which it names. A number is seconds since 1970. */
export function moment(time: string | number, timeZone?: string): string {
  return new Date(typeof time === "number" ? time * 1000 : time).toLocaleString(LOCALE, {
    day: "numeric",
    month: "short",
    year: "numeric",
    hour: "2-digit",
    minute: "2-digit",
    second: "2-digit",
    timeZone,
    timeZoneName: "short",
  });
}

export const OWN_ZONE = Intl.DateTimeFormat().resolvedOptions().timeZone;

/** What a field of the type datetime-local holds for a time. */
export function localTime(time?: string | null): string {
  return time ? new Date(time).toLocaleString("sv").replace(" ", "T").replace(/:00$/, "") : "";
}

/** Shows metres in the unit of a project's coordinate system, which is this many metres long. */
export function inUnit(metresPerUnit: number) {
  const isFoot = Math.abs(metresPerUnit - 0.3048) < 1e-4;
  const [size, symbol] = isFoot ? [metresPerUnit, "ft"] : [1, "m"];
  const shown = (power: number, mark: string) => (value: number | null) => {
    if (value === null) return MISSING;
    const scaled = value / size ** power;
    return `${power === 1 ? fixed(scaled, 2) : measured(scaled)} ${symbol}${mark}`;
  };
  const read = (text: string) => (text ? Number(text) * size : null);
  /** What is shown for a value in some unit, and how many of that unit it is. */
  function of(unit: string): { size: number; symbol: string } {
    const power = ["m", "m²", "m³"].indexOf(unit) + 1;
    return { size: size ** power, symbol: power ? unit.replace("m", symbol) : unit };
  }
  return { size, symbol, read, of, length: shown(1, ""), area: shown(2, "²"), volume: shown(3, "³") };
}

/** A server's message without its pointers to the command line, for which the portal has forms. */
export function withoutFlags(message: string): string {
  return message.replace(/ \((?:see )?--[a-z][^)]*\)/g, "");
}

const SPANS = [
  ["year", 31_557_600],
  ["month", 2_629_800],
  ["day", 86_400],
  ["hour", 3600],
  ["minute", 60],
] as const;

/** "3 hours ago". */
export function ago(time: string, now = Date.now()): string {
  const seconds = (now - Date.parse(time)) / 1000;
  const [name, length] = SPANS.find(([, each]) => seconds >= each) ?? [];
  return name && length ? `${counted(Math.floor(seconds / length), name)} ago` : "just now";
}
