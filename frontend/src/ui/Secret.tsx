import { Notice } from "./Notice";

export function Secret({ noun, text }: { noun: string; text: string }) {
  if (!text) return null;
  return (
    <Notice severity="info">
      Copy the {noun} now. It is not shown again.
      <code className="secret">{text}</code>
    </Notice>
  );
}
