import { useEffect, useState } from "react";

const SETTLE_MS = 120;

/** Plain data as it last stayed for a moment, so that a slider asks once and not at each step. */
export function useSettled<T>(value: T): T {
  const text = JSON.stringify(value);
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(JSON.parse(text) as T), SETTLE_MS);
    return () => clearTimeout(timer);
  }, [text]);
  return settled;
}
