import { fixed, MISSING } from "../../ui/format";

export const IMPORTED = "imported";

export const METHODS: Record<string, string> = {
  auto: "Automatic: whatever predicts best",
  tin: "Triangulation (TIN)",
  idw: "Inverse distance",
  kriging: "Kriging",
  lithology: "Lithology vote",
};

export function methodName(method: string): string {
  return METHODS[method] ?? (method === IMPORTED ? "Imported solids" : "Blend");
}

export function percent(share: number | null | undefined): string {
  return share === null || share === undefined ? MISSING : `${fixed(share * 100)}%`;
}
