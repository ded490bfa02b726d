/** A description is words from the pick lists, in their order, and then anything that was typed. */

export const PARTS = ["strength", "colour", "secondary", "principal"] as const;

type Part = (typeof PARTS)[number];
type Lists = Record<Part, string[]>;

const TAKE_SEVERAL: Part[] = ["colour", "secondary"];

export function picksIn(text: string, lists: Lists): { picks: Lists; rest: string } {
  const picks: Lists = { strength: [], colour: [], secondary: [], principal: [] };
  let rest = text.trimStart();
  const opens = (word: string) =>
    rest.toLowerCase().startsWith(word.toLowerCase()) && !/[\p{L}-]/u.test(rest.charAt(word.length));
  for (const part of PARTS) {
    const longestFirst = lists[part].toSorted((a, b) => b.length - a.length);
    for (let word; (word = longestFirst.find(opens));) {
      picks[part].push(word);
      rest = rest.slice(word.length).trimStart();
    }
  }
  return { picks, rest };
}

export function toggled(text: string, lists: Lists, part: Part, word: string): string {
  const { picks, rest } = picksIn(text, lists);
  const others = TAKE_SEVERAL.includes(part) ? picks[part].filter((each) => each !== word) : [];
  picks[part] = picks[part].includes(word) ? others : [...others, word];
  const words = [...PARTS.flatMap((each) => picks[each]), rest]
    .join(" ")
    .replace(/ ([.,;])/, "$1")
    .trim();
  return words.charAt(0).toUpperCase() + words.slice(1);
}
