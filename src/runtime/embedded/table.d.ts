/** Written by scripts/embed.js for each bundle. */
declare module "embedded:table" {
  /** The parts that this bundle holds or can import, by name. WebAssembly is in base 64. */
  export const TEXTS: Partial<Record<string, () => Promise<{ default: string }>>>;
  /** Where a browser's bundle has its scripts as files too, and what each was called before any bundler copied it. */
  export const FILES: Partial<Record<string, { name: string; url: () => URL }>>;
}
