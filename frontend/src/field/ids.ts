/** A random UUID. The browser's own is missing on a page without HTTPS. */
export function newId(): string {
  const digits = crypto.getRandomValues(new Uint8Array(32));
  let next = 0;
  return "xxxxxxxx-xxxx-4xxx-yxxx-xxxxxxxxxxxx".replace(/[xy]/g, (mark) =>
    (mark === "x" ? (digits[next++] ?? 0) % 16 : 8 + ((digits[next++] ?? 0) % 4)).toString(16),
  );
}
