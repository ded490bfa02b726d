import type { Selection } from "./view";

/** The address of a project's scene, with something selected in it. */
export function linkTo(projectId: string, selection: Selection): string {
  return `/projects/${projectId}#${new URLSearchParams({ pick: JSON.stringify(selection) })}`;
}
