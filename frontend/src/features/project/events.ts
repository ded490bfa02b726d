import type { ProjectEvent } from "../../api/types";

/** What follows an event's title. */
export function whatHappened({ subject, verb, title, detail }: ProjectEvent): string {
  if (subject === "upload" && verb === "created") return "· uploaded";
  const kind = title.toLowerCase().includes(subject) ? "" : `${subject} `;
  const fields = verb === "updated" ? `: ${Object.keys(detail as object).join(", ")}` : "";
  return `· ${kind}${verb}${fields}`.replaceAll("_", " ");
}
