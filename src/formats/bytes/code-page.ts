import { analyse } from "chardet";

/** Below this, the detector's answer is chance. It needs more text than a few names. */
const CONFIDENT = 40;

const LATIN_OR_UNICODE = /^(?:UTF|windows-125[024]|ISO-8859-[129]$)/;

/** What the words of each code page typically look like, a character a byte. The first that fits most words is taken. */
const LOOKS: [string, RegExp][] = [
  ["windows-1251", /^(?:[\xa8\xaa\xaf\xb2\xc0-\xdf]?[\xb3\xb8\xba\xbf\xe0-\xff]+)$/],
  ["shift_jis", /^(?:[\x81-\x9f][@-\xfc]|[\xe0-\xea][@-\xfc]|[A-Za-z])+$/],
  ["euc-kr", /^(?:[\xb0-\xc8][\xa1-\xfe]|[A-Za-z])+$/],
  ["gb18030", /^(?:[\xa1-\xa3\xb0-\xf7][\xa1-\xfe]|[A-Za-z])+$/],
  ["big5", /^(?:[\xa1-\xf9][@-~\xa1-\xfe]|[A-Za-z])+$/],
];

/** The code pages that text which is not Unicode may be in. */
export function likelyCodePages(bytes: Uint8Array): Guess {
  const from = Math.max(0, bytes.findIndex((byte) => byte > 127) - 100);
  const sample = String.fromCharCode(...bytes.subarray(from, from + 50_000));
  // Only the words beyond ASCII are evidence; a table's digits and headings would drown them.
  const words = sample.split(/[^@-~\x80-\xff]+/).filter((word) => /[\x80-\xff]/.test(word));
  const text = ` ${words.join(" ")} `;
  // Latin scripts have their accented letters mostly one or two at a time.
  const inRuns = text.match(/(?:[\x81-\x9f][@-\xfc]){2,}|[\x80-\xff]{3,}/g)?.join("").length ?? 0;
  if (2 * inRuns <= text.replace(/[^\x80-\xff]/g, "").length) return guessLatin(words);
  const detected = analyse(Uint8Array.from(text, (character) => character.charCodeAt(0)))
    .filter(({ name, confidence }) => confidence >= CONFIDENT && !LATIN_OR_UNICODE.test(name))
    .map(({ name }) => name);
  const fitting = LOOKS.filter(
    ([, look]) => words.filter((word) => look.test(word.slice(0, 200))).length > 0.7 * words.length,
  );
  const names = [...detected, ...fitting.map(([name]) => name)];
  return names.length > 0
    ? { names, isWeak: detected.length === 0 && new Set(words).size < 3 }
    : { ...guessLatin(words), isWeak: true };
}

/** The letters beyond ASCII of the languages that each code page serves. Western text may mix its languages freely. */
const ALPHABETS = {
  "windows-1250": ["áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "ąćęłńóśźż", "áéíóöőúüű", "ăâîşţ", "čćđšž"],
  "windows-1254": ["âçğıîöşûüİ"],
  "windows-1257": ["ąčęėįšųūž", "āčēģīķļņšūž"],
};
const WESTERN = "windows-1252";
/** What Western words do not have, but other text read as Western does: signs among letters, and accents out of place. */
const UN_WESTERN =
  /[a-z]{2}[¹³£¥¾¼º¿¯ª\x81-\x9d]|[¹³£¥¼¯ª\x81-\x9d][a-zêó]{2}|[a-z][¹³¿º][a-zêóñ]|[ìù][a-z]|[eíá]ò|ø[aeiíá]|[aeiíá]ø|è[aeiouíá]|^è[a-z]{2}[^g]|iæ$|ç[b-df-hj-np-tv-z]|[^aeiouãõ]õ[^e]|ñ(?:$|[^aeiouáéíóú])|œ[cln]|[a-z]ÿ$|œæ/i;

interface Guess {
  /** The likeliest first. */
  names: string[];
  isWeak: boolean;
}

/** Which Latin code page some words are in, a character a byte: that in which the fewest of them are misspelt. */
function guessLatin(words: string[]): Guess {
  const bytes = Uint8Array.from(` ${words.join(" ")} `, (character) => character.charCodeAt(0));
  // Streaming keeps Node 20 from taking windows-1252 for Latin-1.
  const wordsIn = (name: string): string[] => new TextDecoder(name).decode(bytes, { stream: true }).split(" ");
  const western = wordsIn(WESTERN);
  const isIcelandic = /[ðþ]/i.test(western.join()) && /[áíóúæ]/i.test(western.join());
  const isOdd = (word: string): boolean => UN_WESTERN.test(word) || (!isIcelandic && /[ðþý]/i.test(word));
  const misfits = new Map([[WESTERN, western.filter(isOdd).length]]);
  for (const [name, alphabets] of Object.entries(ALPHABETS)) {
    const read = wordsIn(name);
    const strangers = alphabets.map(
      (letters) => new RegExp(`(?![a-z${letters}])\\p{L}|[a-z][¹³£¥¾¼¿¯\\x81-\\x9d\\u02c7-\\u02dd]`, "iu"),
    );
    misfits.set(name, Math.min(...strangers.map((stranger) => read.filter((word) => stranger.test(word)).length)));
  }
  // The detector knows which letters follow which, and so parts those that fit equally.
  const ISO: Record<string, string> = {
    "ISO-8859-1": WESTERN,
    "ISO-8859-2": "windows-1250",
    "ISO-8859-9": "windows-1254",
  };
  const detected = analyse(bytes).map(({ name, confidence }) => ({ name: ISO[name] ?? name, confidence }));
  const confidence = (page: string): number =>
    (detected.find(({ name }) => name === page)?.confidence ?? 0) + (page === WESTERN ? 30 : 0);
  const misfit = (page: string): number => misfits.get(page) ?? 0;
  const names = [...misfits.keys()].sort((a, b) => misfit(a) - misfit(b) || confidence(b) - confidence(a));
  const rival = names.find((name) => wordsIn(name).join() !== wordsIn(names[0]).join());
  const isPlain = names[0] === WESTERN && misfit(WESTERN) <= words.length / 20;
  return {
    names: rival ? [names[0], rival] : [names[0]],
    isWeak: !isPlain && rival !== undefined && misfit(rival) - misfit(names[0]) < 2,
  };
}
